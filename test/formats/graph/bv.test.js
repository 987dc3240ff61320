import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitInput } from '../../../src/formats/graph/bit-input.js';
import { folderWith, linksOf, loadFiles } from '../../support/runs.js';
import { readFiles, readPaths } from '../table/support.js';
import { bvFiles, bytesOf, CODES } from './bv-writer.js';

const graphs = fc
  .integer({ min: 1, max: 24 })
  .chain((nodes) => fc.array(fc.subarray([...Array(nodes).keys()]), { minLength: nodes, maxLength: nodes }));
const arcsOf = (lists) => lists.flatMap((list, node) => list.map((target) => [String(node), String(target)]));
const RING = Array.from({ length: 60 }, (_, node) =>
  [1, 2, 7, 30].map((step) => (node + step) % 60).sort((a, b) => a - b),
);

test('codes are read up to the largest gap, and across refills of the buffer', () => {
  const values = [0, 1, 6, 7, 8, 65_535, 2 ** 30, 2 ** 31, 2 ** 32 + 5];
  const group =
    values.map((value) => CODES.gamma(value) + CODES.delta(value) + CODES.zeta(value)).join('') + CODES.unary(70);
  const input = new BitInput(join(folderWith({ bits: bytesOf(group.repeat(4000)) }), 'bits'));
  const read = () => [...values.map(() => [input.gamma(), input.delta(), input.zeta(3)]), input.unary()].join();
  expect(new Set(Array.from({ length: 4000 }, read))).toEqual(
    new Set([[...values.map((value) => [value, value, value]), 70].join()]),
  );
  input.close();
});

test('any graph is read back, with or without offsets, in either code', () =>
  fc.assert(
    fc.asyncProperty(graphs, fc.boolean(), fc.constantFrom('', 'RESIDUALS_DELTA'), async (lists, hasOffsets, flags) => {
      const files = bvFiles(lists, { flags });
      if (!hasOffsets) delete files['g.offsets'];
      const { links, nodes, problems } = await readFiles(files);
      expect([links, nodes.length, problems]).toEqual([arcsOf(lists), lists.length, []]);
    }),
    { numRuns: 40 },
  ));

test('a graph with many links is read in parts', async () => {
  const { links, plan, problems } = await readFiles(bvFiles(RING, { arcs: 8 * 2 ** 24 }));
  expect([plan.parts.length, links, problems]).toEqual([8, arcsOf(RING), []]);
});

test.each(['g', 'g.graph', 'g.properties', '.'])('a graph can be given as %s', async (name) => {
  const { links, vertices } = await readPaths([join(folderWith({ ...bvFiles([[1], []]), 'g.urls': 'a\nb\n' }), name)]);
  expect([links, vertices]).toEqual([[['0', '1']], { 0: 'a', 1: 'b' }]);
});

test('two graphs keep their own URLs, and a node with no links is a page', async () => {
  const files = {
    ...bvFiles([[1], [], []]),
    'g.urls': 'a\nb\nalone\n',
    ...bvFiles([[], [0]], { name: 'h' }),
    'h.urls': 'c\nd\n',
  };
  const { snapshot } = await loadFiles(files);
  expect([linksOf(snapshot), snapshot.pages]).toEqual([['a b', 'd c'], 5]);
});

test('a cut graph gives the lists before the cut, and says what is lost', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(bvFiles(RING)['g.graph'].length - 2), async (length) => {
      const files = bvFiles(RING);
      const { links, problems } = await readFiles({ ...files, 'g.graph': files['g.graph'].subarray(0, length) });
      expect(links).toEqual(arcsOf(RING).slice(0, links.length));
      expect(problems[0]).toMatch(new RegExp(`nodes? ${links.length / 4} `));
    }),
    { numRuns: 30 },
  ));

test('with offsets, a damaged list costs only itself and those that copy it', async () => {
  const files = bvFiles(RING);
  files['g.graph'].fill(0, 100, 103);
  const { links, problems } = await readFiles(files);
  expect(problems.length).toBeLessThan(6);
  expect(links).toHaveLength(4 * (RING.length - problems.length));
  expect(arcsOf(RING)).toEqual(expect.arrayContaining(links));
  expect(problems[0]).toMatch(/^byte \d+: .* the links of node \d+ are lost/);
});

test('too few URLs are reported, and other kinds of graph refused', async () => {
  const files = bvFiles([[1], []]);
  expect((await readFiles({ ...files, 'g.urls': 'a\n' })).problems).toEqual([
    expect.stringContaining('1 URLs for the 2 nodes'),
  ]);
  await expect(readFiles({ ...files, 'g.properties': 'graphclass=EFGraph' })).rejects.toThrow('only BVGraph');
});

import { join } from 'node:path';
import Graph from 'graphology';
import { describe, expect, test } from 'vitest';
import { writeGraphAsRecords } from '../../../src/formats/graph/graphology.js';
import { folderWith } from '../../support/runs.js';
import { readFile, readPaths, sorted } from '../table/support.js';

const each = (items, write) => items.map(write).join('\n');

/** Each writes nodes, given as [id, label, url], and edges. */
const WRITERS = {
  GEXF: (nodes, edges, isDirected) => `<?xml version="1.0"?><!-- <html> -->
    <gexf><graph ${isDirected ? 'defaultedgetype="directed"' : ''}>
    <attributes class="node"><attribute id="0" title="URL"/></attributes><nodes>
    ${each(nodes, ([id, label, url]) => `<node id="${id}" label="${label}">${url ? `<attvalue for="0" value="${url}"/>` : ''}</node>`)}
    </nodes><edges>${each(edges, ([from, to]) => `<edge source="${from}" target="${to}"/>`)}</edges></graph></gexf>`,
  GraphML: (nodes, edges, isDirected) => `<graphml><key id="d0" attr.name="label"/><key id="d1" attr.name="url"/>
    <graph edgedefault="${isDirected ? '' : 'un'}directed">
    ${each(edges, ([from, to]) => `<edge source="${from}" target="${to}"><data key="d0">no node's</data></edge>`)}
    ${each(nodes, ([id, label, url = '']) => `<node id="${id}"><data key="d0">${label}</data><data key="d1">${url}</data></node>`)}
    </graph></graphml>`,
  GML: (nodes, edges, isDirected) => `Creator "a [test]"\n# comment\ngraph\n[
    ${each(nodes, ([id, label, url]) => `node [ id "${id}" label "${label}" graphics [ label "x" ] ${url ? `url "${url}"` : ''}]`)}
    ${each(edges, ([from, to]) => `edge [ source ${from} target ${to} ]`)} directed ${+isDirected} ]`,
};

describe.each(Object.entries(WRITERS))('%s', (_, write) => {
  const read = (nodes, settings) => readFile(write(nodes, [[nodes[0][0], nodes[1][0]]], true), settings);

  test('labels name numbered nodes, and nodes with no edges are kept', async () => {
    const found = await read([
      [1, 'Caf&#233; &amp; bar'],
      [2, 'b'],
      [3, 'alone'],
    ]);
    expect(found).toMatchObject({ links: [['Café & bar', 'b']], nodes: ['Café & bar', 'b', 'alone'], problems: [] });
  });

  test('a URL names a node, and its label is then its title', async () => {
    const found = await read([
      [1, 'Home', 'http://a.example/'],
      ['http://b.example/', 'Bee'],
    ]);
    expect(found.titles).toEqual({ 'http://a.example/': 'Home', 'http://b.example/': 'Bee' });
    expect(found.links).toEqual([Object.keys(found.titles)]);
  });

  test('nodes that share a label stay apart', async () => {
    expect(
      await read([
        [1, 'Home'],
        [2, 'Home'],
      ]),
    ).toMatchObject({ links: [['1', '2']], titles: { 1: 'Home', 2: 'Home' } });
  });

  test('--node-name decides', async () => {
    expect(
      (
        await read(
          [
            [1, 'a'],
            [2, 'b'],
          ],
          { nodeName: 'id' },
        )
      ).links,
    ).toEqual([['1', '2']]);
    expect(
      (
        await read(
          [
            ['x', 'a'],
            ['y', 'b'],
          ],
          { nodeName: 'label' },
        )
      ).links,
    ).toEqual([['a', 'b']]);
    expect(
      (
        await read(
          [
            [1, 'a'],
            [2, 'b'],
          ],
          { nodeName: 'uri' },
        )
      ).problems[0],
    ).toContain('2 nodes have no uri');
  });

  test('an undirected edge links both ways, and one to no node is reported', async () => {
    const { links, problems } = await readFile(
      write(
        [
          [1, 'a'],
          [2, 'b'],
        ],
        [
          [1, 2],
          [1, 9],
        ],
        false,
      ),
    );
    expect(sorted(links)).toEqual(['a b', 'b a']);
    expect(problems).toEqual([expect.stringContaining('an id that no node has')]);
  });

  test('a file of many blocks is read whole, and a cut one is reported', async () => {
    const nodes = Array.from({ length: 6000 }, (_, k) => [k, `é ${'語'.repeat(k % 30)} ${k}`]);
    const file = write(
      nodes,
      nodes.slice(1).map(([k]) => [k, 0]),
      true,
    );
    expect(await readFile(file)).toMatchObject({
      links: nodes.slice(1).map(([, name]) => [name, nodes[0][1]]),
      problems: [],
    });
    const cut = await readFile(file.slice(0, -30));
    expect(cut.links.length).toBeGreaterThan(5997);
    expect(cut.problems[0]).toContain('the file ends before');
  });
});

test('endless nesting is refused quickly', async () => {
  expect((await readFile(`<graphml>${'<a>'.repeat(100_000)}`)).problems).toEqual([expect.stringContaining('nested')]);
});

test('a graphology graph becomes page records', async () => {
  const graph = new Graph();
  graph.addNode('a', { url: 'http://a.example/', title: 'A', text: 'words' });
  graph.addNode('b', { label: 'Bee' });
  graph.addNode('c');
  graph.addDirectedEdge('a', 'b', { anchor: 'to b' });
  graph.addUndirectedEdge('b', 'c');
  const path = join(folderWith(), 'graph');
  await writeGraphAsRecords(graph, path);
  expect(await readPaths([path])).toMatchObject({
    links: [
      ['http://a.example/', 'b', 'to b'],
      ['b', 'c'],
      ['c', 'b'],
    ],
    titles: { 'http://a.example/': 'A', b: 'Bee' },
    captures: ['http://a.example/'],
  });
});

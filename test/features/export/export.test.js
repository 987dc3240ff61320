import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import Graph from 'graphology';
import gexf from 'graphology-gexf';
import graphml from 'graphology-graphml';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FIXED_BYTES, memoryBudget, setMemoryBudget } from '../../../src/core/memory-budget.js';
import { exportRows } from '../../../src/features/export/datasets.js';
import { exportRun } from '../../../src/features/export/export.js';
import { StoredRun } from '../../../src/store/run.js';
import {
  CLI,
  folderWith,
  jsonLines,
  linkTable,
  loadFiles,
  parseLines,
  webtrawl,
  webtrawlJson,
} from '../../support/runs.js';

const TITLE = '=Cheese & "wine" <b>,\n\t語 🧀 ]]>';
const range = (length) => [...Array(length).keys()];

/** Two communities of ten hubs and eight authorities, with a few links from the first to the second. */
const PAGES = ['cheese', 'cars'].flatMap((topic) => {
  const authorities = range(8).map((k) => `http://${topic}${k}.example/`);
  const hubs = range(10).map((k) => ({
    url: `http://${topic}-fan${k}.example/`,
    links: [
      ...authorities
        .filter((_, j) => j !== k && (j * 3 + 1) % 10 !== k)
        .map((url) => ({ url, anchor: `-${topic}, "best"` })),
      ...(topic === 'cheese' && k < 2 ? [`http://cars${k}.example/`] : []),
      { url: `http://ads.example/${topic}/${k}`, rel: 'sponsored' },
    ],
  }));
  return [...hubs, ...authorities.map((url, k) => ({ url, title: k === 0 ? TITLE : `${topic} \u0007${k}` }))];
});
const BARE = [
  ['#1', '=a,b'],
  ['#1', 'é"'],
  ['7', '#1'],
];

let folder;
let run;
beforeAll(async () => {
  ({ folder } = await loadFiles({
    pages: jsonLines([...PAGES, ...BARE.map(([source, target]) => ({ source, target }))]),
  }));
  for (const stage of ['trawl', 'expand']) webtrawlJson([stage, folder, '--threads', '1']);
  const labels = PAGES.filter((_, k) => k % 2).map(({ url }) => ({
    url,
    category: /cheese/.test(url) ? 'Food' : 'Cars',
  }));
  webtrawlJson([
    'classify',
    folder,
    '--labels',
    join(folderWith({ labels: jsonLines(labels) }), 'labels'),
    '--threads',
    '1',
  ]);
  run = new StoredRun(folder);
});

async function exported(what, name, options) {
  const out = join(folderWith(), name);
  await exportRun(run, what, { out, ...options });
  return out;
}
const textOf = async (...args) => readFileSync(await exported(...args), 'utf8');

const UNLIMITED = memoryBudget();

function limitMemory(bytes, isEnforced = false) {
  setMemoryBudget({ bytes, threads: 1, isEnforced });
  onTestFinished(() => setMemoryBudget(UNLIMITED));
}

describe('tables', () => {
  test.each(['pages', 'links', 'cores', 'communities', 'themes', 'memberships', 'categories', 'rejected', 'problems'])(
    '%s are the same in every format',
    async (what) => {
      const rows = [...exportRows(run, what)];
      expect(parseLines(await textOf(what, 'out'))).toEqual(rows);
      expect(JSON.parse(await textOf(what, 'out.json'))).toEqual(rows);
      const flat = await parquetReadObjects({ file: await asyncBufferFromFile(await exported(what, 'out.parquet')) });
      const cells = flat.map((row) => Object.values(row).map((cell) => String(cell ?? '')));
      const unguarded = parse(await textOf(what, 'out.csv'), { from: 2 }).map((row) =>
        row.map((cell) => cell.replace(/^'/, '')),
      );
      expect(unguarded).toEqual(cells);
    },
  );

  test('pages and links have the promised shape', () => {
    const url = 'http://cheese0.example/';
    const page = { url, title: TITLE, site: 'cheese0.example', captured: true, inDegree: 8, outDegree: 0 };
    expect([...exportRows(run, 'pages')]).toContainEqual(page);
    expect([...exportRows(run, 'links')]).toEqual(
      expect.arrayContaining([
        { source: 'http://cheese-fan2.example/', target: url, anchor: '-cheese, "best"' },
        { source: 'http://cars-fan0.example/', target: 'http://ads.example/cars/0', rel: 'sponsored' },
        { source: '7', target: '#1' },
      ]),
    );
  });

  test.each(['csv', 'tsv.gz', 'jsonl', 'parquet'])('links in %s load back as they were', async (extension) => {
    const again = await loadFiles({ links: readFileSync(await exported('links', `links.${extension}`)) });
    expect([...exportRows(again.run, 'links')]).toEqual([...exportRows(run, 'links')]);
  });

  test('links are the same if only a few names fit in memory at a time', async () => {
    vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '20');
    const links = range(600).map((k) => [`page ${k % 97}`, `"target" ${'é'.repeat(k % 13)}${(k * k) % 211}`]);
    const { run: bare, snapshot } = await loadFiles({
      links: jsonLines(links.map(([source, target]) => ({ source, target }))),
    });
    vi.unstubAllEnvs();
    expect(snapshot.outRows.cuts.length).toBeGreaterThan(10);
    for (const bytes of [1, 20_000]) {
      limitMemory(bytes);
      const out = join(folderWith(), 'links.json');
      await exportRun(bare, 'links', { out });
      expect(JSON.parse(readFileSync(out, 'utf8'))).toEqual([...exportRows(bare, 'links')]);
    }
  });

  test('a list becomes a row for each item', async () => {
    const members = parse(await textOf('communities', 'out.csv', { top: 1 }), { columns: true });
    const [{ hubs, authorities }] = exportRows(run, 'communities');
    expect(members.map(({ role, url }) => [role, url])).toEqual([
      ...authorities.map(({ url }) => ['authority', url]),
      ...hubs.map(({ url }) => ['hub', url]),
    ]);
  });
});

describe.each([
  ['gexf', gexf],
  ['graphml', graphml],
])('%s', (format, library) => {
  const graphOf = async (options) => library.parse(Graph, await textOf('communities', `out.${format}`, options));

  test('all communities are drawn apart, each in its colour, and the same each time', async () => {
    const graph = await graphOf();
    const nodes = graph.mapNodes((_, node) => node);
    const near = (node) =>
      nodes
        .filter((other) => other !== node)
        .sort((a, b) => Math.hypot(a.x - node.x, a.y - node.y) - Math.hypot(b.x - node.x, b.y - node.y))[0];
    expect(nodes).toHaveLength(36);
    expect(nodes.every((node) => node.size > 0 && near(node).community === node.community)).toBe(true);
    expect(new Set(nodes.map(({ color, r, g }) => `${color} ${r} ${g}`)).size).toBe(2);
    expect((await graphOf()).export().nodes).toEqual(graph.export().nodes);
  });

  test('titles survive, in another reader and in ours', async () => {
    const graph = await graphOf();
    expect(graph.getNodeAttributes('http://cars0.example/')).toMatchObject({
      label: TITLE.replace(/\s+/g, ' '),
      title: TITLE,
      role: 'authority',
    });
    expect(graph.getNodeAttribute('http://cars1.example/', 'title')).toBe('cars \uFFFD1');
    const { snapshot, summary } = await loadFiles({ graph: await textOf('communities', `out.${format}`) });
    expect([snapshot.title(snapshot.page('http://cars0.example/')), summary.links, summary.damaged]).toEqual([
      TITLE,
      graph.size,
      0,
    ]);
  });

  test('one community, and the graph between them', async () => {
    expect((await graphOf({ community: 2 })).mapNodes((_, node) => node.community)).toEqual(Array(18).fill(2));
    const between = await graphOf({ between: true });
    expect(between.mapNodes((_, node) => node.label)).toEqual(
      Array.from(exportRows(run, 'communities'), ({ name }) => name),
    );
    expect(between.mapEdges((_, edge) => edge.links)).toEqual([2]);
  });
});

test('each GEXF position has the z that the 1.2 schema requires', async () => {
  const positions = (await textOf('communities', 'out.gexf')).match(/<viz:position[^>]*>/g);
  expect(positions.filter((position) => / x="[-\d.]+" y="[-\d.]+" z="0"/.test(position))).toHaveLength(36);
});

test('a graph that does not fit the memory budget is refused', async () => {
  limitMemory(FIXED_BYTES + 10_000, true);
  for (const between of [false, true])
    await expect(exported('communities', 'out.gexf', { between })).rejects.toThrow(/graph does not fit/);
});

test.each([
  ['linx', {}, 'no export called linx'],
  ['links', { format: 'gexf' }, 'only for communities'],
  ['pages', { top: 3 }, '--top is only for communities'],
  ['communities', { between: true }, '--format gexf'],
  ['communities', { community: 9 }, 'no community 9'],
  ['pages', { out: 'pages.xlsx' }, 'cannot be written'],
])('%s with %j is refused', (what, options, message) => expect(exportRun(run, what, options)).rejects.toThrow(message));

describe('the command', () => {
  let large;
  beforeAll(async () => {
    large = await loadFiles({ links: linkTable(range(30_000).map((k) => ['hub', `page-${k}`])) });
  });

  test('--json prints one value, and a result that is missing prints nothing', () => {
    expect(webtrawlJson(['export', large.folder, 'links'])).toEqual([...exportRows(large.run, 'links')]);
    const early = webtrawl(['export', large.folder, 'cores', '--format', 'csv']);
    expect(early).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('First run: webtrawl trawl'),
    });
  });

  test('a closed pipe ends it quietly', async () => {
    const child = spawn(process.execPath, [CLI, 'export', large.folder, 'pages']);
    const errors = child.stderr.toArray();
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], await errors]).toEqual([0, []]);
  });
});

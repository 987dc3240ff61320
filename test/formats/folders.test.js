import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, linksOf, loadFiles } from '../support/runs.js';
import { parquet, readFile, readFolder, readPaths, sorted } from './table/support.js';

async function linksIn(files, settings) {
  const { links, problems } = await readFolder(files, settings);
  expect(problems).toEqual([]);
  return sorted(links).join();
}

describe('Common Crawl and WebGraph', () => {
  // Two nodes and the link 0 -> 1, or 1 -> 0: gamma-coded degrees, and one zeta-coded gap.
  const PROPERTIES = 'nodes=2\narcs=1\nwindowsize=0\nminintervallength=0\nzetak=1\n';
  const GRAPH = { 'g.graph': Buffer.of(0b01001110), 'g.properties': PROPERTIES };
  const TRANSPOSE = { 'g-t.graph': Buffer.of(0b10100100), 'g-t.properties': PROPERTIES };

  test('a transposed graph is left out beside its original, and turned back without it', async () => {
    expect(await linksIn({ ...GRAPH, ...TRANSPOSE })).toBe('0 1');
    expect(await linksIn(TRANSPOSE)).toBe('0 1');
    expect(Object.keys((await readFolder(TRANSPOSE)).plan.notices)).toEqual([expect.stringContaining('transposes')]);
  });

  test('statistics are no links', async () => {
    const files = {
      'edges.txt': '5\t6\n',
      'a.txt': '#arcs\t#nodes\n0\t3\n1\t2\n',
      'b.txt': '# degree count\n0 3\n1 2\n',
      'g-outdegree-distrib.txt': '0\t3\n1\t2\n',
      'g-ranks.txt':
        '#harmonicc_pos\t#harmonicc_val\t#pr_pos\t#pr_val\t#host_rev\n1\t3.0\t1\t0.5\tcom.a\n2\t2.0\t2\t0.25\tcom.b\n',
      'g.stats': 'nodes=2\narcs=1\n',
      'g.indegree': '3\n2\n1\n',
    };
    expect(await linksIn(files)).toBe('5 6');
    await expect(readFile(files['a.txt'])).rejects.toThrow('statistics');
  });

  test('two graphs with the same ids are refused', () =>
    expect(readFolder({ hosts: '0\tcom.a.www\n', domains: '0\tcom.a\n', edges: '0\t0\n' })).rejects.toThrow(
      'one graph at a time',
    ));

  test.each([
    ['za.co.shop', 'shop.co.za'],
    ['np.org.news', 'news.org.np'],
    ['xn--p1ai.xn--80a1acny', 'xn--80a1acny.xn--p1ai'],
    ['com.google', 'google.com'],
    ['io.github.ann', 'ann.github.io'],
    ['example.fan.www', 'www.fan.example'],
    ['shop.example', 'shop.example'],
    ['de.wikipedia.org', 'de.wikipedia.org'],
  ])('the vertex %s is %s', async (written, host) =>
    expect((await readFile(`0\t${written}\n`)).vertices).toEqual({ 0: host }),
  );

  test('links between reversed hosts are turned too', async () =>
    expect(await linksIn({ links: 'com.example.www\tuk.co.bbc\ncom.example.www\torg.w3\n' })).toBe(
      'www.example.com bbc.co.uk,www.example.com w3.org',
    ));
});

test("KONECT's other files are left out", async () =>
  expect(await linksIn({ 'out.x': '% asym\n1 2\n', 'ent.x.age': '1 30\n2 40\n', 'meta.x': 'name: X\ncode: x\n' })).toBe(
    '1 2',
  ));

describe('Spark and pyarrow', () => {
  const part = (src, dst) => parquet({ src: [src], dst: [dst] });

  test('markers, unfinished work and empty parts hold no data, however the folder is named', async () => {
    const folder = folderWith({
      'part-0.parquet': part('a', 'b'),
      'part-1.csv': '',
      'part-2.csv': 'src,dst\n',
      'part-3.parquet': parquet({ src: { type: 'STRING', data: [] }, dst: { type: 'STRING', data: [] } }),
      '_temporary/0/part-4.parquet': part('x', 'y'),
      _metadata: part('x', 'y'),
      _SUCCESS: '',
    });
    for (const names of [['.'], ['**/*'], ['_SUCCESS', '_temporary', 'part-0.parquet']])
      expect(await readPaths(names.map((name) => join(folder, name)))).toMatchObject({
        links: [['a', 'b']],
        problems: [],
      });
  });

  test("a name that starts with _ holds no data, unless it is a saved page's", async () => {
    const { plan } = await readFolder({
      '_old/a.csv': 'source,target\na,b\n',
      'a.example/_docs/index.html': '<html><title>A</title></html>',
    });
    expect([plan.formats, Object.values(plan.skipped)]).toEqual([{ html: 1 }, [1]]);
  });

  test.each([
    ['crawl_date=20080601', 'crawl_date=20090601'],
    ['year=2009/month=1', 'year=2009/month=6'],
    ['dt=2009-02-01 10%3A00%3A00/lang=en', 'dt=2009-06-01/lang=en'],
  ])('a date in the folders %s and %s', async (early, late) => {
    const files = { [`${early}/part-0.parquet`]: part('a', 'b'), [`${late}/part-0.csv`]: 'src,dst\nc,d\n' };
    expect(await linksIn(files, { from: '2009-03' })).toBe('c d');
    expect(await linksIn(files, { until: '2009-02' })).toBe('a b');
  });

  test('an end or a flag may be a partition column, but displaces no column of the table', async () => {
    expect(await linksIn({ 'src=http%3A%2F%2Fa.example%2F/p.parquet': parquet({ dst: ['http://b.example/'] }) })).toBe(
      'http://a.example/ http://b.example/',
    );
    expect(await linksIn({ 'src=a/part-0.csv': 'dst\nb\nc\n' })).toBe('a b,a c');
    expect(await linksIn({ 'source=crawl/nofollow=true/p.parquet': part('a', 'b') })).toBe('a b 1');
  });
});

describe('vertex tables', () => {
  const binary = (...values) => ({ type: 'BYTE_ARRAY', data: values.map((value) => Buffer.of(0xff, value)) });
  const NAMES = ['com.a', 'org.b'];
  test.each(
    Object.entries({
      'in Parquet': { 'v.parquet': parquet({ name: NAMES, id: [0n, 1n] }), 'e.parquet': parquet({ s: [0n], t: [1n] }) },
      'with long ids in a later part': {
        'v/part-0.csv': 'id,host\n0,a.com\n',
        'v/part-1.csv': 'id,host\n8589934592,b.org\n',
        'e.csv': 'src,dst\n0,8589934592\n',
      },
      'with binary ids': {
        v: parquet({ id: binary(1, 2), name: NAMES }),
        e: parquet({ src: binary(1), dst: binary(2) }),
      },
      'of Gephi, with words for ids': { v: 'Id,Label,URL\nn1,Aye,a.com\nn2,Bee,b.org\n', e: 'Source,Target\nn1,n2\n' },
      'of Gephi, with hosts for labels': { v: 'Id,Label,timeset\n1,a.com,\n2,b.org,\n', e: 'Source,Target\n1,2\n' },
      'in JSON Lines': { v: '{"id":1,"name":"a.com"}\n{"id":2,"name":"b.org"}\n', e: '{"src":1,"dst":2}\n' },
      'with the id last': { v: 'a.com\t0\nb.org\t1\nc.net\t2\n', e: '0\t1\n' },
    }),
  )('%s', async (_, files) => expect(linksOf((await loadFiles(files)).snapshot)).toEqual(['a.com b.org']));

  test("Gephi's labels are titles, and categories are not", async () => {
    const edges = 'Source,Target\n1,2\n';
    const { snapshot } = await loadFiles({ edges, nodes: 'Id,Label,Kind\n1,Home,Food\n2,Home,Food\n3,Alone,Food\n' });
    expect(['1', '2', '3'].map((name) => snapshot.title(snapshot.find(name)))).toEqual(['Home', 'Home', 'Alone']);
    expect((await readFolder({ edges, labels: 'id,label\n1,Food\n2,Food\n3,Food\n4,Arts\n' })).titles).toEqual({});
  });
});

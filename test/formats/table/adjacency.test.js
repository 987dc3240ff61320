import { describe, expect, test } from 'vitest';
import { readFile, readFiles, sorted } from './support.js';

async function linksIn(content, settings) {
  const { links, problems, notices } = await readFile(content, settings);
  expect([...problems, ...notices]).toEqual([]);
  return sorted(links)
    .join()
    .replace(/https?:\/\/|\.example\/?/g, '');
}
const hosts = (text) => text.replace(/\b[a-e]\b/g, '$&.example');
const urls = (text) => text.replace(/\b[a-e]\b/g, 'http://$&.example/');

describe('adjacency lists', () => {
  test.each([
    ['a,b\nb,a,c,d\nc\n', 'a b,b a,b c,b d'],
    ['a,c,d\nb,c,e\n', 'a c,a d,b c,b e'],
    ['a;b;;\nb;a;c;d\n', 'a b,b a,b c,b d'],
    ['a b c\nb c\n', 'a b,a c,b c'],
    ['a: b c d\nb: c\n', 'a b,a c,a d,b c'],
    ['page,link 1,link 2\na,b,c\nb,c,\n', 'a b,a c,b c'],
    ['source,targets\na,b,c\nb,c\n', 'a b,a c,b c'],
    ['url,links\na,"b,c"\nb,c\nc,\n', 'a b,a c,b c'],
    ['source\ttarget\na\tb|c\nb\tc\n', 'a b,a c,b c'],
    [`url,links\na,"['b', 'c']"\nb,[]\n`, 'a b,a c'],
  ])('%j', async (content, expected) => {
    expect(await linksIn(hosts(content))).toBe(expected);
    expect(await linksIn(urls(content))).toBe(expected);
  });

  test.each([
    ['# networkx\n0 1 2 3\n1 2\n2\n', '0 1,0 2,0 3,1 2'],
    ['[{"source":1,"target":[2,3]}]', '1 2,1 3'],
    ['1\t2,3\n2\t3,4,1\n', '1 2,1 3,2 1,2 3,2 4'],
    ['Sun\tMoon\tEarth\nMoon\tEarth\nEarth\tSun\n', 'Earth Sun,Moon Earth,Sun Earth,Sun Moon'],
  ])('%j', async (content, expected) => expect(await linksIn(content)).toBe(expected));

  test('a row may have any number of links', async () => {
    const targets = Array.from({ length: 3000 }, (_, k) => `h${k}.example`);
    expect((await readFile(`a.example,b.example\nb.example,${targets}\n`)).links).toHaveLength(3001);
  });

  test('rows of links that happen to look like a matrix are links', async () => {
    expect(await linksIn('source\ttarget\npage 1\t2\n2\t3\n3\t1\n1\t4\n')).toBe('1 4,2 3,3 1,page 1 2');
  });

  test('commas in URLs and a few anchors make no lists', async () => {
    const many = (line) => Array.from({ length: 200 }, (_, k) => line(`http://h${k}.example/`)).join('');
    const labels = `http://a.example/0,1.html,2.html,3.html\tArts\n${many((url) => `${url}\tNews\n`)}`;
    for (const header of ['', 'url\tcategory\n']) await expect(readFile(header + labels)).rejects.toThrow('labels');
    const anchored = urls('a\tb\tread all of this\n') + many((url) => `${url}\t${urls('a')}\n`);
    expect((await readFile(anchored)).links).toHaveLength(201);
  });

  test('weights, hosts and anchors after the ends are no links, unless --table-layout says so', async () => {
    expect(await linksIn('1 2 5\n3 1 7\n')).toBe('1 2,3 1');
    expect(await linksIn('1 2 5\n3 1 7\n', { tableLayout: 'lists' })).toBe('1 2,1 5,3 1,3 7');
    expect(await linksIn(`${urls('a,b')},${hosts('b')}\n${urls('b,c')},${hosts('c')}\n`)).toBe('a b,b c');
  });
});

describe('adjacency matrices', () => {
  test.each([
    ',a,b,c\na,0,1,1\nb,0,0,2.5\nc,0,0,0\n',
    'from/to\tc\tb\ta\na\t1\t1\t\nb\t1\t\t\nc\t\t\t\n',
    '"a" "b" "c"\n"a" 0 1 1\n"b" 0 0 1\n"c" 0 0 0\n',
    'Links\n;a;b;c\na;FALSE;TRUE;TRUE\nb;0;0;0,5\nc;0;0;0\n',
  ])('%j', async (content) => {
    expect(await linksIn(content)).toBe('a b,a c,b c');
    expect(await linksIn(hosts(content))).toBe('a b,a c,b c');
  });

  test.each([
    [hosts(',c,d\na,1,0\nb,1,1\n'), 'a c,b c,b d'],
    [',1,2,3\n1,0,1,1\n2,0,0,1\n3,0,0,0\n', '1 2,1 3,2 3'],
    ['0 1 1\n0 0 1\n0 0 0\n', '0 1,0 2,1 2'],
    ['0,2,0,0\n0,0,3,0\n0,0,0,1\n0,0,0,0\n', '0 1,1 2,2 3'],
  ])('%j', async (content, expected) => expect(await linksIn(content)).toBe(expected));
});

test('captions, totals and faulty cells are reported, and are no pages', async () => {
  const matrix = await readFile('Pages,Links,,\n,a,b,c,Total\na,0,1,#REF!,1\nb,1,0,0,1\nc,0,0,0,0\nTotal,1,1,0,2\n');
  expect([sorted(matrix.links), matrix.problems.length, new Set(matrix.nodes).size]).toEqual([['a b', 'b a'], 3, 3]);
  const lists = await readFile(hosts('```\na,b\nMore links\nb,a,c,d\n```\n'.replaceAll('\n', '\r\n')));
  expect(lists).toMatchObject({ links: { length: 4 }, nodes: [], problems: [expect.stringContaining('caption')] });
});

describe('graphs with a header of their own', () => {
  const banner = '%%MatrixMarket matrix';
  test.each([
    ['% bip unweighted\n% 2 2 1\n1 1\n2 1\n', '1 right-1,2 right-1'],
    ['% asym positive\n1 2\n2 3 4\n3 1 1 1234567890\n', '1 2,2 3,3 1'],
    [
      '% bip unweighted\n1\t1\t1\n2\t1\t1\n3\t1\t1\n4\t1\t1\n5\t1\t1\n',
      [1, 2, 3, 4, 5].map((k) => `${k} right-1`).join(),
    ],
    ['% sym positive\n1 2 5\n2 3 1\n', '1 2,2 1,2 3,3 2'],
    ['# Undirected graph: x.txt\n# FromNodeId\tToNodeId\n1\t2\n', '1 2,2 1'],
    [`${banner} coordinate pattern general\n% note\n\n3 3 2\n1 2\n3 1\n`, '1 2,3 1'],
    ['%MatrixMarket MATRIX Coordinate Real Symmetric\r\n 3  3  3\r\n2 1 .5\r\n3 1 0.0e0\r\n3 3 1\r\n', '1 2,2 1,3 3'],
    [`${banner} coordinate complex hermitian\n2 2 1\n2 1 0 -1\n`, '1 2,2 1'],
    [`${banner} coordinate integer general\n1 2 2\n1 1 4\n1 2 0\n`, '1 right-1'],
    [`${banner} array real general\n2 2\n0\n1\n0\n0\n`, '2 1'],
    [`${banner} array real skew-symmetric\n3 3\n0\n1\n0\n`, '1 3,3 1'],
  ])('%j', async (content, expected) => expect(await linksIn(content)).toBe(expected));

  test('a matrix has all its pages, needs no banner if it is named .mtx, and is checked against its size', async () => {
    expect(await readFiles({ 'a.mtx': '4 4 2\n1 2\n' })).toMatchObject({
      links: [['1', '2']],
      nodes: ['1', '2', '3', '4'],
      problems: ['line 1: the matrix should have 2 entries, and has 1'],
    });
  });
});

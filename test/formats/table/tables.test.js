import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { linksOf, loadFiles } from '../../support/runs.js';
import { readFile, readFiles } from './support.js';

const [A, B, C] = ['http://a.example/', 'http://b.example/café', 'http://c.example/?q=1'];
const LINKS = [
  [A, B],
  [A, C],
  [B, C],
  [C, A],
];
const rows = (line, end = '\n') => LINKS.map((link, k) => line(...link, k) + end).join('');
const BODY = rows((from, to) => `${from},${to}`);
const CLEAN = `source,target\n${BODY}`;

describe('a table gives the same links', () => {
  test.each(
    Object.entries({
      'as it is': CLEAN,
      'with a byte-order mark': `\uFEFF${CLEAN}`,
      'in UTF-16 with a mark': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
      'in big-endian UTF-16 without one': iconv.encode(CLEAN, 'utf-16be'),
      'in gzipped UTF-32': gzipSync(iconv.encode(CLEAN, 'utf-32le', { addBOM: true })),
      'with CR LF': CLEAN.replaceAll('\n', '\r\n'),
      'with CR': CLEAN.replaceAll('\n', '\r'),
      'with no last line end': CLEAN.trim(),
      'with semicolons': CLEAN.replaceAll(',', ';'),
      'with pipes': CLEAN.replaceAll(',', ' | '),
      'with spaces': CLEAN.replaceAll(',', '   '),
      "with Excel's sep line": `sep=;\n${CLEAN.replaceAll(',', ';')}`,
      'with quotes': `"source","target"\n${rows((from, to) => `"${from}", "${to}"`)}`,
      'under a title': `Links of the crawl, from A to C\n\n${CLEAN}`,
      'under a padded title': `Links,\nExported,2009-10-27\n,\n${CLEAN}`,
      'under a title, with no header': `My links\n${BODY}`,
      'with no header': BODY,
      'with an unknown header': `lähde,kohde\n${BODY}`,
      'with other names, reversed': `Destination URL,Linking Page\n${rows((from, to) => `${to},${from}`)}`,
      'with one known name, reversed': `target,lähde\n${rows((from, to) => `${to},${from}`)}`,
      'with extra columns': `,Weight,FROM,note,TO\n${rows((from, to, k) => `${k},0.5,${from},"a\nb",${to}`)}`,
      'with extra columns and no header': rows((from, to, k) => `${k}\t${from}\t${to}\t7`),
      'with blank rows and comments': `# a crawl\nsource,target\n\n${rows((from, to) => `${from},${to}\n,\n# seen`)}`,
      'joined from two files': CLEAN.replace(`${B},${C}`, `\uFEFFsource,target\n${B},${C}`),
    }),
  )('%s', async (_, content) => {
    expect(await readFile(content)).toMatchObject({ links: LINKS, problems: [] });
  });
});

describe('code pages', () => {
  test('Windows-1252 is assumed, with a word of it', async () => {
    const { links, problems } = await readFile(iconv.encode(CLEAN, 'windows-1252'));
    expect(links).toEqual(LINKS);
    expect(problems).toEqual([expect.stringMatching(/^line 2: this is not UTF-8.*--encoding$/)]);
  });

  test('--encoding settles it, and spares the files that are UTF-8', async () => {
    const table = 'source,target\nМосква,Тверь\n';
    const files = { a: iconv.encode(table, 'windows-1251'), b: table };
    const pair = ['Москва', 'Тверь'];
    expect(await readFiles(files, { encoding: 'windows-1251' })).toMatchObject({ links: [pair, pair], problems: [] });
    await expect(readFile(table, { encoding: 'klingon' })).rejects.toThrow('no known character set');
  });

  test('a stray byte spoils nothing around it', async () => {
    const content = Buffer.concat([Buffer.from('source,target\nÉire,caf'), Buffer.of(0xe9, 0x0a)]);
    expect((await readFile(content)).links).toEqual([['Éire', 'café']]);
  });
});

describe('names that are not URLs', () => {
  test.each([
    ['SNAP', '# Nodes: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t20\r\n', ['0 1', '1 20']],
    ['KONECT, with weights', '% asym\n1 2 1 99\n2\t3 1 98\n', ['1 2', '2 3']],
    ['a commented header, reversed', '# target source\n1 2\n', ['2 1']],
    ['long and padded numbers', '1,2\n007,12345678901\n', ['1 2', '007 12345678901']],
    ['numbers from a data frame', 'a,b\n1.0,2\n2.0,3\n', ['1 2', '2 3']],
    ['words', 'Zebra\tNew York\n%C3%89ire\tZebra\n#tag\tZebra\n', ['Zebra New York', '%C3%89ire Zebra', '#tag Zebra']],
    ['pages called Source and Target', 'Sun\tStar\nSource\tTarget\n', ['Sun Star', 'Source Target']],
    [
      'a word above numbers',
      'Zebra\tWar\n1990\t1991\n1991\t1990\n1991\tWar\n',
      ['Zebra War', '1990 1991', '1991 1990', '1991 War'],
    ],
    ['numbered headings', 'node1,node2\nx,y\n', ['x y']],
    ['URLs with commas, between spaces', `${A} ${B},1\n${B},1 ${C}\n`, [`${A} ${B},1`, `${B},1 ${C}`]],
    ['hosts', 'a.com b.org\nb.org c.net\n', ['a.com b.org', 'b.org c.net']],
    ['names among numbers', 'source,target\n1,2\n2,Zebra\n3,1\n', ['1 2', '2 Zebra', '3 1']],
  ])('%s', async (_, content, expected) => {
    const { links, problems } = await readFile(content);
    expect([links.map((link) => link.join(' ')), problems]).toEqual([expected, []]);
  });
});

describe('anchors and dates', () => {
  const UNLEASHED = `20091027,${A},${B},"say \\"hi\\" now"\n20100101120000,${A},${C},\n`;

  test.each(['', 'crawl_date,src,dest,anchor\n'])('Archives Unleashed, with header %j', async (header) => {
    const { links, dates } = await readFile(header + UNLEASHED, { from: '2000' });
    expect(links).toEqual([
      [A, C],
      [A, B, 'say "hi" now'],
    ]);
    expect(dates).toEqual(['2009-10-27T00:00:00.000Z', '2010-01-01T12:00:00.000Z']);
    expect(linksOf((await loadFiles({ input: header + UNLEASHED }, { from: '2010' })).snapshot)).toEqual([`${A} ${C}`]);
  });

  test('dates that a filter cannot read are refused', async () => {
    await expect(readFile(`date,src,dest\n01/02/2009,${A},${B}\n`, { from: '2009' })).rejects.toThrow('01/02/2009');
  });

  test('a stray quote in a tab-separated file swallows no rows', async () => {
    const content = `source\ttarget\tanchor\n${A}\t${B}\t"open\n${B}\t${C}\t12"\n${C}\t${A}\t"So" be it\n`;
    expect((await readFile(content)).links.map((link) => link[2])).toEqual(['"open', '12"', '"So" be it']);
  });
});

describe('what is not clear is refused, with the flag that settles it', () => {
  const THREE = `${A},${B},${C}\n${B},${C},${A}\n`;

  test.each([
    ['three columns of URLs', `${THREE}${A},${C},${B}\n`, /not clear.*--source-column/],
    ['numbers after a row number', '0,5,6\n1,5,7\n2,6,7\n3,7,5\n4,7,6\n', /not clear.*--source-column/],
    ['labels', `url\tcategory\n${A}\tArts\n`, /labels.*--labels/],
    ['labels with no header', `${A}\tArts\n${B}\tNews\n`, /labels.*--labels/],
    ['labels of words', [...Array(30).keys()].map((k) => `paper${k}\ttopic${k % 3}\n`).join(''), /labels.*--labels/],
    ['pages and their sites', `url,title,site\n${A},A,a.example\n${B},B,b.example\n`, /not clear/],
    ['prose', 'Taken from the archive, with thanks.\nSee the licence, which is MIT.\n', /format is not known/],
    ['two words', 'hello world\n', /format is not known/],
  ])('%s', (_, content, message) => expect(readFile(content)).rejects.toThrow(message));

  test('columns are chosen by number or by name', async () => {
    expect((await readFile(THREE, { sourceColumn: '3', targetColumn: '1' })).links).toEqual([
      [C, A],
      [A, B],
    ]);
    const named = { sourceColumn: 'Z', targetColumn: 'y' };
    expect((await readFile(`x,y,z\n${THREE}`, named)).links).toEqual([
      [C, B],
      [A, C],
    ]);
    await expect(readFile(CLEAN, { sourceColumn: 'sorce' })).rejects.toThrow('no column sorce');
  });

  test('--header says what the first row is, and a guess is counted', async () => {
    expect((await readFile('one,other\n1,2\n')).skipped).toEqual([expect.stringContaining('--header')]);
    expect((await readFile('one\tother\nx\ty\n', { header: 'yes' })).links).toEqual([['x', 'y']]);
    expect((await readFile('from\tto\nx\ty\n', { header: 'no' })).links).toHaveLength(2);
  });
});

test('bad rows are reported by line, and the good ones kept', async () => {
  const { links, problems } = await readFile(`source,target\r\n1,2\r\n3\r\n,4\n5,6,7\n8,\0\0x\nNaN,2\n2,3\n3,1\n4,1\n`);
  expect(links.join(' ')).toBe('1,2 2,3 3,1 4,1');
  expect(problems.map((problem) => problem.split(':')[0])).toEqual([3, 4, 5, 6, 7].map((line) => `line ${line}`));
});

test.each(['Total,4', 'Summe,"1.234,5"', '4,rows'])('the footer %s is reported, and is no link', async (footer) => {
  const { links, problems } = await readFile(`${CLEAN}163.com,42\n10.0.0.1,${A}\n7,#1\n7,8\n${footer}\n`);
  expect(links).toEqual([...LINKS, ['163.com', '42'], ['10.0.0.1', A], ['7', '#1'], ['7', '8']]);
  expect(problems).toEqual([expect.stringMatching(/^line 10: .*taken for a total$/)]);
});

describe('vertex tables', () => {
  test("Common Crawl's parts make one graph of hosts", async () => {
    const files = {
      'edges/part-0.txt.gz': gzipSync('0\t1\n1\t2\n'),
      'edges/part-1.txt.gz': gzipSync('3\t0\n'),
      'vertices/part-0.txt.gz': gzipSync('0\tcom.example.blog\n1\tcom.google\n'),
      'vertices/part-1.txt.gz': gzipSync('2\tuk.co.bbc\t12\n3\tuk.co.bbc\t1\n4\torg.alone\t1\n'),
    };
    const { snapshot } = await loadFiles(files);
    expect(linksOf(snapshot).sort()).toEqual([
      'bbc.co.uk blog.example.com',
      'blog.example.com google.com',
      'google.com bbc.co.uk',
    ]);
    expect(snapshot.pages).toBe(4);
  });

  test('hosts and URLs that are not reversed stay so', async () => {
    expect((await readFile('1\tblog.example.com\n2\tbbc.co.uk\n')).vertices).toEqual({
      1: 'blog.example.com',
      2: 'bbc.co.uk',
    });
    expect((await readFile(`id,url\n7,${A}\n`)).vertices).toEqual({ 7: A });
  });
});

test.each(['3.000', '3,000', '3 000', '3E+03', '３', '#REF!'])('the id %s is reported, and is no page', async (id) => {
  const { links, problems } = await readFile(`source\ttarget\n1\t2\n${id}\t1\n${id}\t2\n`);
  expect([links, problems.length]).toEqual([[['1', '2']], 2]);
});

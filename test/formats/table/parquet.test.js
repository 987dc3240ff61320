import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parquet, readFile, sorted } from './support.js';

const UNLEASHED = {
  crawl_date: [new Date('2009-10-27'), new Date('2010-01-01'), new Date('2010-01-01')],
  src: ['http://a.example/', 'http://a.example/', 'http://b.example/'],
  dest: ['http://b.example/', 'http://c.example/', null],
  anchor: ['Café', null, 'lost'],
};

test.each([{ codec: 'UNCOMPRESSED' }, { codec: 'SNAPPY' }, { codec: 'GZIP', compressors: { GZIP: gzipSync } }])(
  'links, anchors and dates are read through $codec',
  async (options) => {
    const { links, dates, problems } = await readFile(parquet(UNLEASHED, { ...options, rowGroupSize: 2 }), {
      from: '2000',
    });
    expect(sorted(links)).toEqual(['http://a.example/ http://b.example/ Café', 'http://a.example/ http://c.example/']);
    expect(dates.map((date) => date.slice(0, 4))).toEqual(['2009', '2010']);
    expect(problems).toEqual(['row 3: the row has no target']);
  },
);

test('columns with unknown names are told by their content, or by flags', async () => {
  expect((await readFile(parquet({ u: [1n, 2n], v: [2n, 3n] }))).links.join(' ')).toBe('1,2 2,3');
  const three = parquet({ u: [1], v: [2], w: [3] });
  await expect(readFile(three)).rejects.toThrow('--source-column');
  expect((await readFile(three, { sourceColumn: 'w', targetColumn: 'u' })).links).toEqual([['3', '1']]);
});

test('a damaged row group costs only its own rows, and a cut file is reported', async () => {
  const file = parquet({ source: ['a', 'b', 'c', 'd'], target: ['b', 'c', 'd', 'a'] }, { rowGroupSize: 2 });
  expect((await readFile(file.subarray(0, -20))).problems).toEqual([expect.stringContaining('table of contents')]);
  const { links, problems } = await readFile(file.fill(0xff, 4, 12));
  expect(links.join(' ')).toBe('c,d d,a');
  expect(problems).toEqual([expect.stringContaining('rows 1 to 2')]);
});

test('binary ids stay distinct, and text that is not marked as text stays text', async () => {
  const binary = (...values) => ({ type: 'BYTE_ARRAY', data: values.map((value) => Buffer.from(value, 'latin1')) });
  const { links } = await readFile(
    parquet({ src: binary('\x80\xc8', '\x80\xc9', 'a.example'), dst: binary('\0\x01', '\0\x02', 'b.example') }),
  );
  expect(sorted(links)).toEqual(['80c8 0001', '80c9 0002', 'a.example b.example']);
});

test('a column of lists holds the targets, and flags are read', async () => {
  const file = parquet({
    source: ['a', 'b'],
    targets: { type: 'JSON', data: [['b', 'c d'], []] },
    nofollow: [true, false],
  });
  expect(await readFile(file)).toMatchObject({
    links: [
      ['a', 'b', 1],
      ['a', 'c d', 1],
    ],
    problems: [],
  });
});

test('rows keep their numbers after a group of plain ids', async () => {
  const { links, problems } = await readFile(
    parquet({ src: [1n, 2n, 3n, null], dst: [2n, 3n, 2n ** 40n, 1n] }, { rowGroupSize: 2 }),
  );
  expect([sorted(links), problems]).toEqual([['1 2', '2 3', `3 ${2 ** 40}`], ['row 4: the row has no source']]);
});

import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { readFile, sorted } from './support.js';

const parquet = (columns, options) =>
  Buffer.from(
    parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })), ...options }),
  );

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

import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { eachLabel } from '../../../src/formats/labels/labels.js';
import { folderWith } from '../../support/runs.js';
import { parquet, readFile, sorted, workbook } from './support.js';

describe('links', () => {
  test('every sheet of a workbook is a table, and a fault is placed by its row', async () => {
    const file = workbook({
      Notes: [['Made in spring']],
      Edges: [['My links'], [], ['Source', 'Target', 'Date', 'Nofollow'], [1, 2, new Date('2009-03-09'), true], [2]],
      Nodes: [
        ['Id', 'Label'],
        [1, 'One'],
        [2, 'Two'],
      ],
    });
    expect(await readFile(file, { from: '2000' })).toMatchObject({
      links: [['1', '2', 1]],
      titles: { 1: 'One', 2: 'Two' },
      dates: ['2009-03-09T00:00:00.000Z'],
      problems: ['sheet Edges, row 5: the row has no target'],
      plan: { skipped: { 'sheets that hold no links': 1 } },
    });
    expect((await readFile(file.subarray(0, 300))).problems).toEqual([expect.stringContaining('workbook is damaged')]);
  });

  test.each([
    [
      [
        { source: 'a', target: '#b' },
        { source: '#b', target: 'a' },
      ],
    ],
    [
      [
        { To: '#b', From: 'a', extra: { deep: [1] } },
        { From: '#b', To: 'a' },
      ],
    ],
    [
      [
        ['from', 'to'],
        ['a', '#b'],
        ['#b', 'a'],
      ],
    ],
  ])('a JSON array: %j', async (values) => {
    for (const content of [JSON.stringify(values), gzipSync(JSON.stringify(values, null, 2))]) {
      const { links, problems } = await readFile(content);
      expect([sorted(links), problems]).toEqual([['#b a', 'a #b'], []]);
    }
  });

  test('a JSON array is read across blocks', async () => {
    const values = Array.from({ length: 9000 }, (_, k) => ({ src: `p${k}`, dst: 'é]"\\', note: 'x'.repeat(k % 50) }));
    expect((await readFile(JSON.stringify(values))).links).toEqual(values.map(({ src, dst }) => [src, dst]));
  });
});

describe('labels', () => {
  const [A, B] = ['http://a.example/', 'http://b.example/'];
  const ROWS = [
    ['url', 'category'],
    [A, 'Arts/Café'],
    [B, 'News'],
  ];
  test.each(
    Object.entries({
      'a workbook': { labels: workbook({ Notes: [['Read me']], Labels: ROWS }) },
      'a workbook with no index and no addresses': { labels: workbook({ Labels: ROWS }, { isMinimal: true }) },
      'a JSON array': {
        labels: JSON.stringify(
          [
            { url: A, category: ['Arts/Café'] },
            { url: B, category: 'News' },
          ],
          null,
          1,
        ),
      },
      'JSON with other keys': {
        labels: JSON.stringify([
          { Page: A, Topics: ['Arts/Café'] },
          { Page: B, Topics: ['News'] },
        ]),
      },
      'JSON rows': { labels: JSON.stringify(ROWS) },
      Parquet: { labels: parquet({ label: ['Arts/Café', 'News'], size: [1, 2], url: [A, B] }) },
      'Windows-1252': { labels: Buffer.from(ROWS.join('\n'), 'latin1') },
      "Spark's parts": {
        'labels/part-0.csv': `${ROWS[0]}\n${ROWS[1]}\n`,
        'labels/part-1.csv': '',
        'labels/part-2.csv': `${ROWS[0]}\n${ROWS[2]}\n`,
        'labels/_temporary/part-3.csv': `${A},Old\n`,
        'labels/_SUCCESS': '',
      },
      'partitions by category': {
        'labels/category=Arts%2FCaf%C3%A9/a.parquet': parquet({ url: [A], title: ['A'] }),
        'labels/category=News/part-0.csv': `${B}\n`,
      },
    }),
  )('%s', async (_, files) => {
    const found = [];
    const { skipped } = await eachLabel(join(folderWith(files), 'labels'), {}, ({ url, category }) =>
      found.push([url, category]),
    );
    expect([found, skipped]).toEqual([ROWS.slice(1), 0]);
  });
});

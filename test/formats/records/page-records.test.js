import { expect, test } from 'vitest';
import { jsonLines } from '../../support/runs.js';
import { readFile } from '../table/support.js';

test('pages, their links and bare links are read from one file', async () => {
  const page = 'http://a.example/x/';
  const found = await readFile(
    jsonLines([
      { url: page, title: 'A', links: ['Zebra', '../up', 7, { url: 'b', anchor: 'Bee', rel: 'nofollow' }] },
      { source: 'b', target: 'c', anchor: 'See' },
      { url: 42, title: 'Only linked to', captured: false },
    ]),
  );
  expect(found).toMatchObject({
    links: [
      [page, 'Zebra'],
      [page, 'http://a.example/up'],
      [page, '7'],
      [page, 'b', 'Bee', 1],
      ['b', 'c', 'See'],
    ],
    titles: { [page]: 'A', 42: 'Only linked to' },
    captures: [page],
    problems: [],
  });
});

test('bad lines are reported, the first among them, and the rest is kept', async () => {
  const lines = [
    '{"url":"cut',
    '{"url":"a"}',
    '',
    '[1]',
    '{"title":"x"}',
    '{"url":"b","links":["a",null]}',
    '{"url":"c","links":"a"}',
  ];
  const { captures, links, problems } = await readFile(lines.join('\r\n'));
  expect([captures, links]).toEqual([['a', 'b', 'c'], [['b', 'a']]]);
  expect(problems.map((problem) => problem.split(':')[0])).toEqual([1, 4, 5, 6, 7].map((line) => `line ${line}`));
});

test('a JSON array holds records too, and one that is cut short gives those that are whole', async () => {
  const text = JSON.stringify(
    [
      { url: 'a', title: 'A ]} "\\', links: ['b'] },
      { url: 'b', links: ['a'] },
    ],
    null,
    1,
  );
  expect(await readFile(text)).toMatchObject({
    links: [
      ['a', 'b'],
      ['b', 'a'],
    ],
    titles: { a: 'A ]} "\\' },
    problems: [],
  });
  expect(await readFile(text.slice(0, -8))).toMatchObject({
    captures: ['a'],
    problems: [expect.stringContaining('ends before')],
  });
});

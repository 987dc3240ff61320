import { expect, test } from 'vitest';
import { dateOf } from '../../../src/formats/table/dates.js';
import { readFile } from './support.js';

test.each([
  ...[
    '20090309',
    '2009-3-9',
    '2009/3/9',
    '2009. 3. 9.',
    '2009年3月9日',
    '9 March 2009',
    '09-Mar-09',
    'Mar 9, 2009',
    '1236556800',
    '1236556800000',
  ].map((cell) => [cell, '2009-03-09T00:00']),
  ...[
    '200903091430',
    '20090309T143000Z',
    '2009/3/9 2:30 PM',
    '2009-03-09T16:30:00.5+02:00',
    'Mon, 09 Mar 2009 09:30:00 -0500',
  ].map((cell) => [cell, '2009-03-09T14:30']),
  ['200903', '2009-03-01T00:00'],
  ['2009', '2009-01-01T00:00'],
])('%s', (cell, expected) => expect(dateOf(cell)).toBe(Date.parse(`${expected}Z`)));

test.each(['2009-02-30', '2009-13-01', '01/02/2009', 'soon', '12'])('%s is no date', (cell) =>
  expect(dateOf(cell)).toBeUndefined(),
);

const read = (dates, settings, heading = 'date') =>
  readFile(`source,target,${heading}\n${dates.map((date) => `a,b,${date}\n`).join('')}`, { from: '2000', ...settings });
const daysOf = async (...args) => (await read(...args)).dates.map((date) => date.slice(5, 10)).join();

test('the order of day and month comes from the column, or from the user', async () => {
  expect(await daysOf(['1/2/2009', '13/2/2009'])).toBe('02-01,02-13');
  expect(await daysOf(['1/2/09', '1/13/09'])).toBe('01-02,01-13');
  expect(await daysOf(['1.2.2009'], {}, 'Gefunden am')).toBe('02-01');
  expect(await daysOf(['1/2/2009'], { dateOrder: 'month-first' })).toBe('01-02');
  await expect(read(['1/1/2009', '2/2/2009', '1/2/2009'])).rejects.toThrow(/1\/2\/2009.*--date-order/);
});

test('a filter that meets no date says so', async () => {
  expect(await read(['2009-01-01', '', '2009-01-02', 'soon'])).toMatchObject({
    links: { length: 3 },
    notices: [expect.stringContaining('rows with no date')],
    problems: [expect.stringMatching(/^line 5: .*soon/)],
  });
  for (const content of ['source,target\na,b\n', '{"url":"a"}\n'])
    expect(Object.keys((await readFile(content, { until: '2010' })).plan.notices)).toEqual([
      expect.stringContaining('no dates'),
    ]);
});

test("KONECT's fourth column is the time", async () =>
  expect((await readFile('% asym\n1 2 1 1236556800\n', { from: '2000' })).dates).toEqual(['2009-03-09T00:00:00.000Z']));

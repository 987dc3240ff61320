import { expect, test } from 'vitest';
import { parseReplayPattern } from '../../src/url/replay.js';

const PAGE = 'http://a.example/b?c=$&d={url}';
const DATE = '2009-03-04T05:06:07+01:00';

test.each([
  ['http://localhost:8080/mine', `http://localhost:8080/mine/20090304040607/${PAGE}`],
  ['https://archive.example/web/*/', `https://archive.example/web/20090304040607/${PAGE}`],
  ['https://archive.example/{timestamp}id_/{url}', `https://archive.example/20090304040607id_/${PAGE}`],
  [
    'https://archive.example/?ts={date}&url={url}',
    `https://archive.example/?ts=20090304040607&url=${encodeURIComponent(PAGE)}`,
  ],
])('%s', (pattern, address) => expect(parseReplayPattern(pattern)(PAGE, DATE)).toBe(address));

test('a page with no date leads to the latest capture, a host to its front page, and other names nowhere', () => {
  const link = parseReplayPattern('http://archive.example/web/');
  expect(link('http://a.example/')).toBe('http://archive.example/web/http://a.example/');
  expect(link('a.example', 0)).toBe('http://archive.example/web/19700101000000/http://a.example/');
  for (const name of ['42', '3.14', 'Zebra', 'javascript://a.example/']) expect(link(name)).toBeUndefined();
});

test.each([
  ['localhost:8080/mine', /http or https/],
  ['javascript:alert(1)//{url}', /http or https/],
  ['http://{url}/', /http or https/],
  ['http://archive.example/{timestamp}/', /must have \{url\}/],
  ['http://archive.example/{when}/{url}', /only the placeholders/],
])('%s is refused', (pattern, cause) => expect(() => parseReplayPattern(pattern)).toThrow(cause));

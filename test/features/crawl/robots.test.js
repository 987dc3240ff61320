import { expect, test } from 'vitest';
import { Robots } from '../../../src/features/crawl/robots.js';

const allowed = (text, paths) => paths.filter((path) => new Robots(text).allows(new URL(`http://a.example${path}`)));
const forAll = (...rules) => ['User-agent: *', ...rules].join('\n');

// Each is [what, robots.txt, allowed paths, forbidden paths]. The numbers are sections of RFC 9309.
test.each([
  ['an empty file', '', ['/', '/a'], []],
  ['an empty rule', forAll('Disallow:'), ['/'], []],
  [
    '2.2.1: its own group, in any case',
    `${forAll('Disallow: /a')}\nUSER-AGENT: WebTrawl\ndisallow: /b`,
    ['/a'],
    ['/b'],
  ],
  ['2.2.1: its own group with no rule', `${forAll('Disallow: /')}\n\nUser-agent: webtrawl\nDisallow:`, ['/a'], []],
  ['2.2.1: a version after the name', 'User-agent: webtrawl/0.1\nDisallow: /', [], ['/']],
  ['2.2.1: a longer or shorter name', 'User-agent: webtrawler\nUser-agent: web\nDisallow: /', ['/'], []],
  [
    '2.2.1: two groups are one',
    'User-agent: webtrawl\nDisallow: /a\nUser-agent: x\nDisallow: /b\nUser-agent: webtrawl\nDisallow: /c',
    ['/b'],
    ['/a', '/c'],
  ],
  ['2.2.2: a rule outside any group', 'Disallow: /\nUser-agent: *\nDisallow: /a', ['/b'], ['/a']],
  ['2.2.2: the longest match', forAll('Allow: /a/', 'Disallow: /a/b', 'Disallow: /'), ['/a/c'], ['/a/bc', '/b']],
  ['2.2.2: a tie is allowed', forAll('Disallow: /a', 'Allow: /a'), ['/a'], []],
  ['2.2.2: case and query count', forAll('Disallow: /A', 'Disallow: /b?x'), ['/a', '/b?y'], ['/A', '/b?x=1']],
  ['2.2.2: robots.txt itself', forAll('Disallow: /'), ['/robots.txt'], ['/']],
  ['2.2.2: escaped letters', forAll('Disallow: /%7Ea', 'Disallow: /baz'), [], ['/~a', '/%7ea', '/%62%61%7A']],
  ['2.2.2: beyond ASCII', forAll('Disallow: /ツ', 'Disallow: /%c3%a9'), [], ['/%E3%83%84', '/ツ', '/é']],
  ['2.2.2: an escaped slash is no slash', forAll('Disallow: /a%2Fb'), ['/a/b'], ['/a%2fb']],
  ['2.2.2: reserved characters', forAll('Disallow: /a:b', 'Disallow: /c%40d'), [], ['/a%3Ab', '/a:b', '/c@d']],
  ...['/p?u=https://b.example', '/p?u=https%3A%2F%2Fb.example', '/*u=https://b.example'].map((rule) => [
    `2.2.2: a URL in the query, as ${rule}`,
    forAll(`Disallow: ${rule}`),
    ['/p?u=https://c.example'],
    ['/p?u=https://b.example', '/p?u=https%3a%2f%2fb.example'],
  ]),
  ['2.1: a last group without rules', `${forAll('Disallow: /')}\n\nUser-agent: webtrawl\n`, ['/a'], []],
  ['2.2.3: * and $', forAll('Disallow: /*.php$', 'Disallow: /a*z'), ['/x.php?a', '/z'], ['/b/x.php', '/a/b/z/']],
  ['2.2.3: * and $ as themselves', forAll('Disallow: /a%2A', 'Disallow: /b%24'), ['/ab', '/b'], ['/a*', '/b$']],
  ['2.2.3: comments', 'User-agent: * # all\n  Disallow : /a # not /b', ['/b'], ['/a']],
  [
    '2.2.4: other lines end no group',
    'User-agent: webtrawl\nSitemap: http://a.example/s\n\nUser-agent: x\nDisallow: /a',
    ['/b'],
    ['/a'],
  ],
])('%s', (_, text, open, closed) => {
  expect(allowed(text, [...open, ...closed])).toEqual(open);
});

test('Crawl-delay is that of its own group', () => {
  const delays = [
    forAll('Crawl-delay: 2.5'),
    `${forAll('Crawl-delay: 9', 'Disallow:')}\nUser-agent: webtrawl\nCrawl-delay: 3`,
    'User-agent: other\nCrawl-delay: 9',
    forAll('Crawl-delay: soon'),
  ].map((text) => new Robots(text).delay);
  expect(delays).toEqual([2.5, 3, 0, 0]);
});

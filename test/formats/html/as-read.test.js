// Links, marks and refreshes as a reader of the page meets them.
import { expect, test } from 'vitest';
import { parseHtml } from '../../../src/formats/html/parse.js';
import { marksOfRobots } from '../../../src/formats/html/robots-directives.js';
import { MARKS } from '../../../src/url/link-marks.js';

const BASE = 'http://a.example/';
const parse = (html) => parseHtml(Buffer.from(html), 'text/html', BASE);

test.each([
  ['<template shadowrootmode=open><a href=1></a></template><template shadowrootmode="CLOSED"><a href=2>', '1 2'],
  ['<template shadowrootmode=open><template><a href=no></template><a href=1></template><a href=2>', '1 2'],
  ['<template><template shadowrootmode=open><a href=no></template><a href=no></template><a href=1>', '1'],
  ['<template shadowrootmode=other><a href=no></template><template shadowrootmode=&#111;pen><a href=1>', '1'],
  ['<template shadowrootmode=open><base href=/no/></template><a href=1>', '1'],
  ['<svg><a xlink:href=1></a><a xlink:href=no href=2></a><use xlink:href=no /></svg><a xlink:href=no>', '1 2'],
])('the links of %s', (html, links) =>
  expect(parse(html).links.map(({ url }) => url.slice(BASE.length))).toEqual(links.split(' ')),
);

test('character references are decoded in every attribute', () => {
  const { links } = parse('<a href=1 rel="external&#32;&#117;gc"><img alt="a&copy=1 &amp; b"></a>');
  expect(links).toMatchObject([{ marks: MARKS.ugc, anchor: 'a&copy=1 & b' }]);
  expect(parse('<meta name="&#114;obots" content="noindex&comma;nofollow"><a href=1>').links[0].marks).toBe(
    MARKS.nofollow,
  );
  expect(parse('<meta http-equiv="&#82;efresh" content="0&semi;url=&#x2f;b?c&amp;d">').refresh.url).toBe(
    `${BASE}b?c&d`,
  );
});

test.each([
  ['0;url=b', 'b'],
  [" 0.5 , URL = 'b c' junk", 'b%20c'],
  ['.5 b', 'b'],
  ['0; url=b;c', 'b;c'],
  ['0', undefined],
  ['0; url=/#top', undefined],
  ['url=b', undefined],
  ['0x; url=b', undefined],
  ['0; url=javascript:go()', undefined],
])('the refresh "%s"', (content, path) =>
  expect(parse(`<meta http-equiv=refresh content="${content}">`).refresh?.url).toBe(path && BASE + path),
);

test('the first valid refresh counts, against the base, and not in a template or for readers without scripts', () => {
  const meta = (content) => `<meta http-equiv=refresh content="${content}">`;
  expect(parse(`<base href=/x/>${meta('soon')}${meta('0;b')}${meta('0;c')}`).refresh.url).toBe(`${BASE}x/b`);
  expect(parse(`<template>${meta('0;b')}</template><noscript>${meta('0;c')}</noscript>`).refresh).toBeUndefined();
  expect(parse(`<noscript>${meta('0;//b.example/')}</noscript>`).refresh.kind).toBe('redirect');
});

test.each([
  ['noarchive\nnofollow', true],
  ['max-snippet: 20, nofollow', true],
  ['max-image-preview:none nofollow', true],
  ['unavailable_after: Friday, 25-Jun-10 15:00:00 PST, NoFollow', true],
  ['webtrawl: noindex, nofollow', true],
  ['otherbot: noindex, WebTrawl: none', true],
  ['otherbot: noindex\nnofollow', true],
  ['otherbot: noindex, nofollow', false],
  ['max-image-preview: none', false],
  ['noindex, follow', false],
])('the robots directives %j', (directives, isNofollow) =>
  expect(marksOfRobots(directives)).toBe(isNofollow ? MARKS.nofollow : 0),
);

test('a meta tag may address this program by name', () =>
  expect(
    ['webtrawl', 'otherbot'].map((name) => parse(`<meta name=${name} content=none><a href=1>`).links[0].marks),
  ).toEqual([MARKS.nofollow, 0]));

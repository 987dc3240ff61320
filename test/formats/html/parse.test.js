import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import { describe, expect, test } from 'vitest';
import { isHtmlType, looksLikeHtml, parseHtml } from '../../../src/formats/html/parse.js';
import { hrefOf } from '../../../src/formats/html/urls.js';
import { MARKS } from '../../../src/url/link-marks.js';

const HERE = 'http://site.example/dir/page.html?q=1';
const parse = (html, url = HERE, type = 'text/html; charset=utf-8') => parseHtml(Buffer.from(html), type, url);
const targets = (html, url) => parse(html, url).links.map((link) => link.url);
const anchors = (html) => parse(html).links.map((link) => link.anchor);

const resolved = (written, base) => URL.parse(written, base)?.href.split('#')[0];

describe('text and title', () => {
  test.each([
    ['<p>one</p><p>two<br>three', 'one two three'],
    ['un<b>broken</b> <x-y>word</x-y>', 'unbroken word'],
    [' a \n\t b&nbsp;\u00a0c ', 'a b c'],
    ['&lt;&eacute;&#x1F600;&#150;&copy 1 &notit; &nothing; AT&T &', '<é😀–© 1 ¬it; ¬hing; AT&T &'],
    ['1 < 2 <3 </> <?php x ?>y<!DOCTYPE x>', '1 < 2 <3 y'],
    ['a<!-- <p>b -- > c --!>d<!-->e<!--->f', 'adef'],
    ['a<script>if (1<2) "</p>"</SCRIPT >b<style>p{}</style>c', 'abc'],
    ['<script><!-- document.write("<script></script>") --></script>after', 'after'],
    ['<script><!-- never closed </script>after', 'after'],
    ['<textarea><b>&amp;</textarea><xmp><b>&amp;</xmp><plaintext></plaintext>', '<b>& <b>&amp; </plaintext>'],
    ['a<template>b<template>c</template>d</template>e', 'ae'],
    ['<p title="a>b" x=\'>\' y=z>text<p unfinished="', 'text'],
  ])('%j reads as %j', (html, text) => expect(parse(html).text).toBe(text));

  test.each([
    ['<TITLE> A &amp;\n<b>B</b> </TITLE><title>second</title>', 'A & <b>B</b>'],
    ['<svg><title>icon</title></svg><title>Page</title>', 'Page'],
    ['<title>Never closed<p>body', 'Never closed'],
    ['<title>\u3000日本\u3000</title>', '日本'],
    ['<p>none', ''],
  ])('the title of %j is %j', (html, title) => expect(parse(html).title).toBe(title));

  test('only XHTML closes a script with a slash', () => {
    const html = '<script src="s.js"/>text';
    expect([parse(html).text, parse(html, HERE, 'application/xhtml+xml').text]).toEqual(['', 'text']);
  });
});

describe('links', () => {
  test('come from a, area and frames, in order, and from nothing else', () => {
    const html = `<link href=no><script src=no>"<a href=no>"</script><img src=no><!-- <a href=no> --><A HREF=1 href=no>
      <area href='2'><frame src="3"><iframe src=4><a href=no></iframe><a name=no><form action=no><textarea><a href=no></textarea>
      <noframes><a href=5></noframes><noscript><a href=6></noscript><template><a href=no></template><a data-href=no>`;
    expect(targets(html)).toEqual([1, 2, 3, 4, 5, 6].map((name) => `http://site.example/dir/${name}`));
  });

  test.each([
    ['../up#part', 'http://site.example/up'],
    ['\\\\other.example\\a\\b', 'http://other.example/a/b'],
    ['?a=1&copy=2&amp;b&reg', 'http://site.example/dir/page.html?a=1&copy=2&b%C2%AE'],
    [' HTTP://Other.Example:80 ', 'http://other.example/'],
    ['/a\nb c', 'http://site.example/ab%20c'],
    ['//bücher.example', 'http://xn--bcher-kva.example/'],
    ['&#104;ttps://x.example/', 'https://x.example/'],
    ['ftp://files.example/a', 'ftp://files.example/a'],
    ['mailto:a@b.example', undefined],
    ['java\nscript:go()', undefined],
    ['file:///c/home.html', undefined],
    ['http://', undefined],
  ])('%j leads to %j', (reference, url) => expect(targets(`<a href="${reference}">`)[0]).toBe(url));

  test('the first base counts, for links before it too', () => {
    expect(targets('<a href=a><base target=x><base href="//b.example/c/"><base href="/no/">')).toEqual([
      'http://b.example/c/a',
    ]);
    expect(targets('<base href="javascript:x"><a href=a>')).toEqual(['http://site.example/dir/a']);
  });

  test('a page whose own URL is unparsable keeps its absolute links', () =>
    expect(targets('<a href=a><a href="http://b.example/">', 'http://a b/')).toEqual(['http://b.example/']));

  test('are marked by rel, by robots, and for being in an iframe', () => {
    const marks = (html) => parse(html).links.map((link) => link.marks);
    expect(marks('<a href=a rel="UGC noopener nofollow"><a rel=sponsored href=b><a href=c><iframe src=d>')).toEqual([
      MARKS.ugc | MARKS.nofollow,
      MARKS.sponsored,
      0,
      MARKS.embed,
    ]);
    expect(marks('<a href=a><meta content="noindex,NOFOLLOW" name=Robots>')).toEqual([MARKS.nofollow]);
    expect(marks('<meta name=robots content="follow, max-image-preview:none"><a href=a>')).toEqual([0]);
  });

  test('have their text as anchor, or else an image’s description', () => {
    expect(
      anchors('x<a href=a> one <b>two</b> </a>y<a href=b><img alt="A &amp; B"></a><a href=c><img alt=no>text</a>'),
    ).toEqual(['one two', 'A & B', 'text']);
    expect(anchors('<a href=a>one<a href=b>two<td>cell<area href=c alt=map><a href=d></a>')).toEqual([
      'one',
      'two',
      'map',
      '',
    ]);
    expect(anchors(`<a href=a>x${'é'.repeat(900)}`)).toEqual([`x${'é'.repeat(499)}`]);
    expect(parse('<a href=a>one</a><a href=b>two</a>').text).toBe('one two');
  });

  test('resolve as the URL parser resolves them', () => {
    const parts = [
      '/',
      '/',
      '//',
      '.',
      '..',
      '../',
      './',
      'a',
      'B.c',
      '?',
      '#',
      ':',
      '%2e',
      '%2E',
      '%',
      '\\',
      '@',
      ' ',
      "'",
      '~',
      'é',
      '0',
      '1.2',
      '-',
      'xn--',
      ';',
      '=',
      '|',
      '^',
      'http://',
      'HTTPS://',
      'http:',
      'h.example',
      ':80',
      ':443',
      ':21',
      ':6553',
      '6',
      'ftp://',
      'tel:',
      'fifteen-letters',
      '\t',
    ];
    const reference = fc.array(fc.constantFrom(...parts), { maxLength: 7 }).map((list) => list.join(''));
    const base = fc.constantFrom(
      HERE,
      'https://u@h.example:8/',
      'http://h.example/a//b/?x=/y#z',
      'ftp://h.example/a/b',
    );
    fc.assert(
      fc.property(reference, base, (written, url) => {
        const expected = resolved(written, url) ?? '';
        expect(targets(`<a href="${written}">`, url)).toEqual(/^(https?|ftp):/.test(expected) ? [expected] : []);
      }),
      { numRuns: 5000 },
    );
    fc.assert(
      fc.property(fc.constantFrom('http://', 'https://h.example', 'ftp://h.example'), reference, (start, rest) => {
        const expected = resolved(start + rest);
        expect(targets(`<a href="${start}${rest}">`)).toEqual(expected ? [expected] : []);
        expect(hrefOf(start + rest)).toBe(URL.parse(start + rest)?.href);
      }),
      { numRuns: 5000, seed: 1 },
    );
  });

  test('keep their order, marks and anchors however many and long they are', () => {
    const links = Array.from({ length: 5000 }, (_, k) => ({
      url: `http://site.example/${k}${'x'.repeat(k > 4900 ? 8000 : k % 40)}`,
      anchor: `link ${k}`,
      marks: k % 3 ? MARKS.ugc : 0,
    }));
    const rel = (k) => `${k % 3 ? 'ugc' : 'tag'} ${'n'.repeat(k % 70)}`;
    const html = links.map(({ url, anchor }, k) => `<a href="${url}" rel="${rel(k)}">${anchor}</a><a href=tel:1></a>`);
    expect(parse(html.join('')).links).toEqual(links);
  });
});

/** The links and the text, less its spaces, by htmlparser2. */
function reference(html) {
  const found = { links: [], text: '' };
  let isHidden = false;
  new Parser({
    onopentag(name, { href }) {
      isHidden = name === 'script' || name === 'style' || name === 'title';
      if (name === 'a' && href !== undefined && resolved(href, HERE)) found.links.push(resolved(href, HERE));
    },
    onclosetag() {
      isHidden = false;
    },
    ontext(text) {
      if (!isHidden) found.text += text.replace(/\s/g, '');
    },
  }).end(html);
  return found;
}

test('agrees with htmlparser2 on tag soup', () => {
  const pieces = [
    '<a ',
    '<A\n',
    '<p ',
    '<div>',
    '</a>',
    '</p ',
    '<br/',
    '>',
    '>',
    '>',
    'href',
    'href=',
    'HREF = ',
    'title=',
    '="',
    '">',
    '" />',
    ' class="more than thirty-two bytes long"',
    '"',
    "'",
    '/',
    ' ',
    '\r\n',
    'word',
    'sixteen-bytes-and-more',
    'é©',
    '&amp;',
    '&copy',
    '&#65;',
    '&',
    '=',
    '< ',
    '<!-- <a href=c> -->',
    '<script>a<b</script>',
    '<style>a>b</style>',
    '<title>t</title>',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }), (soup) => {
      // htmlparser2 ends an end tag at the first `>`, even one in quotes, and keeps a tag that the page ends in.
      const html = `${soup.join('').replaceAll('</p ', '</p >')}"'>"'>`;
      const { links, text } = parse(html);
      expect({ links: links.map(({ url }) => url), text: text.replaceAll(' ', '') }).toEqual(reference(html));
    }),
    { numRuns: 3000 },
  );
});

test('any bytes give valid text with single spaces, whatever page came before', () => {
  const pieces = [
    '<',
    '>',
    '</',
    '<!--',
    '-->',
    '<a href=',
    '<img alt=',
    '<template>',
    '</template>',
    '<svg>',
    '<title>',
    '<script>',
    '<td>',
    '<xmp>',
    '"',
    '&',
    '&#',
    '&nGt;',
    ' ',
    '\0',
    'x',
    '\xc2',
    '\xa0',
    '\xe3\x80',
  ];
  const page = fc
    .array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' })
    .map((list) => Buffer.from(list.join(''), 'latin1'));
  fc.assert(
    fc.property(page, page, (html, other) => {
      const first = parseHtml(html, '', HERE);
      parseHtml(other, '', HERE);
      expect(parseHtml(html, '', HERE)).toEqual(first);
      expect(first.text).not.toMatch(/^ | {2}| $|\0/);
      for (const { anchor } of first.links) expect(first.text).toContain(anchor);
    }),
    { numRuns: 1000 },
  );
});

test.each(['<div><b>', '<title>', '<!--<script>', '<a href=x ', '&#', '<svg><template>'])(
  'a page of 200,000 times %s takes one pass',
  (piece) => {
    const { links } = parse(`<a href=first></a>${piece.includes('script') ? '<script>' : ''}${piece.repeat(200_000)}`);
    expect(links.map(({ url }) => url)).toEqual(['http://site.example/dir/first']);
  },
);

test('a page is known by its type, and without one by its start', () => {
  expect(['Text/HTML;x', 'application/xhtml+xml', 'text/plain', '', 'no-type'].map(isHtmlType)).toEqual([
    true,
    true,
    false,
    undefined,
    undefined,
  ]);
  const starts = [
    '\ufeff <!-- x --><!DOCTYPE html>',
    '<?xml version="1.0"?>\n<html>',
    '<?xml version="1.0"?><gexf>',
    'a,b',
  ];
  expect(starts.map((start) => looksLikeHtml(Buffer.from(start)))).toEqual([true, true, false, false]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isNormal } from '../../src/url/is-normal.js';
import { normalise, normaliseAny, normalisePlainUrl } from '../../src/url/normalise.js';

test.each([
  ['HTTP://Example.COM:80', 'http://example.com/'],
  ['https://user:secret@example.com.:443/A/./b/../C#top', 'https://example.com/A/C'],
  ['http://example.com:8080/%7eann/%c3%a9%2f', 'http://example.com:8080/~ann/%C3%A9%2F'],
  ['http://example.com/é x', 'http://example.com/%C3%A9%20x'],
  ['http://Bücher.example\\shelf', 'http://xn--bcher-kva.example/shelf'],
  ['http://example.com/p;jsessionid=AB12?utm_source=x&id=3&PHPSESSID=9&fbclid=z', 'http://example.com/p?id=3'],
  ['http://example.com/story?sid=1234', 'http://example.com/story?sid=1234'],
  ['http://example.com/forum?sid=0123456789abcdef0123456789abcdef', 'http://example.com/forum'],
  ['https://web.archive.org/web/20010203040506id_/http://example.com/a?b=1', 'http://example.com/a?b=1'],
  ['https://web.archive.org/web/2001/example.com/a', 'http://example.com/a'],
  ['http://archive.example/wayback/20010203040506/https:/example.com/', 'https://example.com/'],
  ['https://archive.org/details/1234/film', 'https://archive.org/details/1234/film'],
  ['https://www.google.co.uk/url?sa=t&q=http%3A%2F%2Fexample.com%2Fx%3Futm_medium%3Dy', 'http://example.com/x'],
  ['https://www.google.com/search?q=http://example.com/', 'https://www.google.com/search?q=http://example.com/'],
  ['  Zebra Crossing ', 'Zebra Crossing'],
  ['Example.com', 'Example.com'],
  ['http://not a host/', 'http://not a host/'],
])('%s becomes %s', (written, normal) => {
  expect(normalise(written)).toBe(normal);
});

const PIECES = [
  'a',
  'B',
  '.',
  '..',
  '/',
  '0',
  '-',
  '_',
  '~',
  '%41',
  '%2e',
  '?',
  '#',
  ':',
  '@',
  ' ',
  '\\',
  "'",
  '^',
  'é',
  '.com',
  'archive.org',
  '/web/2001/',
  ';jsessionid=1',
];
const urlLike = fc
  .tuple(
    fc.constantFrom('http://', 'https://', 'http://a.com/', 'http://web.', ''),
    fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }),
  )
  .map(([start, pieces]) => start + pieces.join(''));

test('the quick look never passes a name that normalising would change', () => {
  let passed = 0;
  fc.assert(
    fc.property(urlLike, (name) => {
      if (!isNormal(Buffer.from(name), Buffer.byteLength(name))) return;
      passed++;
      expect(normaliseAny(name)).toBe(name);
    }),
    { numRuns: 20_000 },
  );
  expect(passed).toBeGreaterThan(1000);
});

test('the short way for plain URLs gives what the URL parser gives', () => {
  const hosts = [
    'a.com',
    'www.google.com',
    'web.archive.org',
    'xn--a.com',
    'a.0x1',
    'a.com.',
    'a..com',
    'a.com:80',
    'a',
  ];
  const wrappers = ['url?q=http://b.com/', '20010203040506/http://b.com/', 'url?q=http%3A%2F%2Fb.com'];
  const parameters = ['?', '?', '&', '&', '=', 'utm_a', 'GCLID', '_gallery', `sid=${'a1'.repeat(8)}`, 'sid=1'];
  const piece = fc.oneof(
    fc.constantFrom(...PIECES),
    fc.constantFrom(...wrappers, ...parameters),
    fc.nat(255).map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`),
    fc.nat(127).map((code) => String.fromCharCode(code)),
  );
  const seen = { same: 0, changed: 0 };
  fc.assert(
    fc.property(fc.constantFrom(...hosts), fc.array(piece, { maxLength: 5 }), (host, pieces) => {
      const name = `https://${host}/${pieces.join('')}`;
      const short = normalisePlainUrl(name);
      if (short !== undefined) seen[short === name ? 'same' : 'changed']++;
      return short === undefined || short === normaliseAny(name);
    }),
    { numRuns: 40_000 },
  );
  expect(seen.same).toBeGreaterThan(4000);
  expect(seen.changed).toBeGreaterThan(100);
});

test('a shown URL stands for itself when it is typed back', () => {
  fc.assert(
    fc.property(urlLike, (name) => normalise(normalise(name)) === normalise(name)),
    { numRuns: 20_000 },
  );
});

import { expect, test } from 'vitest';
import { Identity } from '../../src/url/identity.js';

const identity = (rules) => new Identity({ fold: true, grain: 'page', sharedHost: [], ...rules });
const same = (rules, a, b) =>
  identity(rules)
    .key(identity(rules).nameOf(a))
    .equals(identity(rules).key(identity(rules).nameOf(b)));

test.each([
  ['http://example.com', 'https://www.example.com/index.html', true],
  ['http://example.co.uk/a/?x=1', 'http://www.example.co.uk/a/index.htm?x=1', true],
  ['http://www.com/', 'http://com/', false],
  ['http://www.gov.uk/', 'http://gov.uk/', false],
  ['http://example.com/my', 'http://example.com/myindex.html', false],
  ['http://example.com/', 'ftp://example.com/', false],
  ['http://example.com/', 'example.com/', false],
  ['7', '007', false],
])('%s and %s are one page: %s', (a, b, expected) => {
  expect(same({}, a, b)).toBe(expected);
  expect(same({ fold: false }, a, b)).toBe(false);
});

test.each([
  ['http://news.bbc.co.uk/x', 'bbc.co.uk'],
  ['http://ann.blogspot.com/2005/', 'ann.blogspot.com'],
  ['http://www.cs.uni.edu/~Ann/papers/', 'uni.edu/~ann'],
  ['http://10.1.2.3:8080/', '10.1.2.3'],
  ['blog.example.com', 'example.com'],
  ['Node.js', 'Node.js'],
  ['St._Louis', 'St._Louis'],
  ['http://www.geocities.com/Paris/1234/cats.html', 'geocities.com/Paris/1234'],
  ['http://www.geocities.com/Paris/index.html', 'geocities.com'],
])('the site of %s is %s', (name, site) => {
  expect(identity({ sharedHost: ['geocities.com/*/*'] }).site(name)).toBe(site);
});

test('grain folds typed names too', () => {
  expect(identity({ grain: 'host' }).nameOf('HTTP://www.a.example.com:81/x')).toBe('a.example.com');
  expect(identity({ grain: 'host', fold: false }).nameOf('http://www.example.com/')).toBe('www.example.com');
  expect(identity({ grain: 'domain' }).nameOf('a.b.example.co.uk')).toBe('example.co.uk');
  expect(identity({ grain: 'domain' }).nameOf('Zebra')).toBe('Zebra');
});

test('a shared host without a * is refused', () => {
  expect(() => identity({ sharedHost: ['geocities.com'] })).toThrow(
    /--shared-host geocities.com: give a host and a \*/,
  );
});

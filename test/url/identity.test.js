import { expect, test } from 'vitest';
import { Identity } from '../../src/url/identity.js';

const identity = ({ learned, ...rules }) =>
  new Identity({ fold: true, grain: 'page', sharedHost: [], ...rules }, learned);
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

test.each([
  ['ann.example/links', 'https://www.ann.example/links', true, false],
  ['WWW.Brie.example', 'http://brie.example/', true, false],
  ['//brie.example/a/../b?utm_source=x#top', 'brie.example/b', true, true],
  ['Bücher.example', 'xn--bcher-kva.example', true, true],
  ['www.brie.example', 'brie.example', true, false],
  ['brie.example/A', 'brie.example/a', false, false],
  ['Node.js', 'node.js', false, false],
  ['AC/DC', 'ac/dc', false, false],
])('%s and %s are one page among URLs: %s', (a, b, amongUrls, amongHosts) => {
  expect(same({ learned: { bareHosts: 'urls' } }, a, b)).toBe(amongUrls);
  if (!/^https?:/.test(b)) expect(same({ learned: { bareHosts: 'hosts' } }, a, b)).toBe(amongHosts);
  expect(same({}, a, b)).toBe(false);
});

test.each([
  ['*.blogs.example', 'http://www.ann.blogs.example/x', 'ann.blogs.example'],
  ['*.blogs.example', 'http://img.ann.blogs.example/x', 'ann.blogs.example'],
  ['*.blogs.example', 'http://www.blogs.example/x', 'blogs.example'],
  ['*.blogs.example', 'http://ann.myblogs.example/', 'myblogs.example'],
  ['*.blogs.*', 'http://ann.blogs.test/', 'ann.blogs.test'],
  ['home*.isp.example/user-*', 'http://home2.isp.example/user-ann/x', 'home2.isp.example/user-ann'],
  ['home*.isp.example/user-*', 'http://home2.isp.example/help/x', 'isp.example'],
  ['*/people/*', 'http://any.example/people/ann', 'any.example/people/ann'],
  ['*.bücher.example', 'http://ann.xn--bcher-kva.example/', 'ann.xn--bcher-kva.example'],
])('with %s, the site of %s is %s', (pattern, name, site) => {
  expect(identity({ sharedHost: [pattern] }).site(name)).toBe(site);
});

test('a run that recorded no platforms has none', () => {
  expect(identity({}).site('https://ann.wordpress.com/')).toBe('wordpress.com');
  expect(identity({}).site('https://github.com/ann/notes')).toBe('github.com');
});

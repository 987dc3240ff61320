// The rule alone: nothing here opens a socket or looks a name up.
import { expect, test } from 'vitest';
import { refusalAfterLookup, refusalOf } from '../../../src/features/crawl/addresses.js';

const refusal = (host) => refusalOf(new URL(`http://${host}/`));

test.each([
  ['127.0.0.1', 'loopback'],
  ['127.1', 'loopback'],
  ['2130706433', 'loopback'],
  ['0x7f.0.0.01', 'loopback'],
  ['0.0.0.0', 'unspecified'],
  ['10.255.255.255', 'private'],
  ['172.16.0.0', 'private'],
  ['172.31.255.255', 'private'],
  ['192.168.1.1:8080', 'private'],
  ['169.254.1.1', 'link-local'],
  ['100.64.0.1', 'carrier-grade-nat'],
  ['224.0.0.1', 'multicast'],
  ['255.255.255.255', 'broadcast'],
  ['192.0.2.1', 'reserved'],
  ['[::1]', 'loopback'],
  ['[::]', 'unspecified'],
  ['[::ffff:10.0.0.1]', 'private'],
  ['[64:ff9b::127.0.0.1]', 'loopback'],
  ['[2002:a00:1::]', '6to4'],
  ['[fd00::1]', 'unique-local'],
  ['[fe80::1]', 'link-local'],
  ['[4000::1]', 'reserved'],
])('%s is refused as %s', (host, kind) => {
  expect(refusal(host)).toContain(`is not a public address (${kind})`);
});

test('an IPv4-compatible address is refused', () => {
  expect(refusal('[::10.0.0.1]')).toContain('not a public address');
});

test.each(['localhost', 'LOCALHOST.', 'app.localhost', 'printer.local', 'intranet', 'db.internal', 'a.home.arpa'])(
  '%s is a local name',
  (host) => expect(refusal(host)).toContain('is a local name'),
);

test.each([
  '11.0.0.0',
  '172.15.255.255',
  '172.32.0.0',
  '[2a00::1]',
  '[64:ff9b::11.0.0.1]',
  'example.org',
  'localhost.example.org',
])('%s is public', (host) => expect(refusal(host)).toBeUndefined());

test('one address that is not public is enough to refuse a name', () => {
  const at = (...addresses) =>
    refusalAfterLookup(
      'a.example',
      addresses.map((address) => ({ address })),
    );
  expect(at('11.0.0.1', '2a00::1')).toBeUndefined();
  expect(at('11.0.0.1', '10.0.0.1')).toBe('a.example is at 10.0.0.1, which is not a public address (private)');
  expect(at('fe80::1%eth0')).toContain('link-local');
  expect(at('nonsense')).toContain('malformed');
});

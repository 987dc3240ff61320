// Common Crawl writes `www.example.com` as `com.example.www`, so that a domain's hosts sort together.
import { lazyDependency } from '../../package.js';

const tldts = lazyDependency<typeof import('tldts')>('tldts');
const DOT = 0x2e;
const RESERVED = /\.(?:example|test|invalid|localhost|local|internal|lan)$/;
/** Ordinary words such as `blog` and `shop` are top-level domains too, so the old ones and countries count for more. */
const CLASSIC = /\.(?:com|org|net|edu|gov|mil|int|[a-z]{2}|xn--[\w-]+)$/;

const reversed = (host: string): string => host.split('.').reverse().join('.');

/** How much a name looks like a host: 0 with no public suffix, up to 3 for a suffix of two labels such as co.uk. */
function plausibility(host: string): number {
  if (RESERVED.test(host)) return 2;
  const { isIcann, publicSuffix } = tldts().parse(host, { validateHostname: false });
  return isIcann ? 1 + Number(CLASSIC.test(host)) + Number(publicSuffix?.includes('.') && publicSuffix !== host) : 0;
}

/** For a table of vertices. Where both ends look like a suffix, it is the end with fewer distinct labels. */
export function areReversed(hosts: string[]): boolean {
  const [firsts, lasts] = [0, -1].map((end) => new Set(hosts.map((host) => host.split('.').at(end))).size);
  const evidence = hosts.reduce((sum, host) => sum + plausibility(reversed(host)) - plausibility(host), 0);
  return (evidence || lasts - firsts) > 0;
}

/** For a table of links, where reversed names are rare and `ann.lee` may be no host at all. */
export function areSurelyReversed(names: string[]): boolean {
  const share = (test: (name: string) => boolean) => names.filter(test).length / names.length;
  const isHost = (name: string) => !name.includes('/') && plausibility(reversed(name)) >= 2;
  return share(isHost) >= 0.8 && share((name) => plausibility(name) < 2) > 0.5;
}

/** In place: turning the whole name round, and then each label back, leaves the labels in reverse order. */
export function reverseLabels(bytes: Buffer, start: number, end: number): void {
  reverse(bytes, start, end);
  for (let at = start, label = start; at <= end; at++) {
    if (at < end && bytes[at] !== DOT) continue;
    reverse(bytes, label, at);
    label = at + 1;
  }
}

function reverse(bytes: Buffer, start: number, end: number): void {
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const byte = bytes[low];
    bytes[low] = bytes[high];
    bytes[high] = byte;
  }
}

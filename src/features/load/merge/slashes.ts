// Servers redirect between `/a` and `/a/`, but archives often lack that record, and the links to one spelling would
// then miss the page that was captured under the other. So a URL of which nothing is known is taken to redirect to
// its captured twin.
import { NONE } from '../../../core/arrays.js';
import { takesSlash } from '../../../url/identity.js';
import { MAX_SORT_KEY_BYTES } from '../names/sort-key.js';
import type { Captures } from './captures.js';
import { nextSome } from './record-table.js';
import type { Urls } from './urls.js';

const SLASH = 0x2f;

export function joinSlashTwins(urls: Urls, captures: Captures): void {
  const { capture, title, text, redirect } = captures;
  const key = Buffer.allocUnsafe(MAX_SORT_KEY_BYTES);
  for (let url = nextSome(capture, 0); url < urls.count; url = nextSome(capture, url + 1)) {
    const twin = twinOf(urls, url, key);
    if (twin === NONE || redirect[twin] !== NONE) continue;
    if (capture[twin] === NONE && title[twin] === NONE && text[twin] === NONE) redirect[twin] = url;
  }
}

/** URLs are in key order, so only the likes of `/a-1` and `/a.html` lie between `/a` and `/a/`. `key` is overwritten. */
function twinOf({ names, shown, count }: Urls, url: number, key: Buffer): number {
  const own = names.key(shown[url]);
  if (!takesSlash(own, own.length)) return NONE;
  key.set(own);
  const hasSlash = own[own.length - 1] === SLASH;
  const stem = hasSlash ? own.length - 1 : own.length;
  const step = hasSlash ? -1 : 1;
  for (let next = url + step; next >= 0 && next < count; next += step) {
    const other = names.key(shown[next]);
    if (other.length < stem || !startAlike(key, other, stem)) break;
    if (other.length === (hasSlash ? stem : stem + 1) && (hasSlash || other[stem] === SLASH)) return next;
    if (other[stem] >= SLASH) break;
  }
  return NONE;
}

/** From the end, where neighbours in key order differ. */
function startAlike(a: Buffer, b: Buffer, length: number): boolean {
  let at = length;
  while (at > 0 && a[at - 1] === b[at - 1]) at--;
  return at === 0;
}

// Servers redirect between `/a` and `/a/`, but archives often lack that record, and the links to one spelling would
// then miss the page that was captured under the other. So a URL of which nothing is known is taken to redirect to
// its captured twin.
import { NONE } from '../../../core/arrays.js';
import type { NameList } from '../../../core/names.js';
import { type Identity, KEY_BYTES, takesSlash } from '../../../url/identity.js';
import type { Captures } from './captures.js';
import type { Urls } from './urls.js';

const SLASH = 0x2f;

export function joinSlashTwins(spellings: NameList, urls: Urls, captures: Captures, identity: Identity): void {
  const { capture, title, text, redirect } = captures;
  const [key, other] = [Buffer.alloc(KEY_BYTES), Buffer.alloc(KEY_BYTES)];
  const keyOf = (url: number, into: Buffer) =>
    identity.writeKey(spellings.scratch, spellings.read(urls.shown[url]), into);

  /** URLs are in key order, so only the likes of `/a-1` and `/a.html` lie between `/a` and `/a/`. */
  function twinOf(url: number): number {
    const length = keyOf(url, key);
    if (!takesSlash(key, length)) return NONE;
    const hasSlash = key[length - 1] === SLASH;
    const stem = hasSlash ? length - 1 : length;
    const step = hasSlash ? -1 : 1;
    for (let next = url + step; next >= 0 && next < urls.count; next += step) {
      const found = keyOf(next, other);
      if (found < stem || key.compare(other, 0, stem, 0, stem) !== 0) break;
      if (found === (hasSlash ? stem : stem + 1) && (hasSlash || other[stem] === SLASH)) return next;
      if (other[stem] >= SLASH) break;
    }
    return NONE;
  }

  for (let url = 0; url < urls.count; url++) {
    const twin = capture[url] === NONE ? NONE : twinOf(url);
    if (twin === NONE || redirect[twin] !== NONE) continue;
    if (capture[twin] === NONE && title[twin] === NONE && text[twin] === NONE) redirect[twin] = url;
  }
}

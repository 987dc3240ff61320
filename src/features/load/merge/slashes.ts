// Servers redirect between `/a` and `/a/`, but archives often lack that record, and the links to one spelling would
// then miss the page that was captured under the other. So a URL of which nothing is known is taken to redirect to
// its captured twin.
import { NONE } from '../../../core/arrays.js';
import { takesSlash } from '../../../url/identity.js';
import type { Captures } from './captures.js';
import type { Urls } from './urls.js';

const SLASH = 0x2f;

export function joinSlashTwins(urls: Urls, captures: Captures): void {
  const { capture, title, text, redirect } = captures;
  const keyOf = (url: number) => urls.names.key(urls.shown[url]);

  /** URLs are in key order, so only the likes of `/a-1` and `/a.html` lie between `/a` and `/a/`. */
  function twinOf(url: number): number {
    const key = Buffer.from(keyOf(url));
    if (!takesSlash(key, key.length)) return NONE;
    const hasSlash = key.at(-1) === SLASH;
    const stem = hasSlash ? key.length - 1 : key.length;
    const step = hasSlash ? -1 : 1;
    for (let next = url + step; next >= 0 && next < urls.count; next += step) {
      const other = keyOf(next);
      if (other.length < stem || key.compare(other, 0, stem, 0, stem) !== 0) break;
      if (other.length === (hasSlash ? stem : stem + 1) && (hasSlash || other[stem] === SLASH)) return next;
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

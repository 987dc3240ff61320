// Which names are the same page, and which site a page belongs to, under the rules that a run was loaded with.
import { WebtrawlError } from '../core/errors.js';
import { MAX_NAME_BYTES } from '../core/names.js';
import { domainOf, placeOf, withoutWww } from './host.js';
import { hasBytes, webHostStart } from './is-normal.js';
import { normalise } from './normalise.js';

export interface IdentityRules {
  /** Treat `http` and `https`, `www.` and `index.html` variants as one page. */
  readonly fold: boolean;
  readonly grain: 'page' | 'host' | 'domain';
  /** Hosts whose path prefixes are separate sites, with a `*` for each path segment that names one. */
  readonly sharedHost: readonly string[];
}

const DOT = 0x2e;
const SLASH = 0x2f;
const COLON = 0x3a;
// A key's first byte keeps the kinds of names apart; a number's first byte is its length, so 9 sorts before 10.
const MAX_DIGITS = 20;
const PLAIN = MAX_DIGITS + 1;
const FOLDED = MAX_DIGITS + 2;

export const KEY_BYTES = MAX_NAME_BYTES + 64;

/** Whether this is the key of a folded URL with no query, to which a final slash may make no difference. */
export function takesSlash(key: Uint8Array, length: number): boolean {
  for (let at = 1; at < length; at++) if (key[at] === 0x3f) return false;
  return key[0] === FOLDED;
}

export class Identity {
  readonly rules: IdentityRules;
  private readonly shared: { host: string; segments: string[] }[];

  constructor(rules: IdentityRules) {
    this.rules = rules;
    this.shared = rules.sharedHost.map((pattern) => {
      const [host, ...segments] = pattern
        .replace(/^\w+:\/\//, '')
        .replace(/\/$/, '')
        .split('/');
      if (host === '' || !segments.includes('*')) {
        throw new WebtrawlError(
          'usage',
          `--shared-host ${pattern}: give a host and a * for each path segment that names a site, as in geocities.com/*/*`,
        );
      }
      return { host: withoutWww(host.toLowerCase()), segments };
    });
  }

  /** The page that a typed or listed name stands for, as it would be shown. */
  nameOf(typed: string): string {
    return this.atGrain(normalise(typed));
  }

  /** The host or domain that a normalised name is folded into; at page grain, the name itself. */
  atGrain(name: string): string {
    const place = this.rules.grain === 'page' ? undefined : placeOf(name);
    if (!place) return name;
    const host = this.rules.fold ? withoutWww(place.host) : place.host;
    return this.sharedArea(place.host, place.path) ?? (this.rules.grain === 'host' ? host : domainOf(place.host));
  }

  /** Names are the same page exactly when their keys are equal, and pages are numbered in key order. */
  key(name: string | Buffer): Buffer {
    const bytes = typeof name === 'string' ? Buffer.from(name) : name;
    const key = Buffer.allocUnsafe(bytes.length + 1);
    return key.subarray(0, this.writeKey(bytes, bytes.length, key));
  }

  /** Writes the key of the normalised name in `name[0, length)`, and returns the key's length. */
  writeKey(name: Buffer, length: number, key: Uint8Array): number {
    let from = this.rules.fold ? webHostStart(name, length) : 0;
    let to = 1;
    if (from === 0) {
      let digits = 0;
      while (digits < length && name[digits] >= 0x30 && name[digits] <= 0x39) digits++;
      key[0] = digits === length && length > 0 && length <= MAX_DIGITS ? length : PLAIN;
    } else {
      key[0] = FOLDED;
      if (hasFoldableWww(name, from, length)) from += 4;
      while (from < length && name[from] !== 0x3f) key[to++] = name[from++];
      if (key[to - 1] === 0x6c && hasBytes(key, to - 11, '/index.html')) to -= 10;
      else if (key[to - 1] === 0x6d && hasBytes(key, to - 10, '/index.htm')) to -= 9;
    }
    while (from < length) key[to++] = name[from++];
    return to;
  }

  /** Who controls the page: a shared host's area, a `/~user` area, a registrable domain, or else the name itself. */
  site(name: string): string {
    const place = placeOf(name);
    if (!place) return name;
    const user = /^\/~[^/?]+/.exec(place.path)?.[0].toLowerCase() ?? '';
    return this.sharedArea(place.host, place.path) ?? domainOf(place.host) + user;
  }

  /** Whether more than the host and a `/~user` prefix can decide a page's site. */
  get hasSharedHosts(): boolean {
    return this.shared.length > 0;
  }

  private sharedArea(host: string, path: string): string | undefined {
    for (const rule of this.shared) {
      if (withoutWww(host) !== rule.host) continue;
      const parts = path.split('?')[0].split('/').slice(1);
      const area = parts.slice(0, rule.segments.length);
      const endsInFile = parts.length === area.length && /\.(html?|php|aspx?)$/i.test(area.at(-1) ?? '');
      const fits = rule.segments.every((segment, k) => (segment === '*' ? area[k] : segment === area[k]));
      if (fits && !endsInFile) return `${rule.host}/${area.join('/')}`;
    }
    return undefined;
  }
}

function hasFoldableWww(name: Buffer, start: number, length: number): boolean {
  if (start + 4 > length || !hasBytes(name, start, 'www.')) return false;
  let end = start + 4;
  let lastDot = 0;
  for (; end < length && name[end] !== SLASH && name[end] !== COLON; end++) if (name[end] === DOT) lastDot = end;
  if (lastDot === 0) return false;
  // Only under a country's two letters need the suffix list be asked.
  return end - lastDot !== 3 || withoutWww(name.toString('latin1', start, end)).length < end - start;
}

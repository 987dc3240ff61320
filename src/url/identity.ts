// Which names are the same page, and which site a page belongs to, under the rules that a run was loaded with.
import { MAX_NAME_BYTES } from '../core/names.js';
import { type BareHosts, writeAsUrl } from './bare-host.js';
import { asciiHost, domainOf, type Place, placeOf, withoutWww } from './host.js';
import { HostSites } from './host-sites.js';
import { hasBytes, webHostStart } from './is-normal.js';
import { isUrl, normalise } from './normalise.js';
import { matchOf, SitePattern, SitePatterns } from './site-pattern.js';

export type Grain = 'page' | 'host' | 'domain';

export interface IdentityRules {
  /** Treat `http` and `https`, `www.` and `index.html` variants as one page. */
  readonly fold: boolean;
  readonly grain: Grain;
  /** The user's site patterns (see site-pattern.ts). */
  readonly sharedHost: readonly string[];
  /** Whether a load takes the accounts of listed and recognised platforms for sites. Only `false` turns it off. */
  readonly platforms?: boolean;
}

export interface PlatformPattern {
  readonly pattern: string;
  readonly listed: boolean;
}

/** What a load learned from the snapshot's names. A run of format 1 has none of it. */
export interface LearnedIdentity {
  readonly bareHosts?: BareHosts;
  /** `host` if no name has a path, and `domain` if next to none has a subdomain either. */
  readonly nameGrain?: Grain;
  readonly platforms?: readonly PlatformPattern[];
}

const DOT = 0x2e;
const SLASH = 0x2f;
const COLON = 0x3a;
// A key's first byte keeps the kinds of names apart; a number's first byte is its length, so 9 sorts before 10.
const MAX_DIGITS = 20;
const PLAIN = MAX_DIGITS + 1;
const FOLDED = MAX_DIGITS + 2;

export const KEY_BYTES = MAX_NAME_BYTES + 64;
const keyScratch = Buffer.alloc(KEY_BYTES);
const urlScratch = Buffer.alloc(MAX_NAME_BYTES);

/** Whether this is the key of a folded URL with no query, to which a final slash may make no difference. */
export function takesSlash(key: Uint8Array, length: number): boolean {
  for (let at = 1; at < length; at++) if (key[at] === 0x3f) return false;
  return key[0] === FOLDED;
}

export class Identity {
  readonly rules: IdentityRules;
  private readonly bareHosts: BareHosts;
  private readonly nameGrain: Grain | undefined;
  private readonly shared: SitePatterns;
  private readonly listed: SitePatterns;
  private readonly recognised: SitePatterns;

  constructor(rules: IdentityRules, learned: LearnedIdentity = {}) {
    this.rules = rules;
    this.bareHosts = learned.bareHosts ?? 'text';
    this.nameGrain = learned.nameGrain;
    this.shared = new SitePatterns(rules.sharedHost.map((pattern) => new SitePattern(pattern)));
    [this.listed, this.recognised] = [true, false].map((wanted) => {
      const platforms = (learned.platforms ?? []).filter(({ listed }) => listed === wanted);
      return new SitePatterns(platforms.map(({ pattern }) => new SitePattern(pattern, { foldsCase: true })));
    });
  }

  /** The identity of a stored run, from its load's settings and summary. */
  static ofRun(settings: IdentityRules, summary: LearnedIdentity): Identity {
    return new Identity(settings, summary);
  }

  withPlatforms(platforms: LearnedIdentity['platforms']): Identity {
    return new Identity(this.rules, { bareHosts: this.bareHosts, nameGrain: this.nameGrain, platforms });
  }

  /** The page that a typed or listed name stands for, as it would be shown. */
  nameOf(typed: string): string {
    return this.atGrain(normalise(typed));
  }

  /** The names to try, in order, for a typed or listed one. In a graph of hosts, a URL stands for its host. */
  *spellingsOf(typed: string): Generator<string> {
    const name = typed.trim();
    yield name;
    if (!isUrl(name) && name.includes('.')) yield `http://${name}`;
    const place = this.nameGrain === 'page' ? undefined : this.place(normalise(name));
    if (!place) return;
    const host = withoutWww(place.host);
    for (const other of new Set([
      place.host,
      host,
      `www.${host}`,
      this.nameGrain === 'domain' ? domainOf(host) : host,
    ])) {
      yield other;
      // A run that does not know its names' grain keeps hosts apart from URLs, so only a bare host is safe to try.
      if (this.nameGrain) yield `http://${other}/`;
    }
  }

  /** The host or domain that a normalised name is folded into; at page grain, the name itself. */
  atGrain(name: string): string {
    const place = this.rules.grain === 'page' ? undefined : this.place(name);
    if (!place) return name;
    const bare = withoutWww(place.host);
    const area = matchOf(this.shared.ofHost(bare), bare, place.path);
    if (this.rules.grain === 'domain') return area?.site ?? domainOf(place.host);
    if (area?.pattern.readsPath) return area.site;
    return this.rules.fold ? bare : place.host;
  }

  /** Names are the same page exactly when their keys are equal, and pages are numbered in key order. */
  key(name: string | Buffer): Buffer {
    const bytes = typeof name === 'string' ? Buffer.from(name) : name;
    const key = bytes.length < KEY_BYTES ? keyScratch : Buffer.allocUnsafe(bytes.length + KEY_BYTES);
    return Buffer.from(key.subarray(0, this.writeKey(bytes, bytes.length, key)));
  }

  /** Writes the key of the normalised name in `name[0, length)`, and returns its length, which can pass the name's. */
  writeKey(name: Buffer, length: number, key: Uint8Array): number {
    const hostStart = this.rules.fold ? webHostStart(name, length) : 0;
    if (hostStart > 0) return writeUrlKey(name, hostStart, length, key);
    let digits = 0;
    while (digits < length && name[digits] >= 0x30 && name[digits] <= 0x39) digits++;
    if (digits === length && length > 0 && length <= MAX_DIGITS) return writePlainKey(length, name, length, key);
    const urlLength = this.rules.fold && this.bareHosts !== 'text' ? writeAsUrl(name, length, urlScratch) : 0;
    if (urlLength === 0) return writePlainKey(PLAIN, name, length, key);
    if (this.bareHosts === 'urls') return writeUrlKey(urlScratch, 0, urlLength, key);
    return writePlainKey(PLAIN, urlScratch, urlLength - (urlScratch[urlLength - 1] === SLASH ? 1 : 0), key);
  }

  /** Who controls the page: an account on a platform, a `/~user` area, a registrable domain, or else the name itself. */
  site(name: string): string {
    const place = this.place(name);
    return place ? this.sitesOfHost(place.host).at(place.path).site : name;
  }

  /** The host and path of a normalised name. */
  place(name: string): Place | undefined {
    if (this.bareHosts === 'text') return placeOf(name);
    const place = placeOf(name.startsWith('//') ? name.slice(2) : name);
    return place && { host: asciiHost(place.host), path: place.path };
  }

  /** The site rules of one host. The user's patterns for it replace the platforms'. */
  sitesOfHost(host: string): HostSites {
    const bare = withoutWww(host);
    const shared = this.shared.ofHost(bare);
    if (shared.length > 0) return new HostSites(host, bare, shared, []);
    return new HostSites(host, bare, this.listed.ofHost(bare), this.recognised.ofHost(bare));
  }
}

function writePlainKey(kind: number, name: Uint8Array, length: number, key: Uint8Array): number {
  key[0] = kind;
  for (let at = 0; at < length; at++) key[at + 1] = name[at];
  return length + 1;
}

function writeUrlKey(name: Buffer, hostStart: number, length: number, key: Uint8Array): number {
  let from = hasFoldableWww(name, hostStart, length) ? hostStart + 4 : hostStart;
  let to = 1;
  key[0] = FOLDED;
  while (from < length && name[from] !== 0x3f) key[to++] = name[from++];
  if (key[to - 1] === 0x6c && hasBytes(key, to - 11, '/index.html')) to -= 10;
  else if (key[to - 1] === 0x6d && hasBytes(key, to - 10, '/index.htm')) to -= 9;
  while (from < length) key[to++] = name[from++];
  return to;
}

/** A host's pages mostly come together. */
const lastAsked = { host: '', isFoldable: false };

/** Whether the host at `name[start]` begins with a `www.` that `withoutWww` would take off. */
export function hasFoldableWww(name: Buffer, start: number, length: number): boolean {
  if (start + 4 > length || !hasBytes(name, start, 'www.')) return false;
  let end = start + 4;
  let lastDot = 0;
  for (; end < length && name[end] !== SLASH && name[end] !== COLON; end++) if (name[end] === DOT) lastDot = end;
  if (lastDot === 0) return false;
  // Only under a country's two letters need the suffix list be asked.
  if (end - lastDot !== 3) return true;
  let same = end - start === lastAsked.host.length ? 0 : -1;
  while (same >= 0 && same < end - start && name[start + same] === lastAsked.host.charCodeAt(same)) same++;
  if (same !== end - start) {
    lastAsked.host = name.toString('latin1', start, end);
    lastAsked.isFoldable = withoutWww(lastAsked.host).length < end - start;
  }
  return lastAsked.isFoldable;
}

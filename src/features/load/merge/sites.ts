// A site number for each page, and the platforms among the sites. Pages come in key order, so a host's pages follow
// each other, and the suffix list and the site patterns are asked once for each host, not for each page.
import { NONE, sharedUint32 } from '../../../core/arrays.js';
import type { HostSites } from '../../../url/host-sites.js';
import { type Grain, hasFoldableWww, type Identity, KEY_BYTES } from '../../../url/identity.js';
import { webHostStart } from '../../../url/is-normal.js';
import { LISTED_PLATFORMS } from '../../../url/platform-list.js';
import { HashedNumbers } from './hashed-numbers.js';
import { type PageSource, PlatformCandidates } from './unlisted-platforms.js';

const DOT = 0x2e;
const SLASH = 0x2f;
const TILDE = 0x7e;
const AT = 0x40;
/** The run's manifest holds them, so only the largest are kept. */
const MAX_UNLISTED = 2000;
/** Published domain graphs hold a few hosts by mistake. */
const STRAY_SUBDOMAINS = 0.01;

export interface Platform {
  /** As `--shared-host` takes it. */
  readonly pattern: string;
  readonly sites: number;
  /** Whether it is on the built-in list. If not, it was recognised from the snapshot. */
  readonly listed: boolean;
}

export interface SiteSource extends PageSource {
  readonly pages: number;
  /** Visits all pages' names in page order. */
  eachName(visit: (name: Buffer, length: number) => void): void;
}

export interface Sites {
  readonly siteOf: Uint32Array;
  readonly sites: number;
  /** The platforms that the snapshot has pages on, in the order in which their patterns are tried. */
  readonly platforms: Platform[];
  readonly nameGrain: Grain;
}

export function findSites(source: SiteSource, identity: Identity): Sites {
  const usesPlatforms = identity.rules.platforms !== false;
  const listed = usesPlatforms ? LISTED_PLATFORMS.map((pattern) => ({ pattern, listed: true })) : [];
  const numbering = new SiteNumbering(source.pages, identity.withPlatforms(listed));
  source.eachName((name, length) => numbering.add(name, length));
  numbering.endHost();
  const found = (
    usesPlatforms ? numbering.candidates.platforms(source, identity, numbering.siteOf, numbering.sites) : []
  )
    .sort((a, b) => b.areas - a.areas)
    .slice(0, MAX_UNLISTED);
  const unlisted = [...new Set(found.map(({ pattern }) => pattern))]
    .filter((pattern) => !LISTED_PLATFORMS.includes(pattern))
    .map((pattern) => ({ pattern, listed: false }));
  if (unlisted.length > 0)
    numbering.split(
      found.map(({ site }) => site),
      source,
      identity.withPlatforms([...listed, ...unlisted]),
    );
  const { siteOf, sites, sitesOfPattern, nameGrain } = numbering;
  const platforms = [...listed, ...unlisted].flatMap(({ pattern, listed }) => {
    const sites = sitesOfPattern.get(pattern);
    return sites === undefined ? [] : [{ pattern, sites, listed }];
  });
  return { siteOf, sites, platforms, nameGrain };
}

class SiteNumbering {
  readonly siteOf: Uint32Array;
  sites = 0;
  readonly sitesOfPattern = new Map<string, number>();
  readonly candidates = new PlatformCandidates();
  private page = 0;
  private readonly identity: Identity;
  private readonly siteNumbers = new HashedNumbers();
  private readonly counts = { hosts: 0, subdomains: 0, paths: 0 };
  /** The current host, as written in its first page's name. */
  private readonly hostBytes = new Uint8Array(KEY_BYTES);
  private hostLength = 0;
  private host: HostSites | undefined;
  private hostReadsPath = false;
  /** The site of the current host's ordinary pages, and the first of those; -1 until there is one. */
  private hostSite = -1;
  private hostStart = -1;
  private isOnPlatform = false;

  constructor(pages: number, identity: Identity) {
    this.siteOf = sharedUint32(pages);
    this.identity = identity;
  }

  get nameGrain(): Grain {
    const { hosts, subdomains, paths } = this.counts;
    if (paths > 0 || hosts === 0) return 'page';
    return subdomains > STRAY_SUBDOMAINS * hosts ? 'host' : 'domain';
  }

  /** Takes the next page's name. */
  add(name: Buffer, length: number): void {
    this.siteOf[this.page] = this.siteOfNext(name, length);
    this.page++;
  }

  endHost(): void {
    const { host } = this;
    if (!host) return;
    this.counts.hosts++;
    if (host.host !== host.domain) {
      this.counts.subdomains++;
      if (this.hostStart >= 0 && !this.isOnPlatform) this.candidates.addSubdomain(this.hostStart, this.page);
    }
    this.candidates.endHost();
    this.host = undefined;
  }

  /** Finds the sites of these sites' pages again, by `identity`, and renumbers all in the order of their first pages. */
  split(sites: number[], source: PageSource, identity: Identity): void {
    const { siteOf } = this;
    const isSplit = new Uint8Array(this.sites);
    for (const site of sites) isSplit[site] = 1;
    let last: { name: string; host: HostSites } | undefined;
    for (let page = 0; page < siteOf.length; page++) {
      const place = isSplit[siteOf[page]] ? identity.place(source.url(page)) : undefined;
      if (!place) continue;
      if (last?.name !== place.host) last = { name: place.host, host: identity.sitesOfHost(place.host) };
      siteOf[page] = this.siteAt(last.host, place.path);
    }
    const renumbered = new Uint32Array(this.sites).fill(NONE);
    this.sites = 0;
    for (let page = 0; page < siteOf.length; page++) {
      if (renumbered[siteOf[page]] === NONE) renumbered[siteOf[page]] = this.sites++;
      siteOf[page] = renumbered[siteOf[page]];
    }
  }

  private siteOfNext(name: Buffer, length: number): number {
    const { hostBytes } = this;
    let start = webHostStart(name, length);
    if (hasFoldableWww(name, start, length)) start += 4;
    let path = start;
    while (path < length && name[path] !== SLASH && name[path] === hostBytes[path - start]) path++;
    if (!this.host || path - start !== this.hostLength || (path < length && name[path] !== SLASH)) {
      this.endHost();
      if (start === 0 && !hasDotOrSlash(name, length)) return this.sites++;
      const text = name.toString('utf8', 0, length);
      const place = this.identity.place(text);
      if (!place) return this.numberOf(text);
      for (; path < length && name[path] !== SLASH; path++) hostBytes[path - start] = name[path];
      this.hostLength = path - start;
      this.host = this.identity.sitesOfHost(place.host);
      this.hostReadsPath = this.host.readsPath;
      this.hostSite = this.hostStart = -1;
      // Other schemes, such as ftp, are too rare to be worth reading as bytes.
      if (path < length && name[path + 1] === SLASH && start === 0) {
        const site = this.siteAt(this.host, place.path);
        this.counts.paths += Number(place.path.length > 1);
        this.endHost();
        return site;
      }
    }
    const hasPath = path + 1 < length;
    if (hasPath) this.counts.paths++;
    if (hasPath && (this.hostReadsPath || name[path + 1] === TILDE || name[path + 1] === AT)) {
      return this.siteAt(this.host, name.toString('utf8', path, length));
    }
    if (this.hostSite < 0) {
      this.hostSite = this.siteAt(this.host, '');
      this.hostStart = this.page;
    }
    if (hasPath && !this.isOnPlatform) this.candidates.addPage(this.page, name, path, length);
    return this.hostSite;
  }

  private siteAt(host: HostSites, path: string): number {
    const { site, pattern } = host.at(path);
    const before = this.sites;
    const number = this.numberOf(site);
    if (path === '') this.isOnPlatform = pattern !== undefined;
    if (pattern)
      this.sitesOfPattern.set(pattern.text, (this.sitesOfPattern.get(pattern.text) ?? 0) + this.sites - before);
    return number;
  }

  private numberOf(site: string): number {
    const number = this.siteNumbers.intern(site, this.sites);
    if (number === this.sites) this.sites++;
    return number;
  }
}

function hasDotOrSlash(name: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (name[at] === DOT || name[at] === SLASH) return true;
  return false;
}

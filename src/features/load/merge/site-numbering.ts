// Numbers the sites of a range of pages. Pages come in key order, so a host's pages follow each other, and the suffix
// list and the site patterns are asked once for each host, not for each page.
import type { HostSites } from '../../../url/host-sites.js';
import { hasFoldableWww, type Identity, KEY_BYTES } from '../../../url/identity.js';
import { webHostStart } from '../../../url/is-normal.js';
import type { ChosenNames } from '../names/page-names.js';
import { type ListedSites, SiteTable } from './site-table.js';
import { type ListedCandidates, PlatformCandidates } from './unlisted-platforms.js';

const DOT = 0x2e;
const SLASH = 0x2f;
const TILDE = 0x7e;
const AT = 0x40;

/** Hosts, those of them that are subdomains, and pages whose names have a path. */
export type HostCounts = Record<'hosts' | 'subdomains' | 'paths', number>;

export interface RangeSites {
  /** `siteOf` starts with this page, and has places in `sites`. */
  readonly first: number;
  readonly siteOf: Uint32Array;
  readonly sites: ListedSites;
  readonly candidates: ListedCandidates;
  readonly counts: HostCounts;
}

/** Takes all pages of the hosts whose first pages are in `[from, to)`. */
export function numberRange(names: ChosenNames, from: number, to: number, identity: Identity): RangeSites {
  const first = from === 0 ? 0 : nextHost(names, from, to);
  const end = first < to ? nextHost(names, to, names.count) : first;
  const numbering = new SiteNumbering(first, identity);
  const siteOf = new Uint32Array(end - first);
  for (let page = first; page < end; page++) siteOf[page - first] = numbering.add(names.reader.name, names.read(page));
  numbering.endHost();
  const { table, candidates, counts } = numbering;
  return { first, siteOf, sites: table.list(), candidates: candidates.list(), counts };
}

function hostStartOf(name: Buffer, length: number): number {
  const start = webHostStart(name, length);
  return hasFoldableWww(name, start, length) ? start + 4 : start;
}

/** The first page of `[from, to)` with another host than the page before; or `to`. */
function nextHost(names: ChosenNames, from: number, to: number): number {
  const { name } = names.reader;
  const hostOf = (page: number) => {
    const length = names.read(page);
    const start = hostStartOf(name, length);
    let end = start;
    while (end < length && name[end] !== SLASH) end++;
    return name.toString('latin1', start, end);
  };
  const host = hostOf(from - 1);
  let page = from;
  while (page < to && hostOf(page) === host) page++;
  return page;
}

class SiteNumbering {
  readonly table = new SiteTable();
  readonly candidates = new PlatformCandidates();
  readonly counts: HostCounts = { hosts: 0, subdomains: 0, paths: 0 };
  private page: number;
  private readonly identity: Identity;
  /** The current host, as written in its first page's name. */
  private readonly hostBytes = new Uint8Array(KEY_BYTES);
  private hostLength = 0;
  private host: HostSites | undefined;
  private hostReadsPath = false;
  /** The site of the current host's ordinary pages, and the first of those; -1 until there is one. */
  private hostSite = -1;
  private hostStart = -1;
  private isOnPlatform = false;

  constructor(first: number, identity: Identity) {
    this.page = first;
    this.identity = identity;
  }

  /** Takes the next page's name, and returns its site. */
  add(name: Buffer, length: number): number {
    const site = this.siteOfNext(name, length);
    this.page++;
    return site;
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

  private siteOfNext(name: Buffer, length: number): number {
    const { hostBytes } = this;
    const start = hostStartOf(name, length);
    let path = start;
    while (path < length && name[path] !== SLASH && name[path] === hostBytes[path - start]) path++;
    if (!this.host || path - start !== this.hostLength || (path < length && name[path] !== SLASH)) {
      this.endHost();
      if (start === 0 && !hasDotOrSlash(name, length)) return this.table.addUnnamed();
      const text = name.toString('utf8', 0, length);
      const place = this.identity.place(text);
      if (!place) return this.table.intern(text);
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
    if (path === '') this.isOnPlatform = pattern !== undefined;
    return this.table.intern(site, pattern?.text);
  }
}

function hasDotOrSlash(name: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (name[at] === DOT || name[at] === SLASH) return true;
  return false;
}

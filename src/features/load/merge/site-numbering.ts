// Numbers the sites of a range of pages. Pages come in key order, so a host's pages follow each other, and the suffix
// list and the site patterns are asked once for each host, not for each page.
import { join } from 'node:path';
import type { StoredRun } from '../../../store/run.js';
import type { HostSites } from '../../../url/host-sites.js';
import { hasFoldableWww, type Identity, KEY_BYTES } from '../../../url/identity.js';
import { webHostStart } from '../../../url/is-normal.js';
import { ChosenNames, pageRunsOf } from '../names/page-names.js';
import { type ListedSites, SiteTable } from './site-table.js';
import { type ListedCandidates, PlatformCandidates } from './unlisted-platforms.js';

const DOT = 0x2e;
const SLASH = 0x2f;
const TILDE = 0x7e;
const AT = 0x40;
/** A range has this many pages, or more where that would make too many tasks. */
const RANGE_PAGES = 1 << 16;
const MOST_RANGES = 1024;
export const SITES_STEP = 'finding sites';

/** Hosts, those of them that are subdomains, and pages whose names have a path. */
export type HostCounts = Record<'hosts' | 'subdomains' | 'paths', number>;

export interface SpanSites {
  /** For each page, a place in `sites`. */
  readonly siteOf: Uint32Array;
  readonly sites: ListedSites;
}

export interface RangeSites extends SpanSites {
  /** `siteOf` starts with this page. */
  readonly first: number;
  readonly candidates: ListedCandidates;
  readonly counts: HostCounts;
}

export const rangePages = (pages: number): number =>
  Math.ceil(Math.max(Number(process.env.WEBTRAWL_PARTITION_SIZE) || RANGE_PAGES, pages / MOST_RANGES));

export function namesIn(run: StoredRun, result: string): ChosenNames {
  const file = run.open(join(result, 'pages.bin'));
  return new ChosenNames(run, file, pageRunsOf(file));
}

/** Takes all pages of the hosts whose first pages are in `[from, to)`. */
export function numberRange(names: ChosenNames, from: number, to: number, identity: Identity): RangeSites {
  const first = from === 0 ? 0 : nextHost(names, from, to);
  const end = first < to ? nextHost(names, to, names.count) : first;
  const numbering = new SiteNumbering(identity);
  const siteOf = new Uint32Array(end - first);
  numbering.addAll(names, first, siteOf);
  const { table, candidates, counts } = numbering;
  return { first, siteOf, sites: table.list(), candidates: candidates.list(), counts };
}

/** `spans` has `start, end` for each span of pages. */
export function numberSpans(names: ChosenNames, spans: number[], identity: Identity): SpanSites {
  const numbering = new SiteNumbering(identity);
  const siteOf = new Uint32Array(spans.reduce((sum, page, k) => (k % 2 === 0 ? sum - page : sum + page), 0));
  for (let k = 0, at = 0; k < spans.length; at += spans[k + 1] - spans[k], k += 2)
    numbering.addAll(names, spans[k], siteOf.subarray(at, at + spans[k + 1] - spans[k]));
  return { siteOf, sites: numbering.table.list() };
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
  private page = 0;
  private readonly identity: Identity;
  /** The current host, as written in its first page's name. */
  private readonly hostBytes = new Uint8Array(KEY_BYTES);
  private hostLength = 0;
  private host: HostSites | undefined = undefined;
  private hostReadsPath = false;
  /** In the name of the page before. */
  private pathStart = 0;
  /** The site of the current host's ordinary pages, and the first of those; -1 until there is one. */
  private hostSite = -1;
  private hostStart = -1;
  private isOnPlatform = false;

  constructor(identity: Identity) {
    this.identity = identity;
  }

  /** Fills `siteOf` for the pages from `first` on. */
  addAll(names: ChosenNames, first: number, siteOf: Uint32Array): void {
    this.page = first;
    this.addPages(names, siteOf);
    this.endHost();
  }

  /** Nothing follows the loop: V8 compiles it before that has run, and would then deoptimise at every call. */
  private addPages(names: ChosenNames, siteOf: Uint32Array): void {
    const { reader } = names;
    for (let k = 0; k < siteOf.length; k++, this.page++) {
      const length = names.read(this.page);
      const isOnHost = this.host !== undefined && reader.keptBytes > this.pathStart;
      siteOf[k] = isOnHost ? this.siteOnHost(reader.name, length) : this.siteOfNext(reader.name, length);
    }
  }

  private endHost(): void {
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
    this.pathStart = path;
    return this.siteOnHost(name, length);
  }

  /** For a page of the current host. */
  private siteOnHost(name: Buffer, length: number): number {
    const path = this.pathStart;
    const host = this.host as HostSites;
    const hasPath = path + 1 < length;
    if (hasPath) this.counts.paths++;
    if (hasPath && (this.hostReadsPath || name[path + 1] === TILDE || name[path + 1] === AT)) {
      return this.siteAt(host, name.toString('utf8', path, length));
    }
    if (this.hostSite < 0) {
      this.hostSite = this.siteAt(host, '');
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

// Finds platforms that are on no list. While sites are numbered, this notes each site's subdomains and each host's
// folders as ranges of pages; those with many are then sampled, and judged by url/platform-evidence.ts.
import { Uint32List } from '../../../core/arrays.js';
import { domainOf, withoutWww } from '../../../url/host.js';
import type { Identity } from '../../../url/identity.js';
import {
  ACCOUNT_PARENTS,
  hasEvidence,
  isInstitution,
  isPartName,
  isPlatform,
  MIN_ACCOUNTS,
} from '../../../url/platform-evidence.js';

const SLASH = 0x2f;
const QUERY = 0x3f;
const TILDE = 0x7e;
const AT = 0x40;
const LONGEST_PARENT = Math.max(...[...ACCOUNT_PARENTS].map((name) => name.length));
const LONGEST_FOLDER = 64;
// These bound the work for one site, whatever its size.
const SAMPLED_AREAS = 64;
const PROBED_AREAS = 4096;
const PAGES_TRIED = 32;
const PAGES_READ = 4;
const LINKS_READ = 256;

export interface PageSource {
  url(page: number): string;
  /** A page's out-links. */
  row(page: number): Uint32Array;
}

export interface FoundPlatform {
  readonly pattern: string;
  /** The site that it splits. */
  readonly site: number;
  readonly areas: number;
}

/** The pages `[start, end)`. */
type Range = [start: number, end: number];

export type ListedCandidates = Record<'subdomains' | 'folders' | 'folderEnds', Uint32Array>;

export class PlatformCandidates {
  /** Start and end of each subdomain's pages. */
  private readonly subdomains = new Uint32List();
  /** Start and end of each folder's pages, for hosts with many folders and for the current host. */
  private readonly folders = new Uint32List();
  /** Where each such host's entries in `folders` end. */
  private readonly folderEnds = new Uint32List();
  private hostFolders = 0;
  private readonly folder = new Uint8Array(LONGEST_FOLDER);
  private folderLength = 0;

  addSubdomain(start: number, end: number): void {
    this.subdomains.push(start);
    this.subdomains.push(end);
  }

  /** Takes a page of the current host, whose path is `name[path, length)`. A folder counts if it has a page below it. */
  addPage(page: number, name: Buffer, path: number, length: number): void {
    const { folder, folderLength, folders } = this;
    let same = 0;
    while (same < folderLength && name[path + same] === folder[same]) same++;
    if (same > 0 && same === folderLength && path + same <= length) {
      folders.array[folders.length - 1] = page + 1;
      return;
    }
    let end = segmentEnd(name, path + 1, length);
    const mayBeParent = end < length && end - path <= LONGEST_PARENT + 1;
    if (mayBeParent && isParent(name, path + 1, end)) end = segmentEnd(name, end + 1, length);
    if (end + 1 >= length || end - path >= LONGEST_FOLDER || name[path + 1] === TILDE || name[path + 1] === AT) return;
    this.folderLength = end + 1 - path;
    for (let k = 0; k < this.folderLength; k++) folder[k] = name[path + k];
    folders.push(page);
    folders.push(page + 1);
  }

  endHost(): void {
    if (this.folders.length - this.hostFolders >= 2 * MIN_ACCOUNTS) {
      this.hostFolders = this.folders.length;
      this.folderEnds.push(this.hostFolders);
    }
    this.folders.length = this.hostFolders;
    this.folderLength = 0;
  }

  /** Call it between hosts. */
  list(): ListedCandidates {
    const [subdomains, folders, folderEnds] = [this.subdomains, this.folders, this.folderEnds].map((list) =>
      list.view().slice(),
    );
    return { subdomains, folders, folderEnds };
  }

  /** Takes those of later hosts. */
  addAll({ subdomains, folders, folderEnds }: ListedCandidates): void {
    for (const end of folderEnds) this.folderEnds.push(this.folders.length + end);
    this.folders.append(folders);
    this.subdomains.append(subdomains);
    this.hostFolders = this.folders.length;
  }

  platforms(source: PageSource, identity: Identity, siteOf: Uint32Array, sites: number): FoundPlatform[] {
    const found: FoundPlatform[] = [];
    const judge = (kind: 'subdomains' | 'folders', count: number, rangeOf: (k: number) => Range) => {
      const sample = sampleOf(count, rangeOf, source);
      const pattern = patternOf(kind, count, sample, source, identity, siteOf);
      if (pattern) found.push({ pattern, site: siteOf[sample[0][0]], areas: count });
    };
    const rangeIn = ({ array }: Uint32List, at: number): Range => [array[at], array[at + 1]];

    for (let host = 0, first = 0; host < this.folderEnds.length; first = this.folderEnds.array[host++]) {
      judge('folders', (this.folderEnds.array[host] - first) / 2, (k) => rangeIn(this.folders, first + 2 * k));
    }
    const { subdomains } = this;
    if (subdomains.length < 2 * MIN_ACCOUNTS) return found;
    // A counting sort of the subdomains by site.
    const ends = new Uint32Array(sites + 1);
    const places = new Uint32Array(subdomains.length / 2);
    for (let at = 0; at < subdomains.length; at += 2) ends[siteOf[subdomains.array[at]] + 1]++;
    for (let site = 0; site < sites; site++) ends[site + 1] += ends[site];
    for (let at = 0; at < subdomains.length; at += 2) places[ends[siteOf[subdomains.array[at]]]++] = at;
    for (let site = 0, first = 0; site < sites; first = ends[site++]) {
      const count = ends[site] - first;
      if (count >= MIN_ACCOUNTS) judge('subdomains', count, (k) => rangeIn(subdomains, places[first + k]));
    }
    return found;
  }
}

/** Evenly spaced areas. Of a site that is mostly only linked to, the areas that have links, if there are enough. */
function sampleOf(count: number, rangeOf: (k: number) => Range, source: PageSource): Range[] {
  const spaced = (size: number, of: number) =>
    Array.from({ length: Math.min(of, size) }, (_, k) => Math.floor((k * of) / Math.min(of, size)));
  const hasLinks = ([start, end]: Range) => source.row(start).length + source.row(end - 1).length > 0;
  const sample = spaced(SAMPLED_AREAS, count).map(rangeOf);
  if (count <= SAMPLED_AREAS || sample.filter(hasLinks).length >= MIN_ACCOUNTS) return sample;
  const linking = spaced(PROBED_AREAS, count).map(rangeOf).filter(hasLinks);
  return linking.length < MIN_ACCOUNTS ? sample : spaced(SAMPLED_AREAS, linking.length).map((k) => linking[k]);
}

/** Where the slash after a path segment is, or `length` if there is none before the query. */
function segmentEnd(name: Buffer, start: number, length: number): number {
  let end = start;
  while (end < length && name[end] !== SLASH && name[end] !== QUERY) end++;
  return end < length && name[end] === SLASH ? end : length;
}

function codeOf(bytes: Uint8Array, start: number, end: number): number {
  let code = 0;
  for (let at = start; at < end; at++) code = (Math.imul(code, 31) + bytes[at]) & 0x3fffffff;
  return code;
}

const PARENT_CODES = new Set([...ACCOUNT_PARENTS].map((name) => codeOf(Buffer.from(name), 0, name.length)));
const isParent = (name: Buffer, start: number, end: number): boolean => PARENT_CODES.has(codeOf(name, start, end));

function patternOf(
  kind: 'subdomains' | 'folders',
  count: number,
  sample: Range[],
  source: PageSource,
  identity: Identity,
  siteOf: Uint32Array,
): string | undefined {
  // Links are far quicker to read than names, and most candidates have none.
  const targets = sample.map((range) => targetsOf(range, source));
  if (!hasEvidence(kind, count, targets)) return undefined;
  const placeAt = (page: number) => identity.place(source.url(page)) ?? { host: '', path: '' };
  const domain = domainOf(placeAt(sample[0][0]).host);
  if (isInstitution(domain)) return undefined;
  const named = sample.map(([start]) => {
    const { host, path } = placeAt(start);
    return kind === 'folders' ? folderName(withoutWww(host), path) : subdomainName(withoutWww(host), domain);
  });
  const sharing = (pattern: string) => named.filter((area) => area.pattern === pattern).length;
  const { pattern } = named.reduce((best, area) => (sharing(area.pattern) > sharing(best.pattern) ? area : best));
  // An area that the commonest pattern does not match counts as an organisation's part.
  const names = named.map((area) => (area.pattern === pattern ? area.name : ''));
  if (2 * names.filter(isPartName).length > names.length) return undefined;

  const site = siteOf[sample[0][0]];
  const shareListedBy = (page: number) => {
    const row = source.row(page);
    return sample.filter(([start, end]) => row.some((to) => to >= start && to < end)).length / sample.length;
  };
  const areas = names.map((name, k) => ({ name, targets: targets[k] }));
  const isOnSite = (page: number) => siteOf[page] === site;
  return isPlatform({ domain, kind, areas, isOnSite, shareListedBy }) ? pattern : undefined;
}

function folderName(host: string, path: string) {
  const [, first = '', second = ''] = path.split('/', 3);
  return ACCOUNT_PARENTS.has(first)
    ? { pattern: `${host}/${first}/*`, name: second }
    : { pattern: `${host}/*`, name: first };
}

function subdomainName(host: string, domain: string) {
  const labels = host.slice(0, -domain.length - 1).split('.');
  const parent = labels.length > 1 && ACCOUNT_PARENTS.has(labels[labels.length - 1]) ? `${labels.pop()}.` : '';
  return { pattern: `*.${parent}${domain}`, name: labels.join('.') };
}

function targetsOf([start, end]: Range, source: PageSource): Set<number> {
  const targets = new Set<number>();
  const step = Math.ceil((end - start) / PAGES_TRIED);
  for (let page = start, read = 0; page < end && read < PAGES_READ; page += step) {
    const row = source.row(page);
    if (row.length > 0) read++;
    const stride = Math.ceil(row.length / LINKS_READ);
    for (let k = 0; k < row.length; k += stride) if (row[k] < start || row[k] >= end) targets.add(row[k]);
  }
  return targets;
}

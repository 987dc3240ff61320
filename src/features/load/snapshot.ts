// The loaded snapshot. Get it by `run.view(Snapshot)`. Nothing is read until it is asked for: `siteOf` is a whole
// array on shared memory, for kernels, and the methods read only what one page needs.

import { join } from 'node:path';
import { sharedUint32 } from '../../core/arrays.js';
import { WebtrawlError } from '../../core/errors.js';
import { openRows, PlainRows, type StoredRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';
import { Identity, type IdentityRules, takesSlash } from '../../url/identity.js';
import { isUrl } from '../../url/normalise.js';
import { openAliases, openPageNames, type PageNames } from './names/page-names.js';
import { type LinkCursor, PageContent } from './page-content.js';
import { type PageLinks, UnfoldedGraph } from './page-links.js';
import type { LoadSummary } from './summary.js';

const SLASH = Buffer.from('/');
const NOTHING = Buffer.alloc(0);

export class Snapshot {
  readonly pages: number;
  readonly links: number;
  readonly sites: number;
  readonly identity: Identity;
  /** `outRows` has the marks: a link is marked (see url/link-marks.ts) if it is so wherever it occurs. */
  readonly outRows: StoredRows;
  readonly inRows: StoredRows;
  /** Absent if the inputs were bare links: no titles, text or anchors. */
  readonly content: PageContent | undefined;
  private readonly run: StoredRun;
  private readonly graphFile: SectionFile;
  private readonly pageFile: SectionFile;
  private readonly urls: PageNames;
  private aliases: PageNames | undefined = undefined;
  private unfolded: UnfoldedGraph | undefined = undefined;

  constructor(run: StoredRun) {
    const { pages, links, sites } = run.summary<LoadSummary>('load');
    this.pages = pages;
    this.links = links;
    this.sites = sites;
    this.run = run;
    this.identity = Identity.ofRun(run.settings<IdentityRules>('load'), run.summary<LoadSummary>('load'));
    this.graphFile = run.file('load', 'graph.bin');
    this.pageFile = run.file('load', 'pages.bin');
    if (this.graphFile.has('out.offsets')) {
      this.outRows = new PlainRows(this.graphFile, 'out', this.graphFile.sections.get('marked'));
      this.inRows = new PlainRows(this.graphFile, 'in');
    } else {
      this.outRows = openRows(run, join(run.stageFolder('load'), 'out'));
      this.inRows = openRows(run, join(run.stageFolder('load'), 'in'));
    }
    this.urls = openPageNames(run, this.pageFile, pages);
    this.content = this.pageFile.has('captured') ? new PageContent(run, this.pageFile) : undefined;
  }

  /** Each page's site, numbered from 0. */
  get siteOf(): Uint32Array {
    if (!this.hasOwnSites) return this.graphFile.section('siteOf').uint32();
    const number = () => {
      const siteOf = sharedUint32(this.pages);
      for (let page = 0; page < siteOf.length; page++) siteOf[page] = page;
      return siteOf.buffer as SharedArrayBuffer;
    };
    return new Uint32Array(this.graphFile.derive('siteOf', number));
  }

  /** Whether every page is a site of its own, as in a graph of numbers. Page p is then site p. */
  get hasOwnSites(): boolean {
    return this.sites === this.pages;
  }

  /** Beside `outRows.row(page)`: 1 for a marked link. Absent if the snapshot has none. */
  markedRow(page: number): Uint8Array | undefined {
    return this.outRows.markedRow(page);
  }

  siteNumber(page: number): number {
    return this.hasOwnSites ? page : this.graphFile.section('siteOf').cacheWhole().uint32At(page);
  }

  url(page: number): string {
    return this.urls.text(page);
  }

  urlBytes(page: number): Buffer {
    return this.urls.bytes(page);
  }

  /** Call it before tasks that read many URLs: threads then share them, as far as they fit the memory budget. */
  shareUrls(): void {
    this.urls.share();
  }

  site(page: number): string {
    return this.identity.site(this.url(page));
  }

  captured(page: number): boolean {
    return this.content !== undefined && this.pageFile.section('captured').cacheWhole().uint8At(page) === 1;
  }

  /** When the content that is shown for a page was captured, in milliseconds since 1970, if its record says. */
  captureDate(page: number): number | undefined {
    return this.captured(page) ? this.content?.date(page) : undefined;
  }

  title(page: number): string {
    return this.content?.title(page).toString() ?? '';
  }

  text(page: number, maxBytes?: number): string {
    return this.textBytes(page, maxBytes).toString();
  }

  textBytes(page: number, maxBytes = Number.POSITIVE_INFINITY): Buffer {
    return this.content?.text(page, maxBytes) ?? NOTHING;
  }

  /** A page's links in document order, repeats included, self-links not. Bare links have no order and are not here. */
  eachLink(page: number, visit: (link: LinkCursor) => void): void {
    this.content?.eachLink(page, visit);
  }

  /** The first anchor text with which `source` links to `target`, or ''. It takes a walk over the source's links. */
  anchor(source: number, target: number): string {
    let anchor = '';
    this.eachLink(source, (link) => {
      if (link.target === target) anchor ||= link.anchor();
    });
    return anchor;
  }

  /** At host or domain grain, the links between pages that an edge stands for. A run of format 1 does not know. */
  pageLinks(source: number, target: number, examples = 3): PageLinks | undefined {
    if (!this.pageFile.has('foldedInto')) return undefined;
    this.unfolded ??= new UnfoldedGraph(this.run, this.pageFile, this.outRows);
    return this.unfolded.between(source, target, examples);
  }

  /** The page that a typed or listed name stands for, by the run's own rules and through its redirects; or -1. */
  find(typed: string): number {
    for (const name of this.identity.spellingsOf(typed)) {
      const page = this.findExactly(name);
      if (page >= 0) return page;
    }
    return -1;
  }

  /** As `find`, but an unknown name is an error that offers the nearest known ones. */
  page(typed: string): number {
    const page = this.find(typed);
    if (page >= 0) return page;
    const nearest = this.nearest(typed).map((other) => this.url(other));
    const next = nearest.length > 0 ? `The nearest are: ${nearest.join(', ')}` : 'It has no pages';
    throw new WebtrawlError('not-found', `${typed} is not a page of ${this.run.name}. ${next}`);
  }

  /** The pages whose names start most like this one. */
  nearest(typed: string, count = 3): number[] {
    const spellings = isUrl(typed)
      ? [typed]
      : [typed, `http://${typed}`, typed.replace(/^./, (first) => first.toUpperCase())];
    const shared = new Map<number, number>();
    for (const spelling of spellings) {
      const key = this.identity.key(this.identity.nameOf(spelling));
      const at = this.position(this.urls, key);
      for (let page = Math.max(0, at - count); page < Math.min(this.pages, at + count); page++) {
        const other = this.identity.key(this.url(page));
        let length = 0;
        while (length < key.length && key[length] === other[length]) length++;
        shared.set(page, Math.max(length, shared.get(page) ?? 0));
      }
    }
    return [...shared]
      .sort((a, b) => b[1] - a[1] || a[0] - b[0])
      .slice(0, count)
      .map(([page]) => page);
  }

  private findExactly(typed: string): number {
    const key = this.identity.key(this.identity.nameOf(typed));
    const page = this.match(this.urls, key);
    if (page >= 0 || !this.content) return page;
    this.aliases ??= openAliases(this.run, this.pageFile);
    const alias = this.match(this.aliases, key);
    if (alias >= 0) return this.pageFile.section('aliasPages').uint32At(alias);
    if (!takesSlash(key, key.length)) return -1;
    const twin = this.match(this.urls, key.at(-1) === SLASH[0] ? key.subarray(0, -1) : Buffer.concat([key, SLASH]));
    return twin >= 0 && this.captured(twin) ? twin : -1;
  }

  private position(names: PageNames, key: Buffer): number {
    let low = 0;
    for (let high = names.count; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.identity.key(names.bytes(middle)).compare(key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private match(names: PageNames, key: Buffer): number {
    const at = this.position(names, key);
    return at < names.count && this.identity.key(names.bytes(at)).equals(key) ? at : -1;
  }
}

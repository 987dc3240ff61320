// Chooses the records that stand for each URL. The choice depends only on what the records say, never on their order.
//
// Title, text and links are chosen apart, so that a WAT and a WET of one crawl add up. For each, the latest record
// that has it wins; `RecordTable.compare` breaks ties. Undated links (tables, page records) all count. A revisit
// offers its original again at its own date. An answer to any request but GET is left out. A redirect wins only if it
// is later than every capture, and does not lead to a login or error page (walls.ts). A capture that forwards
// its reader by a refresh counts as a redirect if that ends at a captured page.
//
// Memory: 18 bytes a URL, and about 70 for each redirect and each record of a URL that has several.
import { lowerBound, NONE, Uint32List } from '../../../core/arrays.js';
import { IdTable } from '../../../core/id-table.js';
import { Has } from '../shard.js';
import { Column, type RecordSource, RecordTable, RowsByUrl } from './record-table.js';
import { findOriginals, urlOfOriginal } from './revisits.js';
import { findWalledUrls, MAX_HOPS } from './walls.js';

export interface CaptureSource extends RecordSource {
  /** How many URLs there are. */
  readonly urls: number;
  /** Is asked only for the ends of redirects. '' for a name that cannot be used. */
  nameOf(url: number): string;
  /** Is told the shard's name under which a URL was captured, which is the spelling to show. */
  onCaptured(url: number, shard: number, name: number): void;
  skip(what: string, count: number): void;
}

export interface Captures {
  /** For each URL, a record or NONE. */
  readonly capture: Uint32Array;
  readonly title: Uint32Array;
  readonly text: Uint32Array;
  /** For each URL, the URL that it redirects to, or NONE. */
  readonly redirect: Uint32Array;
  /** `url, record` for every record whose links count. */
  readonly linkRecords: Uint32Array;
}

/** Nothing, if there are no records. */
export function chooseCaptures(source: CaptureSource): Captures | undefined {
  return source.shards.some(({ records }) => records > 0) ? new CaptureChooser(source).choose() : undefined;
}

class CaptureChooser {
  private readonly source: CaptureSource;
  private readonly table = new RecordTable();
  private readonly capture: Uint32Array;
  private readonly title: Uint32Array;
  private readonly text: Uint32Array;
  private readonly redirect: Uint32Array;
  private readonly linkRecords = new Uint32List();
  /** The number of each shard's first record. */
  private readonly firstRecord = [0];
  /** For each row, the row that holds its content; see `findOriginals`. */
  private originals: Uint32Array = new Uint32Array();
  /** For each row, 1 if its content is used for its own URL. */
  private isUsed = new Uint8Array();

  constructor(source: CaptureSource) {
    this.source = source;
    [this.capture, this.title, this.text, this.redirect] = [0, 1, 2, 3].map(() =>
      new Uint32Array(source.urls).fill(NONE),
    );
    for (const { records } of source.shards) this.firstRecord.push((this.firstRecord.at(-1) as number) + records);
  }

  choose(): Captures {
    const { table, source, capture, title, text, redirect } = this;
    this.gatherContested();
    const byUrl = new RowsByUrl(table);
    byUrl.each((_, rows) => this.markOtherMethods(rows));
    this.originals = findOriginals(table, byUrl);
    this.isUsed = new Uint8Array(table.count);

    const temporary = new Uint8Array(source.urls);
    byUrl.each((url, rows) => {
      const row = this.winningRedirect(url, rows);
      if (row === NONE) return;
      redirect[url] = table.get(this.originals[row], Column.other);
      temporary[url] = Number(table.has(this.originals[row], Has.temporary));
    });
    this.followRefreshes(byUrl);
    const walled = findWalledUrls({ redirect, isTemporary: (url) => temporary[url] === 1, nameOf: source.nameOf });
    for (const url of walled) redirect[url] = NONE;
    source.skip('redirects of many pages to one login, error or home page', walled.length);

    byUrl.each((url, rows) => this.chooseContent(url, rows));
    this.countLeftOut();
    return { capture, title, text, redirect, linkRecords: this.linkRecords.view() };
  }

  /** Most URLs have one record, which wins at once. Only the others are kept in the table. */
  private gatherContested(): void {
    const { table, source } = this;
    const CONTESTED = 2;
    const claims = new Uint8Array(source.urls);
    const revisitedDigests = new IdTable();
    const onlyHasLinks = (row: number) =>
      table.get(row, Column.flags) === Has.links && !Number.isFinite(table.date(row));
    table.scan(source, (row) => {
      const url = table.get(row, Column.url);
      const leadsOn = table.get(row, Column.other) !== NONE;
      if (leadsOn || table.has(row, Has.revisit | Has.request | Has.filtered)) claims[url] = CONTESTED;
      else if (claims[url] < CONTESTED && !onlyHasLinks(row)) claims[url]++;
      if (table.has(row, Has.revisit)) {
        claims[urlOfOriginal(table, row)] = CONTESTED;
        revisitedDigests.intern(table.get(row, Column.digest));
      }
      return false;
    });
    table.scan(source, (row, shard) => {
      const url = table.get(row, Column.url);
      const record = table.get(row, Column.record);
      const isRevisited = table.has(row, Has.digest) && revisitedDigests.find(table.get(row, Column.digest)) >= 0;
      if (!onlyHasLinks(row) && (claims[url] === CONTESTED || isRevisited)) return true;
      if (table.has(row, Has.links)) this.addLinks(url, record);
      if (table.has(row, Has.title)) this.title[url] = record;
      if (table.has(row, Has.text)) this.text[url] = record;
      if (table.has(row, Has.capture)) {
        this.capture[url] = record;
        source.onCaptured(url, shard, table.get(row, Column.name));
      }
      return false;
    });
  }

  /** Request records are kept only for methods other than GET. Either of a pair may name the other. */
  private markOtherMethods(rows: Uint32Array): void {
    const { table } = this;
    if (!rows.some((row) => table.has(row, Has.request))) return;
    const requests = rows.filter((row) => table.has(row, Has.request));
    const sorted = (column: number) => requests.map((row) => table.get(row, column)).sort();
    const [ids, answers] = [sorted(Column.id), sorted(Column.concurrentTo)];
    const holds = (values: Uint32Array, id: number) => id !== 0 && values[lowerBound(values, id)] === id;
    for (const row of rows) {
      if (holds(answers, table.get(row, Column.id)) || holds(ids, table.get(row, Column.concurrentTo)))
        table.addFlags(row, Has.notGet);
    }
  }

  private offers(row: number, what: number): boolean {
    const original = this.originals[row];
    return original !== NONE && !this.table.has(row, Has.notGet | Has.filtered) && this.table.has(original, what);
  }

  /** The best of the rows, which are in order of date, among those that `isCandidate`; or NONE. */
  private best(rows: Uint32Array, isCandidate: (row: number) => boolean): number {
    const { table, originals } = this;
    let best = NONE;
    for (let k = rows.length - 1; k >= 0; k--) {
      const row = rows[k];
      if (best !== NONE && table.date(row) < table.date(best)) break;
      if (!isCandidate(row)) continue;
      if (best === NONE || (table.compare(originals[row], originals[best]) || table.compare(row, best)) > 0) best = row;
    }
    return best;
  }

  private winningRedirect(url: number, rows: Uint32Array): number {
    const { table } = this;
    const redirect = this.best(rows, (row) => {
      const target = this.offers(row, Has.redirect) ? table.get(this.originals[row], Column.other) : url;
      return target !== url && this.source.nameOf(target) !== '';
    });
    if (redirect === NONE) return NONE;
    const capture = this.best(rows, (row) => this.offers(row, Has.capture));
    return capture === NONE || table.date(redirect) > table.date(capture) ? redirect : NONE;
  }

  private followRefreshes(byUrl: RowsByUrl): void {
    const { table, redirect } = this;
    const bestCapture = (rows: Uint32Array) => this.best(rows, (row) => this.offers(row, Has.capture));
    const nextOf = (url: number, rows = byUrl.of(url)) => {
      const row = redirect[url] === NONE ? bestCapture(rows) : NONE;
      const next = row === NONE ? redirect[url] : table.get(this.originals[row], Column.other);
      return next === url ? NONE : next;
    };
    const followed = new Uint32List();
    byUrl.each((url, rows) => {
      const target = redirect[url] === NONE ? nextOf(url, rows) : NONE;
      if (target === NONE) return;
      let end = target;
      for (let hops = 0; hops < MAX_HOPS && nextOf(end) !== NONE; hops++) end = nextOf(end);
      if (nextOf(end) !== NONE || (this.capture[end] === NONE && bestCapture(byUrl.of(end)) === NONE)) return;
      followed.push(url);
      followed.push(target);
    });
    for (let k = 0; k < followed.length; k += 2) redirect[followed.array[k]] = followed.array[k + 1];
  }

  private chooseContent(url: number, rows: Uint32Array): void {
    const { table, originals } = this;
    const isUndated = (row: number) => !Number.isFinite(table.date(row));
    const use = (row: number) => {
      if (row === NONE) return NONE;
      if (table.get(originals[row], Column.url) === url) this.isUsed[originals[row]] = 1;
      return table.get(originals[row], Column.record);
    };
    const best = (what: number) => this.best(rows, (row) => this.offers(row, what));
    /** An undated record is no newer state of the page, so its empty title or text hides no other's. */
    const bestNotEmpty = (what: number, empty: number) => {
      const row = this.best(rows, (row) => this.offers(row, what) && !(isUndated(row) && table.has(row, empty)));
      return row === NONE ? best(what) : row;
    };
    for (const row of rows) if (isUndated(row) && this.offers(row, Has.links)) this.addLinks(url, use(row));
    if (this.redirect[url] !== NONE) return;
    const links = best(Has.links);
    if (links !== NONE && !isUndated(links)) this.addLinks(url, use(links));
    this.title[url] = use(bestNotEmpty(Has.title, Has.emptyTitle));
    this.text[url] = use(bestNotEmpty(Has.text, Has.emptyText));
    const capture = best(Has.capture);
    if (capture === NONE) return;
    this.capture[url] = table.get(originals[capture], Column.record);
    const named = table.get(originals[capture], Column.url) === url ? originals[capture] : capture;
    const shard = lowerBound(this.firstRecord, table.get(named, Column.record) + 1) - 1;
    this.source.onCaptured(url, shard, table.get(named, Column.name));
  }

  private addLinks(url: number, record: number): void {
    this.linkRecords.push(url);
    this.linkRecords.push(record);
  }

  private countLeftOut(): void {
    const { table, source } = this;
    let [replaced, unmatched, otherMethods] = [0, 0, 0];
    for (let row = 0; row < table.count; row++) {
      if (table.has(row, Has.filtered | Has.request)) continue;
      if (table.has(row, Has.notGet)) otherMethods++;
      else if (this.originals[row] === NONE) unmatched++;
      else if (table.has(row, Has.capture) && Number.isFinite(table.date(row)) && !this.isUsed[row]) replaced++;
    }
    source.skip('captures replaced by another of the same page', replaced);
    source.skip('revisits of no HTML page in the inputs', unmatched);
    source.skip('answers to requests other than GET, such as HEAD and POST', otherMethods);
  }
}

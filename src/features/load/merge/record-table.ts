// The shards' records as fixed-width rows, with names replaced by URL numbers: all that choosing between them needs.
import { NONE } from '../../../core/arrays.js';
import type { SectionFile } from '../../../store/section-file.js';
import { KEY_WORDS, Key } from '../record-keys.js';
import { Field, Has, RECORD_WORDS } from '../shard.js';

export interface RecordSource {
  /** Records are numbered through these in turn. */
  readonly shards: readonly { readonly records: number; readonly sections: SectionFile }[];
  /** For each of a shard's names, its URL's number. URLs are numbered in the order of their keys. */
  urlsOf(shard: number): Uint32Array;
}

/** The words of a row. The date takes the first two, as a 64-bit float. */
export const Column = {
  record: 2,
  url: 3,
  /** Where a redirect or a capture's refresh leads, or the URL of a revisit's original; or NONE. */
  other: 4,
  flags: 5,
  /** The bytes of title and text, plus a capture's number of links. */
  size: 6,
  digest: 7, // two words
  /** The shard's own number for the record's name. */
  name: 9,
  content: 10 + Key.content,
  nameHash: 10 + Key.name,
  nameBytes: 10 + Key.nameBytes,
  id: 10 + Key.id,
  concurrentTo: 10 + Key.concurrentTo,
  refersTo: 10 + Key.refersTo,
} as const;
const ROW_WORDS = 16;

/**
 * The first place from `from` on that is not NONE, or the length. Most URLs are only linked to, and with this one loop
 * for passing them V8 has one to compile.
 */
export function nextSome(values: Uint32Array, from: number): number {
  let at = from;
  while (at < values.length && values[at] === NONE) at++;
  return at;
}

export class RecordTable {
  count = 0;
  private words = new Uint32Array(64 * ROW_WORDS);
  private dates = new Float64Array(this.words.buffer);

  get(row: number, column: number): number {
    return this.words[ROW_WORDS * row + column];
  }

  has(row: number, flags: number): boolean {
    return (this.get(row, Column.flags) & flags) !== 0;
  }

  addFlags(row: number, flags: number): void {
    this.words[ROW_WORDS * row + Column.flags] |= flags;
  }

  /** Minus infinity if the record has none. */
  date(row: number): number {
    return this.dates[(ROW_WORDS / 2) * row];
  }

  /**
   * Above 0 if `a` is the better of two records of one date, and 0 only if they say the same. A capture beats a mere
   * description, then the larger wins, then the shorter spelling of the URL, and last the hashes decide.
   */
  compare(a: number, b: number): number {
    const by = (column: number) => this.get(a, column) - this.get(b, column);
    return (
      Number(this.has(a, Has.capture)) - Number(this.has(b, Has.capture)) ||
      by(Column.size) ||
      -by(Column.nameBytes) ||
      -by(Column.other) ||
      by(Column.content) ||
      by(Column.nameHash) ||
      by(Column.flags)
    );
  }

  /**
   * Shows each record to `keep` as the row after the last, and keeps it if that returns true. Only one shard's
   * sections are in memory at a time.
   */
  scan(source: RecordSource, keep: (row: number, shard: number) => boolean): void {
    let record = 0;
    source.shards.forEach(({ records, sections }, shard) => {
      if (records === 0) return;
      const fields = new Uint32Array(sections.section('records').copy());
      const keys = new Uint32Array(sections.section('keys').copy());
      const dates = new Float64Array(sections.section('dates').copy());
      const urls = source.urlsOf(shard);
      for (let k = 0, from = 0; k < records; k++, from += RECORD_WORDS) {
        if (ROW_WORDS * this.count === this.words.length) this.grow();
        const { words } = this;
        const at = ROW_WORDS * this.count;
        const flags = fields[from + Field.flags];
        const other = fields[from + Field.other];
        // How a table's rows were gathered into descriptions depends on their order, so those links are not counted.
        const links = flags & Has.capture ? fields[from + Field.endLink] - fields[from + Field.firstLink] : 0;
        this.dates[at / 2] = Number.isNaN(dates[k]) ? Number.NEGATIVE_INFINITY : dates[k];
        words[at + Column.record] = record++;
        words[at + Column.url] = urls[fields[from + Field.name]];
        words[at + Column.other] = other === NONE ? NONE : urls[other];
        words[at + Column.flags] = flags;
        words[at + Column.size] = fields[from + Field.textEnd] - fields[from + Field.titleStart] + links;
        words[at + Column.digest] = fields[from + Field.digest];
        words[at + Column.digest + 1] = fields[from + Field.digest + 1];
        words[at + Column.name] = fields[from + Field.name];
        for (let w = 0; w <= Key.refersTo; w++) words[at + Column.content + w] = keys[KEY_WORDS * k + w];
        if (keep(this.count, shard)) this.count++;
      }
    });
  }

  private grow(): void {
    const words = new Uint32Array(2 * this.words.length);
    words.set(this.words);
    this.words = words;
    this.dates = new Float64Array(words.buffer);
  }
}

/** A table's rows in order of URL, and for each URL in order of date. */
export class RowsByUrl {
  private readonly table: RecordTable;
  private readonly order: Uint32Array;

  constructor(table: RecordTable) {
    this.table = table;
    this.order = Uint32Array.from({ length: table.count }, (_, row) => row).sort(
      (a, b) => table.get(a, Column.url) - table.get(b, Column.url) || table.date(a) - table.date(b) || 0,
    );
  }

  of(url: number): Uint32Array {
    return this.order.subarray(this.start(url), this.start(url + 1));
  }

  each(visit: (url: number, rows: Uint32Array) => void): void {
    const { table, order } = this;
    for (let start = 0, end = 0; start < order.length; start = end) {
      const url = table.get(order[start], Column.url);
      while (end < order.length && table.get(order[end], Column.url) === url) end++;
      visit(url, order.subarray(start, end));
    }
  }

  private start(url: number): number {
    let [low, high] = [0, this.order.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.table.get(this.order[middle], Column.url) < url) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

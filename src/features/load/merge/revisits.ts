// The record whose payload each revisit repeats (WARC 1.1, section 6.7). With "its URL" for WARC-Refers-To-Target-URI,
// or else the revisit's own URL, the first of these that exists is taken:
//   1. the record of its URL with the id in WARC-Refers-To
//   2. a record with the same payload digest: of its URL, of the revisit's own URL, or of any
//   3. the record of its URL with the date in WARC-Refers-To-Date
//   4. the last record of its URL that is no later than the revisit, unless their digests show that the two differ.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { NameTable } from '../../../core/names.js';
import { secondsOf } from '../record-keys.js';
import { Has } from '../shard.js';
import { Column, type RecordTable, type RowsByUrl } from './record-table.js';

const PAYLOAD = Has.capture | Has.redirect;
const By = { id: 0, digest: 1, date: 2 };

/** The best row under each key of a kind, a URL and two words. */
class RowIndex {
  private readonly table: RecordTable;
  private readonly keys = new NameTable();
  private readonly rows = new Uint32List();
  private readonly words = new Uint32Array(4);
  private readonly bytes = new Uint8Array(this.words.buffer);

  constructor(table: RecordTable) {
    this.table = table;
  }

  add(row: number, kind: number, url: number, first: number, second = 0): void {
    const { rows, table } = this;
    const key = this.keys.intern(this.keyOf(kind, url, first, second), 0, this.bytes.length);
    if (key === rows.length) rows.push(row);
    else if (table.compare(row, rows.array[key]) > 0) rows.array[key] = row;
  }

  find(kind: number, url: number, first: number, second = 0): number | undefined {
    const key = this.keys.find(this.keyOf(kind, url, first, second), 0, this.bytes.length);
    return key < 0 ? undefined : this.rows.array[key];
  }

  private keyOf(kind: number, url: number, first: number, second: number): Uint8Array {
    const { words } = this;
    [words[0], words[1], words[2], words[3]] = [kind, url, first, second];
    return this.bytes;
  }
}

export const urlOfOriginal = (table: RecordTable, revisit: number): number =>
  table.get(revisit, table.get(revisit, Column.other) === NONE ? Column.url : Column.other);

/** For each row: a revisit's original or NONE, and for any other row that row itself. */
export function findOriginals(table: RecordTable, byUrl: RowsByUrl): Uint32Array {
  const originals = Uint32Array.from({ length: table.count }, (_, row) => (table.has(row, Has.revisit) ? NONE : row));
  if (!originals.includes(NONE)) return originals;
  const index = indexOf(table);
  const unnamed = new Uint32List();
  for (let row = 0; row < table.count; row++) {
    if (!table.has(row, Has.revisit)) continue;
    originals[row] = namedOriginal(table, index, row) ?? NONE;
    if (originals[row] === NONE) unnamed.push(row);
  }
  // Only revisits that name their original can pass it on, so the order of this loop does not matter.
  const earlier = unnamed.view().map((row) => lastBefore(table, byUrl.of(urlOfOriginal(table, row)), originals, row));
  earlier.forEach((original, k) => {
    originals[unnamed.array[k]] = original;
  });
  return originals;
}

function indexOf(table: RecordTable): RowIndex {
  const index = new RowIndex(table);
  for (let row = 0; row < table.count; row++) {
    if (!table.has(row, PAYLOAD)) continue;
    const url = table.get(row, Column.url);
    if (table.get(row, Column.id) !== 0) index.add(row, By.id, url, table.get(row, Column.id));
    if (Number.isFinite(table.date(row)) && !table.has(row, Has.notGet))
      index.add(row, By.date, url, secondsOf(table.date(row)));
    if (!table.has(row, Has.digest)) continue;
    for (const where of [url, NONE])
      index.add(row, By.digest, where, table.get(row, Column.digest), table.get(row, Column.digest + 1));
  }
  return index;
}

function namedOriginal(table: RecordTable, index: RowIndex, revisit: number): number | undefined {
  const url = urlOfOriginal(table, revisit);
  const byDigest = (where: number) =>
    table.has(revisit, Has.digest)
      ? index.find(By.digest, where, table.get(revisit, Column.digest), table.get(revisit, Column.digest + 1))
      : undefined;
  return (
    index.find(By.id, url, table.get(revisit, Column.refersTo)) ??
    byDigest(url) ??
    byDigest(table.get(revisit, Column.url)) ??
    byDigest(NONE) ??
    (table.get(revisit, Column.content) === 0
      ? undefined
      : index.find(By.date, url, table.get(revisit, Column.content)))
  );
}

/** `rows` are in order of date. */
function lastBefore(table: RecordTable, rows: Uint32Array, originals: Uint32Array, revisit: number): number {
  const date = table.date(revisit);
  let last = NONE;
  for (let k = rows.length - 1; k >= 0; k--) {
    const row = rows[k];
    if (last !== NONE && table.date(row) < table.date(last)) break;
    const isLater = table.has(row, Has.revisit) ? table.date(row) >= date : table.date(row) > date;
    if (isLater && Number.isFinite(date)) continue;
    if (originals[row] === NONE || !table.has(originals[row], Has.capture) || table.has(row, Has.notGet)) continue;
    if (last === NONE || table.compare(originals[row], originals[last]) > 0) last = row;
  }
  if (last === NONE) return NONE;
  const differs = table.has(revisit, Has.digest) && table.has(originals[last], Has.digest);
  return differs && !table.has(revisit, Has.notModified) ? NONE : originals[last];
}

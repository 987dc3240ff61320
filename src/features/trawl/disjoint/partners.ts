// The sieve's exact test for one seed: which of its neighbours share two partners with enough others.
// A partner is a page on the seed's side. For (3,3) cores this is the whole condition but for the rule on sites.
// Once cores have been seen to involve about every neighbour, the rest is marked untested.
import { Uint32List } from '../../../core/arrays.js';
import { IdTable } from '../../../core/id-table.js';
import type { Marks } from './marks.js';

/** Pairs of partners are counted only while that costs at most this many steps for each entry of the rows. */
const STEPS_AN_ENTRY = 64;

/** Fill it with the seed's neighbours and their possible partners, then call `mark`. */
export class PartnerTable {
  readonly neighbours = new Uint32List();
  /** Neighbour r has `entries[ends[r - 1], ends[r])`, in ascending order. */
  readonly ends = new Uint32List();
  readonly entries = new Uint32List();
  private readonly ids = new IdTable();
  private readonly scratch = new Uint32List();

  clear(): void {
    this.neighbours.length = this.ends.length = this.entries.length = 0;
  }

  /** A core of the seed has `enough` neighbours and `partners` partners. Returns whether anything was marked. */
  mark(marks: Marks, enough: number, partners: number): boolean {
    const { neighbours, ends, entries } = this;
    if (neighbours.length < enough) return false;
    let pairs = 0;
    for (let r = 0, start = 0; r < ends.length; start = ends.array[r++]) pairs += (ends.array[r] - start) ** 2 / 2;
    if (partners >= 2 && pairs <= STEPS_AN_ENTRY * entries.length) return this.markPairs(marks, enough, partners);
    return this.markAll(marks, entries.view());
  }

  private markAll(marks: Marks, partners: Uint32Array): boolean {
    const { neighbours } = this;
    for (let r = 0; r < neighbours.length; r++) marks.markNeighbour(neighbours.array[r]);
    for (let k = 0; k < partners.length; k++) marks.markPartner(partners[k]);
    return true;
  }

  private markPairs(marks: Marks, enough: number, partners: number): boolean {
    const { ids, scratch } = this;
    const { array: entries, length } = this.entries;
    const ends = this.ends.array;
    ids.clear();
    for (let k = 0; k < length; k++) entries[k] = ids.intern(entries[k]);
    // One array holds, for each partner, where its list starts and a counter; then the lists, of `entry, row` pairs.
    const counters = ids.size + 2;
    const lists = counters + ids.size;
    scratch.reserve(lists + 2 * length);
    const table = scratch.array;
    for (let k = 0; k < lists; k++) table[k] = 0;
    for (let k = 0; k < length; k++) table[entries[k] + 2] += 2;
    table[0] = table[1] = lists;
    for (let id = 2; id < counters; id++) table[id] += table[id - 1];
    for (let r = 0, k = 0; k < length; r++) {
      for (; k < ends[r]; k++) {
        const at = table[entries[k] + 1];
        table[at] = k;
        table[at + 1] = r;
        table[entries[k] + 1] = at + 2;
      }
    }
    let rowsInCores = 0;
    // A counter below `base` is left from an earlier partner and stands for 0, so that none needs to be reset.
    for (let id = 0, base = 0; id < ids.size; id++) {
      const from = table[id];
      const to = table[id + 1];
      if (to - from < 2 * enough) continue;
      const threshold = base + enough;
      let frequent = 0;
      for (let at = from; at < to; at += 2) {
        for (let k = table[at] + 1, end = ends[table[at + 1]]; k < end; k++) {
          const count = Math.max(base, table[counters + entries[k]]) + 1;
          table[counters + entries[k]] = count;
          frequent += +(count === threshold);
        }
      }
      base += (to - from) >> 1;
      if (frequent < partners - 1) continue;
      rowsInCores += (to - from) >> 1;
      // Where cores abound, the test would cost much and rule out little.
      if (rowsInCores >= this.neighbours.length) return this.markAll(marks, ids.keys.view());
      marks.markPartner(ids.keys.array[id]);
      for (let at = from; at < to; at += 2) {
        for (let k = table[at] + 1, end = ends[table[at + 1]]; k < end; k++) {
          if (table[counters + entries[k]] < threshold) continue;
          marks.markNeighbour(this.neighbours.array[table[at + 1]]);
          marks.markPartner(ids.keys.array[entries[k]]);
        }
      }
    }
    return rowsInCores > 0;
  }
}

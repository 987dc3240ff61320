// Which communities each page is in, and from that which community holds most of a set of pages.
import { Uint32List } from '../../core/arrays.js';
import type { IdTable } from '../../core/id-table.js';

/** A growing map from pages to numbered groups, in typed arrays. */
export class Memberships {
  /** After `overlaps`: the groups that have any of the pages, and by group how many. */
  readonly met = new Uint32List();
  readonly shared = new Uint32List();
  private readonly ids: IdTable | undefined;
  /** By page: its latest entry. By entry: its group, and the page's entry before it. Entries count from 1. */
  private latest: Uint32Array;
  private readonly groups = new Uint32List();
  private readonly earlier = new Uint32List();

  /** Takes the number of pages if many of them will be members, or else a table in which to number the few. */
  constructor(pages: number | IdTable) {
    this.ids = typeof pages === 'number' ? undefined : pages;
    this.latest = new Uint32Array(typeof pages === 'number' ? pages : 1024);
    this.groups.push(0);
    this.earlier.push(0);
  }

  /** Adds `pages[from, to)`, which has no repeats. */
  add(group: number, pages: ArrayLike<number>, from = 0, to = pages.length): void {
    while (this.shared.length <= group) this.shared.push(0);
    for (let k = from; k < to; k++) {
      const id = this.ids ? this.ids.intern(pages[k]) : pages[k];
      if (id >= this.latest.length) {
        const grown = new Uint32Array(2 * id);
        grown.set(this.latest);
        this.latest = grown;
      }
      this.earlier.push(this.latest[id]);
      this.latest[id] = this.groups.length;
      this.groups.push(group);
    }
  }

  /** Fills `met` and `shared` for `pages[from, to)`, and returns how many of those are in any group. */
  overlaps(pages: ArrayLike<number>, from = 0, to = pages.length): number {
    const { met, latest } = this;
    const shared = this.shared.array;
    for (; met.length > 0; met.length--) shared[met.array[met.length - 1]] = 0;
    let members = 0;
    for (let k = from; k < to; k++) {
      const id = this.ids ? this.ids.find(pages[k]) : pages[k];
      if (id < 0 || id >= latest.length || latest[id] === 0) continue;
      members++;
      for (let entry = latest[id]; entry !== 0; entry = this.earlier.array[entry]) {
        if (shared[this.groups.array[entry]]++ === 0) met.push(this.groups.array[entry]);
      }
    }
    return members;
  }
}

// Sorts links by source and then by target, and drops repeats. Links mostly come grouped by source, so it sorts the
// groups, not the links. A target is doubled, with its mark in the low bit, so of equal ones an unmarked one is kept.
import { sortRange, Uint32List } from '../../../core/arrays.js';

const DIGIT_BITS = 11;
/** Memory that is never written costs nothing, and growing does. */
const EXPECTED = 1 << 22;

/** Row k belongs to `sources[k]`, and is `targets[offsets[k], offsets[k + 1])`. */
export interface SortedLinks {
  readonly sources: Uint32Array;
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

export class LinkSorter {
  private readonly targets = new Uint32List(2 * EXPECTED);
  /** For each group of links, its source and its first link. */
  private readonly sources = new Uint32List(EXPECTED);
  private readonly starts = new Uint32List(EXPECTED);
  private readonly sorted = [0, 1, 2].map(() => new Uint32List(EXPECTED));
  private readonly orders = [0, 1].map(() => new Uint32List(EXPECTED));

  get links(): number {
    return this.targets.length;
  }

  get groups(): number {
    return this.sources.length;
  }

  clear(): this {
    this.targets.length = this.sources.length = this.starts.length = 0;
    return this;
  }

  /** Takes `source, target, ...`. */
  add(pairs: Uint32Array): void {
    const { sources, starts } = this;
    for (const list of [sources, starts, this.targets]) list.reserve(pairs.length / 2 + 1);
    const targets = this.targets.array;
    let at = this.targets.length;
    let last = sources.length > 0 ? sources.array[sources.length - 1] : -1;
    for (let k = 0; k < pairs.length; k += 2, at++) {
      targets[at] = pairs[k + 1];
      if (pairs[k] === last) continue;
      last = pairs[k];
      sources.array[sources.length++] = last;
      starts.array[starts.length++] = at;
    }
    this.targets.length = at;
  }

  /** The result is valid until the sorter is cleared, which it must be before its next use. */
  sort(): SortedLinks {
    const { groups, links } = this;
    const order = this.orderOfGroups();
    const [sources, starts, unsorted] = [this.sources.array, this.starts.array, this.targets.array];
    starts[groups] = links;
    const [rowSources, offsets] = [0, 1].map((k) => roomIn(this.sorted[k], groups + 1));
    const targets = order ? roomIn(this.sorted[2], links) : unsorted;
    let rows = 0;
    offsets[0] = 0;
    for (let k = 0; k < groups; rows++) {
      const source = sources[order ? order[k] : k];
      let end = offsets[rows];
      for (; k < groups; k++) {
        const group = order ? order[k] : k;
        if (sources[group] !== source) break;
        for (let from = starts[group], to = starts[group + 1]; from < to; from++) targets[end++] = unsorted[from];
      }
      rowSources[rows] = source;
      offsets[rows + 1] = sortRow(targets, offsets[rows], end);
    }
    return { sources: rowSources.subarray(0, rows), offsets, targets };
  }

  /** By a least-significant-digit radix sort. Nothing, if the groups are in order already. */
  private orderOfGroups(): Uint32Array | undefined {
    const sources = this.sources.view();
    let [bits, descents] = [0, 0];
    for (let k = 0; k < sources.length; k++) {
      bits |= sources[k];
      if (k > 0 && sources[k] < sources[k - 1]) descents++;
    }
    if (descents === 0) return undefined;
    // Each pass moves the sources along with the groups' numbers, so that it reads both in order.
    let [order, nextOrder] = this.orders.map((list) => roomIn(list, sources.length));
    let [keys, nextKeys] = [0, 1].map((k) => roomIn(this.sorted[k], sources.length + 1));
    keys.set(sources);
    for (let k = 0; k < sources.length; k++) order[k] = k;
    const mask = (1 << DIGIT_BITS) - 1;
    for (let shift = 0; shift < 32 - Math.clz32(bits); shift += DIGIT_BITS) {
      const places = new Uint32Array(mask + 2);
      for (let k = 0; k < sources.length; k++) places[((keys[k] >>> shift) & mask) + 1]++;
      for (let digit = 1; digit <= mask; digit++) places[digit] += places[digit - 1];
      for (let k = 0; k < sources.length; k++) {
        const to = places[(keys[k] >>> shift) & mask]++;
        nextKeys[to] = keys[k];
        nextOrder[to] = order[k];
      }
      [order, nextOrder, keys, nextKeys] = [nextOrder, order, nextKeys, keys];
    }
    return order;
  }
}

function roomIn(list: Uint32List, length: number): Uint32Array {
  list.reserve(length);
  return list.array;
}

/** Returns the row's new end. */
function sortRow(targets: Uint32Array, start: number, end: number): number {
  let next = start + 1;
  while (next < end && targets[next - 1] >>> 1 < targets[next] >>> 1) next++;
  if (next >= end) return end;
  sortRange(targets, start, end);
  let kept = start + 1;
  for (let k = kept; k < end; k++) if (targets[k] >>> 1 !== targets[kept - 1] >>> 1) targets[kept++] = targets[k];
  return kept;
}

// Sorts links by source and then by target, and drops repeats. Links mostly come grouped by source, so it sorts the
// groups, not the links. A target is doubled, with its mark in the low bit, so of equal ones an unmarked one is kept.
import { sortRange, Uint32List } from '../../../core/arrays.js';

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
/** Memory that is never written costs nothing, and growing does. */
const EXPECTED = 1 << 22;

/** Row k belongs to `sources[k]`, and is `targets[offsets[k], offsets[k + 1])`. */
export interface SortedLinks {
  readonly sources: Uint32Array;
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

export class LinkSorter {
  private readonly targets = new Uint32List(EXPECTED + (EXPECTED >> 1));
  /** For each group of links, its source and its first link. */
  private readonly sources = new Uint32List(EXPECTED >> 2);
  private readonly starts = new Uint32List(EXPECTED >> 2);
  private readonly sorted = [0, 1, 2].map(() => new Uint32List(EXPECTED >> 2));
  private readonly orders = [0, 1].map(() => new Uint32List(EXPECTED >> 2));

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
    const count = pairs.length >>> 1;
    const sources = roomIn(this.sources, count + 1);
    const starts = roomIn(this.starts, count + 1);
    const targets = roomIn(this.targets, count + 1);
    const first = this.targets.length | 0;
    let groups = this.sources.length | 0;
    let last = groups > 0 ? sources[groups - 1] | 0 : -1;
    for (let k = 0; k < count; k++) {
      const source = pairs[2 * k] | 0;
      targets[first + k] = pairs[2 * k + 1];
      if (source === last) continue;
      last = source;
      sources[groups] = source;
      starts[groups++] = first + k;
    }
    this.targets.length = first + count;
    this.sources.length = this.starts.length = groups;
  }

  /** The result is valid until the sorter is cleared, which it must be before its next use. */
  sort(): SortedLinks {
    const { groups, links } = this;
    const sources = this.sources.view();
    const order = isAscending(sources) ? undefined : this.orderOf(sources);
    this.starts.array[groups] = links;
    const sorted = {
      sources: roomIn(this.sorted[0], groups + 1),
      offsets: roomIn(this.sorted[1], groups + 1),
      targets: order ? roomIn(this.sorted[2], links) : this.targets.array,
    };
    const rows = joinGroups({ sources, offsets: this.starts.array, targets: this.targets.array }, order, sorted);
    return { ...sorted, sources: sorted.sources.subarray(0, rows) };
  }

  /** By a least-significant-digit radix sort. Each pass moves the sources along, so that it reads them in order. */
  private orderOf(sources: Uint32Array): Uint32Array {
    const sized = (list: Uint32List) => roomIn(list, sources.length + 1).subarray(0, sources.length);
    let [order, nextOrder] = this.orders.map(sized);
    let [keys, nextKeys] = this.sorted.slice(0, 2).map(sized);
    keys.set(sources);
    const bits = 32 - Math.clz32(numberAndJoin(order, keys));
    for (let shift = 0; shift < bits; shift += DIGIT_BITS) {
      scatter(keys, order, shift, placesOfDigits(keys, shift), nextKeys, nextOrder);
      [order, nextOrder, keys, nextKeys] = [nextOrder, order, nextKeys, keys];
    }
    return order;
  }
}

// Each long loop has a function to itself: V8 compiles a running loop before the code after it has ever run.

function roomIn(list: Uint32List, more: number): Uint32Array {
  list.reserve(more);
  return list.array;
}

function isAscending(values: Uint32Array): boolean {
  for (let k = 1; k < values.length; k++) if (values[k] < values[k - 1]) return false;
  return true;
}

/** Fills `order` with 0, 1, 2 and so on, and returns the keys' bitwise or. */
function numberAndJoin(order: Uint32Array, keys: Uint32Array): number {
  let bits = 0;
  for (let k = 0; k < keys.length; k++) {
    order[k] = k;
    bits |= keys[k];
  }
  return bits;
}

function placesOfDigits(keys: Uint32Array, shift: number): Int32Array {
  const places = new Int32Array(DIGIT_MASK + 2);
  for (let k = 0; k < keys.length; k++) places[((keys[k] >>> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 1; digit <= DIGIT_MASK; digit++) places[digit] += places[digit - 1];
  return places;
}

function scatter(
  keys: Uint32Array,
  order: Uint32Array,
  shift: number,
  places: Int32Array,
  toKeys: Uint32Array,
  toOrder: Uint32Array,
): void {
  for (let k = 0; k < keys.length; k++) {
    const to = places[(keys[k] >>> shift) & DIGIT_MASK]++;
    toKeys[to] = keys[k];
    toOrder[to] = order[k];
  }
}

/** Makes a row of each source's groups, and returns the number of rows. Without `order`, the targets stay in place. */
function joinGroups(groups: SortedLinks, order: Uint32Array | undefined, rows: SortedLinks): number {
  const { sources, offsets: starts, targets: unsorted } = groups;
  const { sources: rowSources, offsets, targets } = rows;
  let count = 0;
  offsets[0] = 0;
  for (let k = 0; k < sources.length; count++) {
    const source = sources[order ? order[k] : k];
    const start = offsets[count] | 0;
    let end = start;
    for (; k < sources.length; k++) {
      const group = order ? order[k] : k;
      if (sources[group] !== source) break;
      const to = starts[group + 1] | 0;
      let from = starts[group] | 0;
      if (!order && from === end) end = to;
      else while (from < to) targets[end++] = unsorted[from++];
    }
    rowSources[count] = source;
    offsets[count + 1] = sortRow(targets, start, end);
  }
  return count;
}

/** Returns the row's new end. */
function sortRow(targets: Uint32Array, start: number, end: number): number {
  let next = start + 1;
  for (let last = targets[start] >>> 1; next < end && last < targets[next] >>> 1; next++) last = targets[next] >>> 1;
  if (next >= end) return end;
  sortRange(targets, start, end);
  let kept = start + 1;
  for (let k = kept; k < end; k++) if (targets[k] >>> 1 !== targets[kept - 1] >>> 1) targets[kept++] = targets[k];
  return kept;
}

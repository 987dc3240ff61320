// The kernel of side.ts: the degrees and ranks of one side's pages, and which of them go.
import { allocate, get, heapStart, newList, release, set, sort, zeros } from '../../../../core/assembly/stack';

export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';

/** A row with this many links or more has this in `degrees`, and its true degree in `longRows`. */
const LONG: u32 = 0xffff;
/** Rows shorter than this have their rank in a table. */
const SHORT: u32 = 1 << 10;
const SHORT_RANKS = memory.data(SHORT);

/** 16 bits for each page: its links to pages that have not yet been taken out; below `least` for a page that goes. */
export let degrees: usize = 0;
/** `page, degree, page, degree, ...` in ascending order. */
export let longRows: usize = 0;
export let longCount: u32 = 0;
/** A byte for each page. */
export let ranks: usize = 0;
/** The pages that had a link at the start. */
export let linked: u32 = 0;
/** How many pages go and have not yet been listed. Each has a bit in `isDropped`, and the first few are in `dropped`. */
export let droppedCount: u32 = 0;
let isDropped: usize = 0;
let dropped: usize = 0;
let fewDropped: u32 = 0;
let pages: u32 = 0;
let least: u32 = 0;
let mostLinks: usize = 0;

/** Returns where the host must put the longest row of each rank, before it adds pages. */
export function begin(count: u32, links: f64, leastLinks: u32): usize {
  release(heapStart);
  pages = count;
  least = leastLinks;
  degrees = allocate(2 * u64(pages));
  ranks = allocate(pages);
  longRows = newList(2 * u32(links / LONG));
  isDropped = zeros(4 * ((pages >> 5) + 1));
  // Sorting more than this takes longer than a scan of the bits.
  fewDropped = (pages >> 8) + 1;
  dropped = newList(fewDropped);
  mostLinks = newList(256);
  longCount = linked = droppedCount = 0;
  return mostLinks;
}

function rankOf(degree: u32): u32 {
  let rank: u32 = 1;
  for (let step: u32 = 128; step > 0; step >>= 1) if (get(mostLinks, rank + step - 1) < degree) rank += step;
  return rank;
}

/** Takes the offsets of the rows from `first` on. Call it in the order of the pages. */
export function addPages(first: u32, count: u32, offsets: usize): void {
  if (first === 0) for (let degree: u32 = 0; degree < SHORT; degree++) store<u8>(SHORT_RANKS + degree, rankOf(degree));
  const table = degrees;
  const bytes = ranks;
  const fewest = least;
  for (let page = first, at = offsets, end = first + count; page < end; ) {
    // A word of bits at a time, without a branch: whether a page goes cannot be predicted.
    const word = page >> 5;
    let goes: u32 = 0;
    let hasLinks: u32 = 0;
    for (const stop = min(end, (page | 31) + 1); page < stop; page++, at += 4) {
      const degree = load<u32>(at, 4) - load<u32>(at);
      store<u16>(table + 2 * page, degree);
      if (degree < SHORT) store<u8>(bytes + page, load<u8>(degree, SHORT_RANKS));
      else addLarge(page, degree);
      hasLinks += u32(degree > 0);
      goes |= u32(degree - 1 < fewest - 1) << page;
    }
    linked += hasLinks;
    set(isDropped, word, get(isDropped, word) | goes);
    for (; goes !== 0 && droppedCount < fewDropped; goes &= goes - 1)
      set(dropped, droppedCount++, 32 * word + ctz(goes));
    droppedCount += popcnt(goes);
  }
}

function addLarge(page: u32, degree: u32): void {
  store<u8>(ranks + page, rankOf(degree));
  if (degree < LONG) return;
  store<u16>(degrees + 2 * page, LONG);
  set(longRows, 2 * longCount, page);
  set(longRows, 2 * longCount++ + 1, degree);
}

function drop(page: u32): void {
  set(isDropped, page >> 5, get(isDropped, page >> 5) | (1 << page));
  if (droppedCount < fewDropped) set(dropped, droppedCount, page);
  droppedCount++;
}

/** Takes one link from each of these pages. */
export function lose(list: usize, length: u32): void {
  const table = degrees;
  for (let at = list, end = list + 4 * length; at < end; at += 4) {
    const page = load<u32>(at);
    let degree = u32(load<u16>(table + 2 * page));
    if (degree === LONG) degree = loseLong(page);
    else store<u16>(table + 2 * page, degree - 1);
    if (degree === least) drop(page);
  }
}

/** Returns the degree before. */
function loseLong(page: u32): u32 {
  let at: u32 = 0;
  for (let length = longCount; length > 1; length -= length >> 1)
    if (get(longRows, 2 * (at + (length >> 1))) <= page) at += length >> 1;
  const degree = get(longRows, 2 * at + 1);
  set(longRows, 2 * at + 1, degree - 1);
  return degree;
}

/** As `lose`, for the listed rows of the other side. `offsets` and `targets` need be valid for those only. */
export function loseRows(rows: usize, count: u32, offsets: usize, targets: usize): void {
  for (let k: u32 = 0; k < count; k++) {
    const start = get(offsets, get(rows, k));
    inline.always(lose(targets + 4 * start, get(offsets, get(rows, k) + 1) - start));
  }
}

/**
 * Lists up to `most` of the dropped pages that still have links, in ascending order, and returns their number. While
 * `droppedCount` is not 0, call it again `from` the page after the last.
 */
export function listDropped(from: u32, most: u32, list: usize): u32 {
  let length: u32 = 0;
  if (from === 0 && droppedCount <= min(fewDropped, most)) {
    sort<u32>(dropped, droppedCount);
    for (let k: u32 = 0; k < droppedCount; k++) {
      set(isDropped, get(dropped, k) >> 5, 0);
      length = listIfLinked(get(dropped, k), list, length);
    }
    droppedCount = 0;
  }
  for (let word = from >> 5; droppedCount > 0 && length + 32 <= most; word++) {
    const bits = get(isDropped, word);
    for (let rest = bits; rest !== 0; rest &= rest - 1) length = listIfLinked(32 * word + ctz(rest), list, length);
    droppedCount -= popcnt(bits);
    set(isDropped, word, 0);
  }
  return length;
}

function listIfLinked(page: u32, list: usize, length: u32): u32 {
  set(list, length, page);
  return length + u32(load<u16>(degrees + 2 * page) > 0);
}

/** Sets the degree and rank of each page that went to 0, and returns the links that stay. */
export function finish(): f64 {
  let links: i64 = 0;
  for (let at = longRows, end = longRows + 8 * longCount; at < end; at += 8) {
    if (get(at, 1) >= least) links += i64(get(at, 1)) - LONG;
    else {
      set(at, 1, 0);
      store<u16>(degrees + 2 * get(at, 0), 0);
    }
  }
  const table = degrees;
  const bytes = ranks;
  for (let page: u32 = 0, end = pages, fewest = least; page < end; page++) {
    const degree = u32(load<u16>(table + 2 * page));
    const mask = u32(0) - u32(degree >= fewest);
    store<u16>(table + 2 * page, degree & mask);
    store<u8>(bytes + page, load<u8>(bytes + page) & mask);
    links += degree & mask;
  }
  return f64(links);
}

// A hash table of byte strings, which it can then sort and front-code. It is in WebAssembly because a link table is
// mostly URLs, and these loops take 8 or 16 bytes at a step. An entry is its number, its length and its bytes.
import { append, begin, count, end } from './front-coding';
import { headOf, originOf, remember } from './known-origins';
import { allocate, copy, freeAll } from './memory';
import { sortItems } from './radix-sort';
import { BYTES, commonPrefix, hash, ITEM, LENGTH } from './strings';

export { blocks, coded, startsKey } from './front-coding';
export { pathBytes } from './known-origins';
export { mergeRuns, SLICE_BYTES } from './merge-runs';
export { allocate };

const AREA_BYTES: i32 = 1 << 16;
/** A normalised name and its key, as `setSortKey` takes them. */
export const nameArea = memory.data(AREA_BYTES, 16);
export const keyArea = memory.data(AREA_BYTES, 16);
/** 16 bytes for each length of a head: what may come before a key's text in its name. */
export const heads = memory.data(16 * 16, 16);
export const INPUT_BYTES: i32 = 1 << 19;
export const input = memory.data(INPUT_BYTES + 16, 16);
export const BATCH_ROWS: u32 = 4096;
export const bounds = memory.data(16 * BATCH_ROWS, 16);
export const pairs = memory.data(8 * BATCH_ROWS, 16);

/** A processor can wait for many cache misses at once, so this many lookups are prefetched together. */
const PREFETCHED: u32 = 32;
/** For each: the name's address, length and hash, and where its number goes. */
const waiting = memory.data(16 * PREFETCHED, 16);
const REPEATED: u32 = 0xffffffff;
const NUMBER: u32 = 1 << 30;
const MAX_NAME_BYTES: u32 = 16384;
const LITERAL: u8 = 32;
/** `http://`. */
const SHORTEST_WEB_HEAD: u32 = 7;

/** Each slot is a hash and an entry's address. At most half are taken. */
let slots: usize = 0;
let mask: u32 = 0;
/** The first byte of a Web URL's key. */
let webKeyStart: u8 = 0;
/** The address of each entry. */
let entries: usize = 0;
export let size: u32 = 0;
/** The bytes of all strings. */
export let stringBytes: u32 = 0;
/** Keeps the compiler from dropping the loads that only prefetch. */
export let prefetched: u32 = 0;

function makeSlots(count: u32): void {
  const old = slots;
  const oldEnd = size > 0 ? old + 8 * (mask + 1) : old;
  slots = allocate(8 * count);
  memory.fill(slots, 0, 8 * count);
  mask = count - 1;
  for (let from = old; from < oldEnd; from += 8) {
    if (load<u32>(from, 4) === 0) continue;
    let slot = load<u32>(from) & mask;
    while (load<u32>(slots + 8 * slot, 4) !== 0) slot = (slot + 1) & mask;
    store<u64>(slots + 8 * slot, load<u64>(from));
  }
  const grown = allocate(2 * count);
  memory.copy(grown, entries, 4 * size);
  entries = grown;
}

/** `slotCount` is a power of two. */
export function clear(slotCount: u32): void {
  freeAll();
  size = 0;
  stringBytes = 0;
  makeSlots(slotCount);
}

function newEntry(id: u32, length: u32): usize {
  const entry = allocate(BYTES + length);
  store<u32>(entry, id);
  store<u32>(entry, length, LENGTH);
  store<u32>(entries + 4 * id, entry);
  stringBytes += length;
  return entry;
}

function lookUp(string: usize, length: u32, hashed: u32): u32 {
  let slot = hashed & mask;
  for (let entry = load<u32>(slots + 8 * slot, 4); entry !== 0; entry = load<u32>(slots + 8 * slot, 4)) {
    const mayMatch = load<u32>(slots + 8 * slot) === hashed && load<u32>(entry, LENGTH) === length;
    if (mayMatch && commonPrefix(entry + BYTES, string, length) === length) return load<u32>(entry);
    slot = (slot + 1) & mask;
  }
  const entry = newEntry(size, length);
  copy(entry + BYTES, string, length);
  store<u32>(slots + 8 * slot, hashed);
  store<u32>(slots + 8 * slot, entry, 4);
  if (++size > mask >> 1) makeSlots(2 * (mask + 1));
  return size - 1;
}

export function intern(string: usize, length: u32): u32 {
  return lookUp(string, length, hash(string, length));
}

/** NUMBER plus the value of a number of up to 9 digits with no leading zero, else 0. */
function asNumber(string: usize, length: u32): u32 {
  if (length - 1 > 8 || (length > 1 && load<u8>(string) === 0x30)) return 0;
  let value: u32 = 0;
  for (let at: u32 = 0; at < length; at++) {
    const digit = u32(load<u8>(string + at)) - 0x30;
    if (digit > 9) return 0;
    value = 10 * value + digit;
  }
  return NUMBER + value;
}

function lookUpWaiting(end: usize): void {
  let touched: u32 = 0;
  for (let at = waiting; at < end; at += 16) touched ^= load<u32>(slots + 8 * (load<u32>(at, 8) & mask));
  for (let at = waiting; at < end; at += 16) {
    const entry = load<u32>(slots + 8 * (load<u32>(at, 8) & mask), 4);
    touched ^= load<u32>(entry) ^ load<u32>(entry + load<u32>(at, 4), BYTES);
  }
  prefetched = touched;
  for (let at = waiting; at < end; at += 16)
    store<u32>(load<u32>(at, 12), lookUp(load<u32>(at), load<u32>(at, 4), load<u32>(at, 8)));
}

/** Names both ends of the rows in `bounds`, whose position 0 is at `base`. `source` is that of the row before. */
export function nameRows(rows: u32, base: usize, source: u32): void {
  let next = waiting;
  let last: usize = 0;
  let lastLength: u32 = REPEATED;
  for (let k: u32 = 0; k < 2 * rows; k++) {
    const start = load<i32>(bounds + 8 * k);
    const string = base + start;
    let length = u32(load<i32>(bounds + 8 * k, 4) - start);
    if (length > MAX_NAME_BYTES) length = 0;
    if ((k & 1) === 0) {
      store<u32>(pairs + 4 * k, REPEATED);
      if (start < 0 || (length === lastLength && commonPrefix(string, last, length) === length)) continue;
      last = string;
      lastLength = length;
    }
    const number = asNumber(string, length);
    store<u32>(pairs + 4 * k, number);
    if (number !== 0) continue;
    store<u32>(next, string);
    store<u32>(next, length, 4);
    store<u32>(next, hash(string, length), 8);
    store<u32>(next, pairs + 4 * k, 12);
    next += 16;
    if (next < waiting + 16 * PREFETCHED) continue;
    lookUpWaiting(next);
    next = waiting;
  }
  lookUpWaiting(next);
  let current = source;
  for (let at = pairs; at < pairs + 8 * rows; at += 8) {
    current = select<u32>(current, load<u32>(at), load<u32>(at) === REPEATED);
    store<u32>(at, current);
  }
}

export function lengthOf(id: u32): u32 {
  return load<u32>(load<u32>(entries + 4 * id), LENGTH);
}

export function hashOf(id: u32): u32 {
  return hash(load<u32>(entries + 4 * id) + BYTES, lengthOf(id));
}

/** Copies a string to `nameArea`, and returns its length. */
export function read(id: u32): u32 {
  copy(nameArea, load<u32>(entries + 4 * id) + BYTES, lengthOf(id));
  return lengthOf(id);
}

/**
 * Replaces a string by the sort key (see sort-key.ts) of the name and key in their areas. It ends all lookups.
 * With `isNormal`, a Web URL's origin is remembered.
 */
export function setSortKey(id: u32, nameLength: u32, keyLength: u32, isNormal: bool): void {
  const text = keyLength - 1;
  const head = nameLength - text;
  const isShort =
    head < 16 &&
    commonPrefix(nameArea, heads + 16 * head, head) === head &&
    commonPrefix(nameArea + head, keyArea + 1, text) === text;
  const origin = isNormal && isShort && head >= SHORTEST_WEB_HEAD ? originOf(nameArea, nameLength) : 0;
  if (origin !== 0) {
    remember(origin, head);
    webKeyStart = load<u8>(keyArea);
  }
  const length = keyLength + 2 + (isShort ? 0 : nameLength);
  let entry = load<u32>(entries + 4 * id);
  stringBytes -= load<u32>(entry, LENGTH);
  if (length > load<u32>(entry, LENGTH)) entry = u32(newEntry(id, length));
  else stringBytes += length;
  store<u32>(entry, length, LENGTH);
  copy(entry + BYTES, keyArea, keyLength);
  store<u8>(entry + keyLength, 0, BYTES);
  if (!isShort) memory.copy(entry + BYTES + keyLength + 1, nameArea, nameLength);
  store<u8>(entry + length - 1, isShort ? u8(head + 1) : LITERAL, BYTES);
}

/** Does as `setSortKey` for the URLs of known origins from `first` on. Returns the first other string, or `size`. */
export function setKnownSortKeys(first: u32): u32 {
  for (let id = first; id < size; id++) {
    const entry = load<u32>(entries + 4 * id);
    const length = load<u32>(entry, LENGTH);
    const head = headOf(originOf(entry + BYTES, length));
    if (head === 0) return id;
    const text = length - head;
    // Each step reads before it writes, and at a higher address.
    copy(entry + BYTES + 1, entry + BYTES + head, text - (text & 7));
    for (let at = text & ~7; at < text; at++) store<u8>(entry + at, load<u8>(entry + head + at, BYTES), BYTES + 1);
    store<u8>(entry, webKeyStart, BYTES);
    store<u16>(entry + text, u16(head + 1) << 8, BYTES + 1);
    store<u32>(entry, text + 3, LENGTH);
    stringBytes -= head - 3;
  }
  return size;
}

/** After `sort`, the place of each string among the distinct ones. */
export let positions: usize = 0;

/** Sorts and front-codes the distinct strings, and returns their number. It ends all lookups. */
export function sort(): u32 {
  // The slots are no longer needed, and there is room in them for an item a string.
  const items = slots;
  for (let id: u32 = 0; id < size; id++) store<u32>(items + ITEM * id, load<u32>(entries + 4 * id), 8);
  positions = allocate(ITEM * size);
  sortItems(items, positions, allocate(8 * size + 16), size);
  begin(size);
  for (let k: u32 = 0, last: u32 = 0; k < size; k++) {
    if (k % PREFETCHED === 0) {
      for (let ahead = k; ahead < min(size, k + PREFETCHED); ahead++) {
        const entry = load<u32>(items + ITEM * ahead, 8);
        prefetched ^= load<u32>(entry) ^ load<u32>(entry, 48);
      }
    }
    const entry = load<u32>(items + ITEM * k, 8);
    append(entry + BYTES, load<u32>(entry, LENGTH), last + BYTES, k === 0 ? 0 : load<u32>(last, LENGTH));
    store<u32>(positions + 4 * load<u32>(entry), count - 1);
    last = entry;
  }
  return end();
}

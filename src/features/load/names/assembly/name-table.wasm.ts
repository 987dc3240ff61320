// A hash table of byte strings, a radix sort of them, and their front coding. It is in WebAssembly because a link
// table is mostly URLs, and these loops take 8 or 16 bytes at a step.
//
// All memory comes from one bump allocator that `clear` resets. An entry is its number, its length and its bytes.
// Loads may run up to 16 bytes past a string.
import { sortItems } from './radix-sort';
import { BYTES, commonPrefix, hash, ITEM, LENGTH } from './strings';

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
const BLOCK_ENTRIES: u32 = 16;

let top: usize = 0;
/** Each slot is a hash and an entry's address. At most half are taken. */
let slots: usize = 0;
let mask: u32 = 0;
/** The address of each entry. */
let entries: usize = 0;
export let size: u32 = 0;
/** The bytes of all strings. */
export let stringBytes: u32 = 0;
/** Keeps the compiler from dropping the loads that only prefetch. */
export let prefetched: u32 = 0;

export function allocate(bytes: usize): usize {
  const address = top;
  const end = u64(address) + ((u64(bytes) + 7) & ~7);
  const missing = i32((end + 64) >> 16) + 1 - memory.size();
  // Memory that is never written costs nothing, and growing is slow.
  if (missing > 0 && memory.grow(max(missing, memory.size())) < 0 && memory.grow(missing) < 0) unreachable();
  top = usize(end);
  return address;
}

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
  top = (__heap_base + 15) & ~15;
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

function copy(to: usize, from: usize, length: u32): void {
  for (let at: u32 = 0; at < length; at += 8) store<u64>(to + at, load<u64>(from + at));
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

/** Replaces a string by the sort key (see sort-key.ts) of the name and key in their areas. It ends all lookups. */
export function setSortKey(id: u32, nameLength: u32, keyLength: u32): void {
  const text = keyLength - 1;
  const head = nameLength - text;
  const isShort =
    head < 16 &&
    commonPrefix(nameArea, heads + 16 * head, head) === head &&
    commonPrefix(nameArea + head, keyArea + 1, text) === text;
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

let cursor: usize = 0;

function readVarint(): u32 {
  let value: u32 = 0;
  for (let shift: u32 = 0, byte: u32 = 0x80; byte >= 0x80; shift += 7) {
    byte = load<u8>(cursor++);
    value |= (byte & 0x7f) << shift;
  }
  return value;
}

function writeVarint(value: u32): void {
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) store<u8>(cursor++, rest | 0x80);
  store<u8>(cursor++, rest);
}

/** Interns `count` front-coded strings, after `skipped` others from a block's start, and writes their numbers. */
export function internCoded(coded: usize, skipped: u32, count: u32, ids: usize): void {
  cursor = coded;
  for (let k: u32 = 0; k < skipped + count; k++) {
    const shared = readVarint();
    const rest = readVarint();
    copy(nameArea + shared, cursor, rest);
    cursor += rest;
    if (k >= skipped) store<u32>(ids + 4 * (k - skipped), intern(nameArea, shared + rest));
  }
}

/** What `sort` leaves: the coded strings, each block's offset, each string's place, and each place's flag. */
export let coded: usize = 0;
export let blocks: usize = 0;
export let positions: usize = 0;
export let startsKey: usize = 0;

function hasZero(string: usize, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 16) {
    const zeros = i8x16.bitmask(i8x16.eq(v128.load(string + at), i8x16.splat(0)));
    if (zeros !== 0) return at + ctz(zeros) < length;
  }
  return false;
}

/** Sorts and front-codes the distinct strings, and returns their number. It ends all lookups. */
export function sort(): u32 {
  // The slots are no longer needed, and there is room in them for an item a string.
  const items = slots;
  for (let id: u32 = 0; id < size; id++) store<u32>(items + ITEM * id, load<u32>(entries + 4 * id), 8);
  const spare = allocate(ITEM * size);
  sortItems(items, spare, allocate(8 * size + 16), size);
  positions = spare;
  startsKey = spare + 4 * size;
  blocks = allocate(4 * (size / BLOCK_ENTRIES + 2));
  coded = allocate(stringBytes + 6 * size + 8);
  cursor = coded;
  let count: u32 = 0;
  let last: usize = 0;
  for (let k: u32 = 0; k < size; k++) {
    if (k % PREFETCHED === 0) {
      for (let ahead = k; ahead < min(size, k + PREFETCHED); ahead++) {
        const entry = load<u32>(items + ITEM * ahead, 8);
        prefetched ^= load<u32>(entry) ^ load<u32>(entry, 48);
      }
    }
    const entry = load<u32>(items + ITEM * k, 8);
    const length = load<u32>(entry, LENGTH);
    const lastLength = last === 0 ? 0 : load<u32>(last, LENGTH);
    let shared = commonPrefix(entry + BYTES, last + BYTES, min(length, lastLength));
    if (last === 0 || shared < max(length, lastLength)) {
      store<u8>(startsKey + count, hasZero(entry + BYTES, shared) ? 0 : 1);
      if (count % BLOCK_ENTRIES === 0) {
        store<u32>(blocks + 4 * (count / BLOCK_ENTRIES), cursor - coded);
        shared = 0;
      }
      writeVarint(shared);
      writeVarint(length - shared);
      copy(cursor, entry + BYTES + shared, length - shared);
      cursor += length - shared;
      count++;
    }
    store<u32>(positions + 4 * load<u32>(entry), count - 1);
    last = entry;
  }
  store<u32>(blocks + 4 * ((count + BLOCK_ENTRIES - 1) / BLOCK_ENTRIES), cursor - coded);
  return count;
}

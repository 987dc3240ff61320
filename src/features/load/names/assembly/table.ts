// A hash table of byte strings, which become sort keys and are then sorted. An entry is its number, length and bytes.
import { headOf, originOf, remember, setOf } from './known-origins';
import { allocate, copy, fillZeros, freeAll, keep, PREFETCHED } from './memory';
import { writeSorted } from './radix-sort';
import { BYTES, commonPrefix, hash, ITEM, LENGTH } from './strings';

const AREA_BYTES: i32 = 1 << 16;
/** A normalised name and its key, as `setSortKey` takes them. */
export const nameArea = memory.data(AREA_BYTES, 16);
export const keyArea = memory.data(AREA_BYTES, 16);
/** 16 bytes for each length of a head: what may come before a key's text in its name. */
export const heads = memory.data(16 * 16, 16);

/** The origins of the strings up to `hashedOrigins`, each at its number modulo PREFETCHED. */
const origins = memory.data(8 * PREFETCHED, 16);
let hashedOrigins: u32 = 0;
/** Room after a string, for it to become a sort key without being moved. */
const KEY_END_BYTES: u32 = 2;
const LITERAL: u8 = 32;
/** `http://`. */
const SHORTEST_WEB_HEAD: u32 = 7;

/** Each slot is a hash and an entry's address. At most half are taken. */
export let slots: usize = 0;
export let mask: u32 = 0;
/** The first byte of a Web URL's key. */
let webKeyStart: u8 = 0;
/** The address of each entry. */
let entries: usize = 0;
export let size: u32 = 0;
/** The bytes of all strings. */
export let stringBytes: u32 = 0;

function makeSlots(count: u32): void {
  const old = slots;
  const oldEnd = size > 0 ? old + 8 * (mask + 1) : old;
  slots = allocate(8 * count);
  fillZeros(slots, 8 * count);
  mask = count - 1;
  for (let from = old; from < oldEnd; from += 8) {
    if (load<u32>(from, 4) === 0) continue;
    let slot = load<u32>(from) & mask;
    while (load<u32>(slots + 8 * slot, 4) !== 0) slot = (slot + 1) & mask;
    store<u64>(slots + 8 * slot, load<u64>(from));
  }
  const grown = allocate(2 * count);
  copy(grown, entries, 4 * size);
  entries = grown;
}

/** `slotCount` is a power of two. */
export function clear(slotCount: u32): void {
  freeAll();
  size = 0;
  stringBytes = 0;
  hashedOrigins = 0;
  makeSlots(slotCount);
}

function newEntry(id: u32, length: u32): usize {
  const entry = allocate(BYTES + length + KEY_END_BYTES);
  store<u32>(entry, id);
  store<u32>(entry, length, LENGTH);
  store<u32>(entries + 4 * id, entry);
  stringBytes += length;
  return entry;
}

export function lookUp(string: usize, length: u32, hashed: u32): u32 {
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

function hashOrigins(first: u32): void {
  hashedOrigins = min(size, first + PREFETCHED);
  for (let id = first; id < hashedOrigins; id++) {
    const entry = load<u32>(entries + 4 * id);
    store<u64>(origins + 8 * (id % PREFETCHED), originOf(entry + BYTES, load<u32>(entry, LENGTH)));
  }
  let touched: u32 = 0;
  for (let at = origins; at < origins + 8 * PREFETCHED; at += 8) touched ^= load<u32>(setOf(load<u64>(at)));
  keep(touched);
}

/** Does as `setSortKey` for the URLs of known origins from `first` on. Returns the first other string, or `size`. */
export function setKnownSortKeys(first: u32): u32 {
  for (let id = first; id < size; id++) {
    if (id >= hashedOrigins) hashOrigins(id);
    const head = headOf(load<u64>(origins + 8 * (id % PREFETCHED)));
    if (head === 0) return id;
    const old = load<u32>(entries + 4 * id);
    const text = load<u32>(old, LENGTH) - head;
    // The entry moves up to the text, which stays where it is.
    const entry = old + head - 1;
    store<u32>(entries + 4 * id, entry);
    store<u32>(entry, id);
    store<u32>(entry, text + 1 + KEY_END_BYTES, LENGTH);
    store<u8>(entry, webKeyStart, BYTES);
    store<u16>(entry + text, u16(head + 1) << 8, BYTES + 1);
    stringBytes -= head - 1 - KEY_END_BYTES;
  }
  return size;
}

/** After `sort`, the place of each string among the distinct ones. */
export let positions: usize = 0;

/** Sorts and front-codes the distinct strings, and returns their number. It ends all use of the strings. */
export function sort(): u32 {
  // The slots are no longer needed, and there is room in them for an item a string.
  const items = slots;
  for (let id: u32 = 0; id < size; id++) store<u32>(items + ITEM * id, load<u32>(entries + 4 * id), 8);
  positions = entries;
  return writeSorted(items, size, positions);
}

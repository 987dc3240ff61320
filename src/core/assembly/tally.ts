// Counts how often each value occurs, by open addressing, and numbers the values in the order that they first come.
import { allocate, get, newList, set } from './stack';

/** By number. */
export let values: usize = 0;
export let counts: usize = 0;
export let distinct: u32 = 0;
/** Each is a value's number plus one, or 0. At most half are taken. */
let slots: usize = 0;
let shift: u32 = 0;

/** The top `32 - shift` bits of a multiplicative hash. */
export function slotOf(value: u32, shift: u32): u32 {
  return (value * 0x9e3779b1) >> shift;
}

/** A cleared slot of so many bytes for each value of `slotOf`. */
export function newSlots(bytes: u32, shift: u32): usize {
  const size = u64(bytes) << u64(32 - shift);
  const table = allocate(size);
  memory.fill(table, 0, usize(size));
  return table;
}

/** Puts an empty tally for up to `most` distinct values on the stack. */
export function startTally(most: u32): void {
  shift = clz<u32>(2 * most + 1);
  slots = newSlots(4, shift);
  values = newList(most);
  counts = newList(most);
  distinct = 0;
}

/** Counts the values of a list, and if `renumbers` replaces each by its number. */
export function tally(list: usize, length: u32, renumbers: bool): void {
  const table = slots;
  const known = values;
  const times = counts;
  const bits = shift;
  const mask = u32.MAX_VALUE >> bits;
  let size = distinct;
  for (let k: u32 = 0; k < length; k++) {
    const value = get(list, k);
    let slot = slotOf(value, bits);
    let entry = get(table, slot);
    while (entry !== 0 && get(known, entry - 1) !== value) {
      slot = (slot + 1) & mask;
      entry = get(table, slot);
    }
    if (entry === 0) {
      set(known, size, value);
      set(times, size, 1);
      entry = ++size;
      set(table, slot, entry);
    } else set(times, entry - 1, get(times, entry - 1) + 1);
    if (renumbers) set(list, k, entry - 1);
  }
  distinct = size;
}

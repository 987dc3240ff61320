// Sums votes by label in a hash table that is sized for each use, so that it stays in the processor's cache. A vote
// for NONE is ignored. Labels are listed in the order of their first votes.
import { allocate, get, newList, set } from '../../../core/assembly/stack';
import { NONE } from './host';

/** A slot has a label or NONE, and a sum. */
export let table: usize = 0;
export let shift: u32 = 0;
/** The addresses of the slots in use. */
export let used: usize = 0;
export let size: u32 = 0;
let leastShift: u32 = 0;

/** Makes a table for up to `most` labels. */
export function openVotes(most: u32): void {
  leastShift = clz(2 * most + 1);
  const bytes = u64(8) << (32 - leastShift);
  table = allocate(bytes);
  memory.fill(table, 0xff, usize(bytes));
  used = newList(most + 1);
  size = 0;
}

/** Starts again, with room for `most` labels. The table is sparse where it can be, as a collision is a missed branch. */
export function resetVotes(most: u32): void {
  for (let at = used, end = at + 4 * size; at < end; at += 4) store<u32>(load<u32>(at), NONE);
  size = 0;
  shift = max(leastShift + 4, clz(most | 1)) - 4;
}

/** The slot that has a label, or would get it. The table's address and `shift` are passed to stay in registers. */
export function slotOf(slots: usize, by: u32, label: u32): usize {
  let place = (label * 0x9e3779b1) >> by;
  for (let held = load<u32>(slots + 8 * place); min(held ^ label, ~held) !== 0; held = load<u32>(slots + 8 * place))
    place = (place + 1) & (NONE >> by);
  return slots + 8 * place;
}

/** Returns 1 if the label is new, else 0. Branch-free: which it is cannot be predicted. */
export function addToSlot(slot: usize, label: u32, weight: u32): u32 {
  const isNew = u32(load<u32>(slot) !== label);
  store<u32>(slot, label);
  store<u32>(slot, (load<u32>(slot, 4) & (isNew - 1)) + weight, 4);
  return isNew;
}

export function setVoteCount(count: u32): void {
  size = count;
}

/** Returns the label's slot. */
export function addVote(label: u32, weight: u32): usize {
  const slot = inline.always(slotOf(table, shift, label));
  set(used, size, u32(slot));
  size += inline.always(addToSlot(slot, label, weight));
  return slot;
}

/** Adds the labels at the addresses `[start, end)`. */
export function addVotes(start: usize, end: usize, weight: u32): void {
  const slots = table;
  const by = shift;
  const list = used;
  let count = size;
  for (let at = start; at < end; at += 4) {
    const label = load<u32>(at);
    const slot = inline.always(slotOf(slots, by, label));
    set(list, count, u32(slot));
    count += inline.always(addToSlot(slot, label, weight));
  }
  size = count;
}

export function labelAt(k: u32): u32 {
  return load<u32>(get(used, k));
}

export function sumAt(k: u32): u32 {
  return load<u32>(get(used, k), 4);
}

/** The largest sum, and among equals the least label, for `labelOf` and `sumOf`. There must be a vote. */
export function winner(): u64 {
  let best: u64 = 0;
  for (let at = used, end = at + 4 * size; at < end; at += 4) best = max(best, load<u64>(load<u32>(at)) ^ u64(NONE));
  return best;
}

export function labelOf(vote: u64): u32 {
  return ~u32(vote);
}

export function sumOf(vote: u64): u32 {
  return u32(vote >> 32);
}

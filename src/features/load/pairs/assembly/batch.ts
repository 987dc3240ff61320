// The batch of links that is being worked on. Links mostly come grouped by source, so a source is given once for each
// group: group g has the links from `sources[g]` to `targets[ends[g - 1], ends[g])`. No group is empty.
import { get, set } from '../../../../core/assembly/stack';

export const BATCH_LINKS: u32 = 4096;
/** Loops go four numbers at a time, and so a little past the end. */
const LIST_BYTES: i32 = 4 * BATCH_LINKS + 64;
export const sources = memory.data(LIST_BYTES, 16);
/** The word before the first is always zero. */
export const ends: usize = memory.data(16 + LIST_BYTES, 16) + 16;
export const targets = memory.data(LIST_BYTES, 16);
/** A byte beside each target. */
export const marks = memory.data(BATCH_LINKS, 16);
/** Links as `source, target, ...`, before they are grouped. */
export const pairs = memory.data(2 * LIST_BYTES, 16);
/** The largest number that `groupPairs` last met. */
export let largest: u32 = 0;

export function startOf(group: u32): u32 {
  return load<u32>(ends + 4 * group - 4);
}

/** Makes the batch of so many pairs, at least one, and returns its number of groups. */
export function groupPairs(count: u32): u32 {
  let last = load<u32>(pairs);
  let most: u32 = 0;
  // Branch-free: where a group ends cannot be predicted.
  let group: u32 = 0;
  for (let k: u32 = 0; k < count; k++) {
    const source = load<u32>(8 * k, pairs);
    const target = load<u32>(8 * k + 4, pairs);
    group += u32(source !== last);
    last = source;
    store<u32>(4 * group, source, sources);
    set(ends, group, k + 1);
    store<u32>(4 * k, target, targets);
    most = max(most, max(source, target));
  }
  largest = most;
  return group + 1;
}

function hasNegative(list: usize, length: u32): bool {
  let bits = i32x4.splat(0);
  v128.store(list + 4 * length, bits);
  for (let at = list; at < list + 4 * length; at += 16) bits = v128.or(bits, v128.load(at));
  return i32x4.bitmask(bits) !== 0;
}

/** Drops the links with an end that is NONE, which is -1 as a signed number. Returns the number of groups left. */
export function dropMissing(groups: u32): u32 {
  if (!hasNegative(sources, groups) && !hasNegative(targets, startOf(groups))) return groups;
  let keptGroups: u32 = 0;
  for (let group: u32 = 0, k: u32 = 0, kept: u32 = 0; group < groups; group++) {
    const source = get(sources, group);
    const start = kept;
    for (const end = get(ends, group); k < end; k++) {
      const target = get(targets, k);
      set(targets, kept, target);
      store<u8>(marks + kept, load<u8>(marks + k));
      kept += u32(i32(source | target) >= 0);
    }
    if (kept === start) continue;
    set(sources, keptGroups, source);
    set(ends, keptGroups++, kept);
  }
  return keptGroups;
}

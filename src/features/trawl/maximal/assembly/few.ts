// The last levels of the search, where most cores are. Recursion would spend them on mispredicted ends of short loops.
// Instead, each open mask in turn is intersected with all the cores found so far, in loops that are long and even.
import { search, spend } from './state';
import { visit } from './visit';

/** The most open masks that are taken this way. With more, dropping excluded masks on the way down is worth more. */
const FEW = 12;
export const FEW_BYTES: usize = 8 * FEW;

/** Three tables with a 64-bit cell for each set of open masks, and some over for the width of a vector. */
const TABLE_BYTES = (8 << FEW) + 32;
const MASKS = memory.data(TABLE_BYTES, 16);
/** How many of the open masks so far cover a core's mask. */
const JOINED = memory.data(TABLE_BYTES, 16);
/** Zero for an intersection that is a new core. */
const SURPLUS = memory.data(TABLE_BYTES, 16);

/** Searches all branches of a list of one-word masks. */
export function searchFew(start: usize, open: usize, end: usize, members: i32): void {
  const missing = i64(search.leastMembers - members);
  let found: usize = 0;
  for (let at = open; at < end; at += 8) {
    const tried = intersectAll(found, load<u64>(at), missing - i64((end - at) >> 3));
    compareCovers(found, tried, start, at);
    for (let k = found; k < tried; k += 8) {
      store<u64>(found, load<u64>(k, MASKS), MASKS);
      store<i64>(found, load<i64>(k, JOINED) + 1, JOINED);
      found += i32(load<i64>(k, SURPLUS) === 0) << 3;
    }
  }
  spend(MASKS, MASKS + found);
  if (search.visits) {
    for (let k: usize = 0; k < found; k += 8) visit(MASKS + k, 8, members + i32(load<i64>(k, JOINED)));
    return;
  }
  let counted = 0;
  for (let k: usize = 0; k < found; k += 8) counted += i32(load<i64>(k, JOINED) >= missing);
  search.counted += f64(counted);
}

/** After the cores found, puts `mask` and its intersections with them that can still reach the size. Returns their end. */
function intersectAll(found: usize, mask: u64, leastJoined: i64): usize {
  const leastBits = i64(search.leastBits);
  store<u64>(found, mask, MASKS);
  store<i64>(found, 0, JOINED);
  let end = found + (usize(leastJoined <= 0) << 3);
  for (let k: usize = 0; k < found; k += 8) {
    const old = load<u64>(k, MASKS);
    const both = old & mask;
    const joined = load<i64>(k, JOINED);
    store<i64>(k, joined + i64(both === old), JOINED);
    store<u64>(end, both, MASKS);
    store<i64>(end, joined, JOINED);
    end += (i32(both !== old) & i32(i64(popcnt(both)) >= leastBits) & i32(joined >= leastJoined)) << 3;
  }
  return end;
}

/**
 * An intersection is covered by every earlier mask that covers the core it came from. If one more covers it, that mask
 * is excluded, or the same intersection also comes from a larger core. Four are tested at a time; a match adds -1.
 */
function compareCovers(from: usize, to: usize, earlier: usize, earlierEnd: usize): void {
  for (let k = from; k < to; k += 32) {
    const low = v128.load(k, MASKS);
    const high = v128.load(k, MASKS + 16);
    let lowSurplus = v128.load(k, JOINED);
    let highSurplus = v128.load(k, JOINED + 16);
    for (let at = earlier; at < earlierEnd; at += 8) {
      const mask = v128.load64_splat(at);
      lowSurplus = i64x2.add(lowSurplus, i64x2.eq(v128.and(low, mask), low));
      highSurplus = i64x2.add(highSurplus, i64x2.eq(v128.and(high, mask), high));
    }
    v128.store(k, lowSurplus, SURPLUS);
    v128.store(k, highSurplus, SURPLUS + 16);
  }
}

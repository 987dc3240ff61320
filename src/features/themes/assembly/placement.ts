// Places in themes what the clustered graph did not hold, and scores every page. Words and labels are leaves, the groups
// of level 1. The leaves under any group have consecutive numbers, and `spans` says which: see ../placement.ts.
import { allocate, get, set } from '../../../core/assembly/stack';
import * as batch from './batch';
import { CHOSEN_BYTES, Chosen, strideFor } from './batch';
import { lookUpLabels, NONE } from './host';
import * as votes from './votes';

const SPAN_BYTES: u32 = 32;
/** From the first leaves of a leaf's four ancestors to their numbers of leaves. */
const SIZES_OFFSET: u32 = 16;

let spans: usize = 0;
let levels: u32 = 0;
/** The leaves that are still in an election, and their sums. */
let candidates: usize = 0;

/** An election may have votes for `mostLeaves`. */
export function openPlacement(leafSpans: usize, levelCount: u32, mostLeaves: u32): void {
  spans = leafSpans;
  levels = levelCount;
  votes.openVotes(mostLeaves);
  candidates = allocate(8 * u64(mostLeaves + 1));
}

/**
 * Chooses from the votes for leaves: the top group with most votes, then its child with most, and so on down. NONE if
 * there is no vote, or if the top group lacks a majority that is needed.
 */
function elect(needsMajority: bool): u32 {
  let count = votes.size;
  if (count < 2) return count === 0 ? NONE : votes.labelAt(0);
  const list = candidates;
  let total: u64 = 0;
  for (let k: u32 = 0; k < count; k++) {
    store<u64>(list + 8 * k, load<u64>(get(votes.used, k)));
    total += votes.sumAt(k);
  }
  for (let level = levels; count > 1; level--) {
    const firsts = spans + 4 * (level - 2);
    votes.resetVotes(count);
    for (let at = list, end = list + 8 * count; at < end; at += 8) {
      const leaf = load<u32>(at);
      inline.always(votes.addVote(level > 1 ? load<u32>(firsts + SPAN_BYTES * leaf) : leaf, load<u32>(at, 4)));
    }
    const best = votes.winner();
    if (needsMajority && level === levels && 2 * u64(votes.sumOf(best)) <= total) return NONE;
    const first = votes.labelOf(best);
    if (level === 1) return first;
    count = keepLeaves(list, count, first, load<u32>(firsts + SPAN_BYTES * first, SIZES_OFFSET));
  }
  return load<u32>(list);
}

function keepLeaves(list: usize, count: u32, first: u32, size: u32): u32 {
  let kept: u32 = 0;
  for (let k: u32 = 0; k < count; k++) {
    const vote = load<u64>(list + 8 * k);
    store<u64>(list + 8 * kept, vote);
    kept += u32(u32(vote) - first < size);
  }
  return kept;
}

/** The leaf that a list of pages elects, or NONE if none of them is placed. It uses up the list. */
export function electLeaf(pages: usize, count: u32): u32 {
  lookUpLabels(pages, count);
  votes.resetVotes(count);
  votes.addVotes(pages, pages + 4 * count, 1);
  return elect(false);
}

/** Gives each unplaced page the leaf that its placed neighbours elect, if more than half of them are in its top group. */
export function attachPages(leaves: usize): void {
  batch.choose(true, true);
  lookUpLabels(batch.neighbours, batch.neighbourCount);
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    votes.resetVotes(u32(one.end - one.start) >> 2);
    if (batch.isCountedInFull(one)) votes.addVotes(one.start, one.end, 1);
    else {
      votes.addVotes(one.start, one.middle, strideFor(one.aDegree));
      votes.addVotes(one.middle, one.end, strideFor(one.bDegree));
    }
    set(leaves, one.page - batch.rangeFrom, elect(true));
  }
}

/**
 * For each placed page and level, (links inside its group + 1) / (links + 2): the share of its links that stay inside,
 * drawn towards 1/2 where it has few. It is written as a byte, and at least 1. Up to 7 bytes after the last are cleared.
 */
export function scorePages(scores: usize, fullScore: f64): void {
  batch.choose(false, false);
  lookUpLabels(batch.neighbours, batch.neighbourCount);
  const levelBytes = (u64(1) << (8 * levels)) - 1;
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    const unit = fullScore / f64(i64(one.aDegree) + one.bDegree + 2);
    const bytes = scoresOf(get(batch.words, one.page), one.start, one.end, f64x2.splat(unit));
    store<u64>(scores + (one.page - batch.rangeFrom) * levels, bytes & levelBytes);
  }
}

/** A byte for each of five levels, for a page whose neighbours' leaves are at `[start, end)`. */
function scoresOf(leaf: u32, start: usize, end: usize, unit: v128): u64 {
  // With the top bits flipped, a signed comparison orders unsigned numbers.
  const flip = i32x4.splat(i32.MIN_VALUE);
  const firsts = v128.xor(v128.load(spans + SPAN_BYTES * leaf), flip);
  const sizes = v128.xor(v128.load(spans + SPAN_BYTES * leaf, SIZES_OFFSET), flip);
  const own = i32x4.splat(leaf);
  let inLeaf = i32x4.splat(1);
  let inAncestors = inLeaf;
  for (let at = start; at < end; at += 4) {
    const other = v128.load32_splat(at);
    inLeaf = i32x4.sub(inLeaf, i32x4.eq(other, own));
    inAncestors = i32x4.sub(inAncestors, i32x4.gt_s(sizes, i32x4.sub(other, firsts)));
  }
  const lower = v128.shuffle<u8>(
    rounded(inLeaf, unit),
    rounded(inAncestors, unit),
    0,
    16,
    24,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
  );
  const upper = rounded(v128.shuffle<u32>(inAncestors, inAncestors, 2, 3, 2, 3), unit);
  const bytes = v128.shuffle<u8>(lower, upper, 0, 1, 2, 16, 24, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  return i64x2.extract_lane(i8x16.max_u(bytes, i8x16.splat(1)), 0);
}

/** The first two counts times `unit`, rounded, in bytes 0 and 8: adding 2^52 moves an integer to a float's low bits. */
function rounded(counts: v128, unit: v128): v128 {
  const scaled = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_u(counts), unit), f64x2.splat(0.5));
  return f64x2.add(f64x2.floor(scaled), f64x2.splat(4503599627370496.0));
}

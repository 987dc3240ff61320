// Tells lightly edited copies of one list from the hubs of a dense community.
//
// Pair by pair the two look alike. But among all the pages that cite most of a list, a community has many that differ
// in length and content, and a mirrored list has next to none. So: let the list be the n targets that most of those
// pages cite. A page that lacks m of them and has x others is a copy if
//   m + x <= max(2, FEW * n)                                              (a few links added or removed), or
//   |m - x| <= 1 and max(m, x) <= max(2, REPLACED * max(n, n - m + x))    (links replaced, as when their targets move).
// The copies are mirrors if they are at least COPY_SHARE of those pages.

import { commonCount } from '../../../core/assembly/sorted-lists';
import { get, newList, release, set, sort, top } from '../../../core/assembly/stack';
import { counts, distinct, startTally, tally, values } from '../../../core/assembly/tally';
import { rowLength, rowOfPage } from './group';
import { inDegree, pushCiters } from './host';
import { MIN_LINKS } from './limits';

// Chosen on generated graphs with both kinds planted. Higher, the first two take the hubs of near-complete blocks.
const FEW = 0.05;
const REPLACED = 0.2;
const COPY_SHARE = 0.8;
/** Two similar pages are too little evidence, and make no core. */
const FEWEST_COPIES: u32 = 3;
/** The pages that cite the list are sought among those that cite two of its four least cited targets. */
const PROBES: u32 = 4;
/** These bound the cost of one list. A list that passes them is left to the other tests. */
const MOST_PROBED_LINKS: u64 = 4096;
const MOST_CITERS: u32 = 128;

/** What `findRarest` gives: targets, least cited first, and their in-degrees. */
const MOST_RAREST = 8;
export const rarest = memory.data(4 * MOST_RAREST, 4);
export const rarestDegrees = memory.data(4 * MOST_RAREST, 4);

/** What `findCiters` gives: pages in ascending order, and the address and length of each one's row. */
export const citers = memory.data(4 * (MOST_CITERS + 1), 4);
const rows = memory.data(4 * MOST_CITERS, 4);
const lengths = memory.data(4 * MOST_CITERS, 4);

/** Finds the `wanted` targets with the fewest in-links, and returns how many there are. */
export function findRarest(targets: usize, length: u32, wanted: u32): u32 {
  let found: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const degree = inDegree(get(targets, k));
    if (found === wanted && get(rarestDegrees, found - 1) <= degree) continue;
    let at = found < wanted ? found++ : found - 1;
    for (; at > 0 && get(rarestDegrees, at - 1) > degree; at--) {
      set(rarest, at, get(rarest, at - 1));
      set(rarestDegrees, at, get(rarestDegrees, at - 1));
    }
    set(rarest, at, get(targets, k));
    set(rarestDegrees, at, degree);
  }
  return found;
}

/** The citers of one of the rarest targets, or none if there are not so many, ended by the largest number. */
function probe(k: u32, probes: u32): usize {
  const list = top;
  const length = k < probes ? pushCiters(get(rarest, k)) : 0;
  newList(1);
  set(list, length, u32.MAX_VALUE);
  return list;
}

/** Lists in `citers` the pages that cite two or more of the probes. It stops once it has over MOST_CITERS. */
function citersOfTwo(probes: u32): u32 {
  const mark = top;
  let a = probe(0, probes);
  let b = probe(1, probes);
  let c = probe(2, probes);
  let d = probe(3, probes);
  let found: u32 = 0;
  while (found <= MOST_CITERS) {
    const least = min(min(load<u32>(a), load<u32>(b)), min(load<u32>(c), load<u32>(d)));
    if (least === u32.MAX_VALUE) break;
    const inA = u32(load<u32>(a) === least);
    const inB = u32(load<u32>(b) === least);
    const inC = u32(load<u32>(c) === least);
    const inD = u32(load<u32>(d) === least);
    a += 4 * inA;
    b += 4 * inB;
    c += 4 * inC;
    d += 4 * inD;
    set(citers, found, least);
    found += u32(inA + inB + inC + inD > 1);
  }
  release(mark);
  return found;
}

/**
 * `shared` are the links that two similar pages have in common. Returns how many pages are seen to cite half of them,
 * whose rows it leaves on the stack; or 0, as soon as there cannot be more of those than the `known` copies.
 */
export function findCiters(shared: usize, length: u32, known: u32): u32 {
  if (known >= MOST_CITERS) return 0;
  const probes = findRarest(shared, length, PROBES);
  let probedLinks: u64 = 0;
  for (let k: u32 = 0; k < probes; k++) probedLinks += get(rarestDegrees, k);
  if (probedLinks > MOST_PROBED_LINKS || probedLinks <= u64(PROBES * known)) return 0;
  const probed = citersOfTwo(probes);
  if (probed < max(FEWEST_COPIES, known + 1) || probed > MOST_CITERS) return 0;
  let found: u32 = 0;
  for (let k: u32 = 0; k < probed; k++) {
    const mark = top;
    const row = rowOfPage(get(citers, k));
    if (commonCount(row, rowLength, shared, length) * 2 < length) release(mark);
    else {
      set(citers, found, get(citers, k));
      set(rows, found, u32(row));
      set(lengths, found++, rowLength);
    }
  }
  return found;
}

function isCopyOf(list: usize, listLength: u32, row: usize, length: u32): bool {
  const common = commonCount(list, listLength, row, length);
  const missing = f64(listLength - common);
  const extra = f64(length - common);
  if (missing + extra <= max<f64>(2, FEW * f64(listLength))) return true;
  return abs(missing - extra) <= 1 && max(missing, extra) <= max<f64>(2, REPLACED * f64(max(listLength, length)));
}

/** Cuts the `count` citers of a list of about `length` links down to its mirrors. Returns 0 if it is a community's. */
export function keepCopies(count: u32, length: u32): u32 {
  const needed = max(f64(FEWEST_COPIES), COPY_SHARE * f64(count));
  // Copies are about as long as each other, which is quicker to test.
  const slack = 2 * max<f64>(2, 2 * FEW * f64(length));
  let near: u32 = 0;
  let links: u32 = 0;
  for (let k: u32 = 0; k < count; k++) {
    near += u32(abs(f64(get(lengths, k)) - f64(length)) <= slack);
    links += get(lengths, k);
  }
  if (f64(near) < needed) return 0;
  startTally(links);
  for (let k: u32 = 0; k < count; k++) tally(get(rows, k), get(lengths, k), false);
  const list = values;
  let listLength: u32 = 0;
  for (let id: u32 = 0; id < distinct; id++) if (get(counts, id) * 2 > count) set(list, listLength++, get(values, id));
  if (listLength < u32(MIN_LINKS)) return 0;
  sort<u32>(list, listLength);
  let copies: u32 = 0;
  for (let k: u32 = 0; k < count; k++)
    if (isCopyOf(list, listLength, get(rows, k), get(lengths, k))) set(citers, copies++, get(citers, k));
  return f64(copies) < needed ? 0 : copies;
}

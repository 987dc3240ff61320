// Tells a community whose hubs repeat one list (mirrors, a network of directories, a link scheme) from a topic.
//
// Independent hubs agree on a short list, or there are many of them. A few hubs that agree on a long list have copied
// it. So hub h repeats hub g, of another site, if with S shared authorities and the Jaccard similarity J of their links,
//   J >= SIMILAR,   S >= LONG,   and   S * J >= LINKS_A_HUB * (the effective number of hubs).
// A community is copied if FEWEST or more such hubs have most of its links. Each hub is compared with the
// REFERENCES longest.
import { get, set, zeros } from '../../../core/assembly/stack';
import { authorityCount, columns, hubCount, hubDegrees, hubSites, offsets } from './links';

/** Networks of directories share 30 to 50% of their links; curated lists on one subject, under 10%. */
const SIMILAR = 0.2;
const LONG: u32 = 10;
const LINKS_A_HUB = 2.0;
/** Two hubs alike are one page under two names, as a rule, and say nothing of the rest. */
const FEWEST: u32 = 3;
const REFERENCES: u32 = 8;

/** By reference: its row, and the links that it shares with the present hub. */
const rows = memory.data(4 * REFERENCES, 4);
const shared = memory.data(4 * REFERENCES, 16);

/** What `isCopied` leaves. The similarity is in hundredths. */
let repeating: u32 = 0;
let median: u32 = 0;

export function repeatingHubs(): u32 {
  return repeating;
}

export function medianSimilarity(): u32 {
  return median;
}

function lengthOf(r: u32): u32 {
  return get(offsets, r + 1) - get(offsets, r);
}

/** Returns how many there are. */
function chooseReferences(): u32 {
  let count: u32 = 0;
  for (let r: u32 = 0; r < hubCount; r++) {
    if (count === REFERENCES && lengthOf(r) <= lengthOf(get(rows, count - 1))) continue;
    let at = count < REFERENCES ? count++ : count - 1;
    for (; at > 0 && lengthOf(get(rows, at - 1)) < lengthOf(r); at--) set(rows, at, get(rows, at - 1));
    set(rows, at, r);
  }
  return count;
}

/** `citedBy` has for each column a byte for each reference, so one addition counts for all eight, up to 255 times. */
function countShared(r: u32, citedBy: usize): void {
  let low = i32x4.splat(0);
  let high = low;
  for (let k = get(offsets, r), end = get(offsets, r + 1); k < end; ) {
    let bytes: u64 = 0;
    for (const stop = min(end, k + 255); k < stop; k++) bytes += load<u64>(citedBy + 8 * get(columns, k));
    const counts = i16x8.extend_low_i8x16_u(i64x2.splat(bytes));
    low = i32x4.add(low, i32x4.extend_low_i16x8_u(counts));
    high = i32x4.add(high, i32x4.extend_high_i16x8_u(counts));
  }
  v128.store(shared, low);
  v128.store(shared, high, 16);
}

export function isCopied(effectiveHubs: f64): bool {
  const references = chooseReferences();
  const citedBy = zeros(8 * authorityCount);
  for (let k: u32 = 0; k < references; k++) {
    for (let at = get(offsets, get(rows, k)); at < get(offsets, get(rows, k) + 1); at++)
      store<u8>(citedBy + 8 * get(columns, at) + k, 1);
  }
  /** How many hubs have each similarity. */
  const histogram = zeros(4 * 101);
  let repeatedLinks: u32 = 0;
  repeating = 0;
  for (let r: u32 = 0; r < hubCount; r++) {
    countShared(r, citedBy);
    let best: f64 = 0;
    let repeats = false;
    for (let k: u32 = 0; k < references; k++) {
      if (get(hubSites, get(rows, k)) === get(hubSites, r)) continue;
      const common = get(shared, k);
      const similarity = f64(common) / f64(get(hubDegrees, r) + get(hubDegrees, get(rows, k)) - common);
      if (similarity > best) best = similarity;
      if (common >= LONG && similarity >= SIMILAR && f64(common) * similarity >= LINKS_A_HUB * effectiveHubs)
        repeats = true;
    }
    const hundredths = u32(Math.round(100 * best));
    set(histogram, hundredths, get(histogram, hundredths) + 1);
    if (!repeats) continue;
    repeating++;
    repeatedLinks += lengthOf(r);
  }
  median = 0;
  for (let below = get(histogram, 0); below * 2 < hubCount; below += get(histogram, ++median));
  return repeatedLinks * 2 > get(offsets, hubCount) && repeating >= min(FEWEST, hubCount - 1);
}

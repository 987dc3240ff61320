// Tells from a sample of a popular page's fans whether it is the center of a community. See ../popular/popular.ts.
import { get, newList, release, set, top } from '../../../core/assembly/stack';
import { counts, distinct, startTally, tally, values } from '../../../core/assembly/tally';
import { SAMPLE } from './limits';

export { allocate, heapStart, newList, release, top } from '../../../core/assembly/stack';

/** Pushes a fan's endorsements, and returns their number; or -1, if it has over `most`. */
declare function pushFan(page: u32, most: u32): i32;
/** A page's endorsers; or -1, if it is over the user's cap on in-links. */
declare function centerDegree(page: u32): i32;
declare function poissonLogRatio(observed: f64, expected: f64): f64;
declare function spare(page: u32): void;

/** With the page itself, the centers of a (3,3) core. */
const COMPANIONS: u32 = 2;
/** The share of the fans that must cite a companion. */
const AGREEMENT = 0.125;
/** The share of the fans' links that shows them to have no other interest. */
const INTERNAL_SHARE = 0.75;
/** A page with more links than this lists a bit of everything, and would make sampling slow. */
const LONGEST_FAN: u32 = 1000;

/** The sample's fans that were read, and their links. */
let fans: u32 = 0;
let links: u32 = 0;
/** The first `agreed` of the tally are the pages that enough fans cite. Each has its degree, and a byte: is it unlikely? */
let agreed: u32 = 0;
let degrees: usize = 0;
let isUnlikely: usize = 0;

function readSample(sample: usize, allLinks: f64, threshold: f64): void {
  const rows = newList(2 * SAMPLE);
  fans = links = 0;
  for (let k: u32 = 0; k < u32(SAMPLE); k++) {
    set(rows, 2 * fans, u32(top));
    const length = pushFan(get(sample, k), LONGEST_FAN);
    if (length < 0) continue;
    set(rows, 2 * fans++ + 1, length);
    links += length;
  }
  startTally(links);
  for (let k: u32 = 0; k < fans; k++) tally(get(rows, 2 * k), get(rows, 2 * k + 1), false);
  const needed = max<u32>(3, u32(ceil(AGREEMENT * f64(fans))));
  degrees = newList(distinct);
  isUnlikely = newList(distinct);
  agreed = 0;
  for (let id: u32 = 0; id < distinct; id++) {
    const count = get(counts, id);
    const degree = count < needed ? -1 : centerDegree(get(values, id));
    if (degree < 0) continue;
    const expected = (f64(links - fans) * f64(degree)) / allLinks;
    set(values, agreed, get(values, id));
    set(counts, agreed, count);
    set(degrees, agreed, degree);
    store<u8>(isUnlikely + agreed++, u8(poissonLogRatio(f64(count), expected) > threshold));
  }
}

function isCompanion(id: u32, page: u32): bool {
  return load<u8>(isUnlikely + id) !== 0 && get(values, id) !== page;
}

/** If the page is a center, spares it, with the companions whose own fans are mostly its fans. */
function judge(page: u32, citers: u32, allFans: u32): void {
  let companions: u32 = 0;
  let peers: u32 = 0;
  let toPeers: u32 = 0;
  for (let id: u32 = 0; id < agreed; id++) {
    companions += u32(isCompanion(id, page));
    if (get(degrees, id) * 2 < citers) continue;
    peers++;
    toPeers += get(counts, id);
  }
  if (companions < COMPANIONS && !(peers > COMPANIONS && f64(toPeers) > INTERNAL_SHARE * f64(links))) return;
  spare(page);
  for (let id: u32 = 0; id < agreed; id++) {
    if (isCompanion(id, page) && 2 * u64(get(counts, id)) * u64(allFans) >= u64(fans) * u64(get(degrees, id)))
      spare(get(values, id));
  }
}

/**
 * Each of `count` records is a page, its endorsers, how many of those are fans, and SAMPLE of the fans. A companion's
 * log-likelihood ratio must be over `threshold`.
 */
export function spareCenters(records: usize, count: u32, allLinks: f64, threshold: f64): void {
  const size: u32 = 4 * (3 + SAMPLE);
  for (let k: u32 = 0, mark = top; k < count; k++) {
    const record = records + size * k;
    // The targets of one menu have the same fans.
    if (k === 0 || memory.compare(record + 12, record + 12 - size, 4 * SAMPLE) !== 0) {
      release(mark);
      readSample(record + 12, allLinks, threshold);
    }
    judge(get(record, 0), get(record, 1), get(record, 2));
  }
}

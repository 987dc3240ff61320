// The passes over a step's memberships that lie between two steps: see indexer.ts. Memberships are
// triples of a page, a community and a detail, in order of page.
import { get, set } from '../../../../core/assembly/stack';
import {
  ACTIVE_SHIFT,
  HAS_MANY,
  IS_CLEAR,
  IS_FIRST,
  MOST_LINKS,
  RECORD_BYTES,
  SHARE_SHIFT,
  shareCode,
} from './records';

export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';

const TRIPLE_BYTES: u32 = 12;
/** What a detail keeps from one assignment to the next. */
const LASTING: u32 = IS_FIRST - 1;

/** What `index` wrote, in words. */
export let headWords: u32 = 0;
export let recordWords: u32 = 0;
/** And for how many active members. */
export let activeMembers: u32 = 0;

/**
 * Writes the parts of an assignment for these triples, which hold all memberships of their pages. `directory`,
 * `active` and `siteOf` are indexed by page, and the last is read only if heads have room for it. `firstRecord` is the place that `records` will have.
 */
export function index(
  triples: usize,
  count: u32,
  successors: usize,
  isActive: usize,
  shareOfCode: usize,
  siteOf: usize,
  headBytes: u32,
  directory: usize,
  active: usize,
  heads: usize,
  records: usize,
  firstRecord: u32,
): void {
  let head = heads;
  let first = records;
  let activeCount: u32 = 0;
  for (let at = triples, end = triples + TRIPLE_BYTES * count; at < end; ) {
    const page = load<u32>(at);
    let next = first;
    let isPageActive: u32 = 0;
    do {
      const community = get(successors, load<u32>(at, 4));
      if (i32(community) >= 0) {
        isPageActive |= load<u8>(isActive + community);
        next = addRecord(first, next, community, load<u32>(at, 8) & LASTING, shareOfCode);
      }
      at += TRIPLE_BYTES;
    } while (at < end && load<u32>(at) === page);
    if (next === first) continue;
    const detail = load<u32>(first, 4) | IS_FIRST | (isPageActive << ACTIVE_SHIFT);
    if (next - first === RECORD_BYTES) {
      store<u32>(head, load<u32>(first));
      store<u32>(head, detail, 4);
    } else {
      store<u32>(first, detail, 4);
      store<u32>(head, firstRecord + u32((first - records) >> 2));
      store<u32>(head, HAS_MANY | (u32(next - first) / RECORD_BYTES), 4);
      first = next;
    }
    if (headBytes > RECORD_BYTES) store<u32>(head, get(siteOf, page), 8);
    head += headBytes;
    set(directory, 2 * (page >> 5), get(directory, 2 * (page >> 5)) | (1 << page));
    set(active, page >> 5, get(active, page >> 5) | (isPageActive << page));
    activeCount += isPageActive;
  }
  headWords = u32((head - heads) >> 2);
  recordWords = u32((first - records) >> 2);
  activeMembers = activeCount;
}

/** Adds it to a page's records `[first, end)`, and returns their new end. After a merge, two memberships may be one. */
function addRecord(first: usize, end: usize, community: u32, detail: u32, shareOfCode: usize): usize {
  for (let at = first; at < end; at += RECORD_BYTES) {
    if (load<u32>(at) !== community) continue;
    const known = load<u32>(at, 4);
    const links = min(MOST_LINKS, (known & MOST_LINKS) + (detail & MOST_LINKS));
    const code = shareCode(shareOf(known, shareOfCode) + shareOf(detail, shareOfCode));
    store<u32>(at, links | (code << SHARE_SHIFT) | ((known | detail) & IS_CLEAR), 4);
    return end;
  }
  store<u32>(end, community);
  store<u32>(end, detail, 4);
  return end + RECORD_BYTES;
}

function shareOf(detail: u32, shareOfCode: usize): f64 {
  return load<f64>(shareOfCode + 8 * ((detail >> SHARE_SHIFT) & 0xff));
}

/** Adds to each community's members, which are integers, and to its links, which are floats. */
export function addSizes(triples: usize, count: u32, members: usize, links: usize): void {
  for (let at = triples, end = triples + TRIPLE_BYTES * count; at < end; at += TRIPLE_BYTES) {
    const community = load<u32>(at, 4);
    set(members, community, get(members, community) + 1);
    store<f64>(links + 8 * community, load<f64>(links + 8 * community) + f64(load<u32>(at, 8) & MOST_LINKS));
  }
}

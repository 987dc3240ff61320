// Takes out of rows the links that the rules decided so far have dropped. Rows move down in place, so each list of
// them needs GAP free bytes before it.
import { allocate, get, newList, release, set, top } from '../../../core/assembly/stack';
import { dropInternal, dropRepeats, pushLinks, pushMarks, siteEnd, siteStart } from './host';

/** Links are stored four at a time, whether or not all four are kept. */
export const GAP: u32 = 16;

/** For each set of lanes, the shuffle that moves them to the front. */
const compactions = memory.data(16 * 16, 16);
for (let lanes: u32 = 0; lanes < 16; lanes++) {
  for (let lane: u32 = 0, kept: u32 = 0; lane < 4; lane++)
    if ((lanes >> lane) & 1) set(compactions + 16 * lanes, kept++, 0x03020100 + 0x04040404 * lane);
}

/** What was dropped since `setRules`. The host counts the repeats. */
export let droppedMarked: u32 = 0;
export let droppedInternal: u32 = 0;
export let droppedCopied: u32 = 0;

export let bySite = false;
let hasRepeats = false;
let dropsAny = false;
/** The pages of the site at hand. None if that is scattered, or if links inside a site stay. */
let firstPage: u32 = 0;
let sitePages: u32 = 0;

export function setRules(dropsMarked: bool, dropsInternal: bool, dropsRepeats: bool): void {
  bySite = dropsInternal;
  hasRepeats = dropsRepeats;
  dropsAny = dropsMarked || dropsInternal || dropsRepeats;
  droppedMarked = droppedInternal = droppedCopied = sitePages = 0;
}

function findSite(page: u32): void {
  const start = siteStart(page);
  firstPage = start;
  sitePages = start < 0 ? 0 : siteEnd(page) - start;
}

/** Copies to `into` the links that are not marked and leave the page's site, and returns their number. */
function filterRow(page: u32, links: usize, length: u32, marks: usize, into: usize): u32 {
  if (bySite && page - firstPage >= sitePages) findSite(page);
  const first = i32x4.splat(firstPage);
  const pages = i32x4.splat(sitePages);
  let kept: u32 = 0;
  let marked: u32 = 0;
  for (let k: u32 = 0; k < length; k += 4) {
    const targets = v128.load(links + 4 * k);
    let lanes = (u32(1) << min<u32>(4, length - k)) - 1;
    if (marks !== 0) {
      const markedLanes = lanes & i8x16.bitmask(i8x16.neg(v128.load32_zero(marks + k)));
      marked += popcnt<u32>(markedLanes);
      lanes ^= markedLanes;
    }
    lanes &= i32x4.bitmask(i32x4.ge_u(i32x4.sub(targets, first), pages));
    v128.store(into + 4 * kept, i8x16.swizzle(targets, v128.load(compactions + 16 * lanes)));
    kept += popcnt<u32>(lanes);
  }
  if (bySite && sitePages === 0) kept = dropInternal(page, into, kept);
  droppedMarked += marked;
  droppedInternal += length - marked - kept;
  return kept;
}

/**
 * Filters CSR arrays, whose targets then start at `targets - GAP`. Each of the other lists may be 0: `marks` has a byte
 * a link, `blockOffsets` tells how many blocks each row loses as a repeat, and `isCopy` has a byte a row.
 */
export function filterRows(
  first: u32,
  rows: u32,
  offsets: usize,
  targets: usize,
  marks: usize,
  blockOffsets: usize,
  isCopy: usize,
): void {
  for (let r: u32 = 0, start: u32 = 0, kept: u32 = 0; r < rows; r++) {
    const end = get(offsets, r + 1);
    if (end > start) {
      const into = targets - GAP + 4 * kept;
      let length = filterRow(first + r, targets + 4 * start, end - start, marks !== 0 ? marks + start : 0, into);
      if (blockOffsets !== 0 && get(blockOffsets, r) < get(blockOffsets, r + 1))
        length = dropRepeats(first + r, into, length);
      if (isCopy !== 0 && load<u8>(isCopy + r) !== 0) droppedCopied += length;
      else kept += length;
    }
    set(offsets, r + 1, kept);
    start = end;
  }
}

/** Pushes what is left of one page's links before mirrors are dropped, and returns their number. */
export function pushEndorsements(page: u32): u32 {
  if (!dropsAny) return pushLinks(page);
  const into = allocate(GAP);
  const loaded = pushLinks(page);
  const marks = top;
  let length = filterRow(page, into + GAP, loaded, pushMarks(page) ? marks : 0, into);
  if (hasRepeats) length = dropRepeats(page, into, length);
  release(into);
  newList(length);
  return length;
}

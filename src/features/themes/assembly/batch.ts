// The batch of consecutive pages that a pass is at: their rows in two adjacency lists, a and b, and a word for each.
import { allocate, get, newList } from '../../../core/assembly/stack';
import { NONE } from './host';

/** The task's first page, at which its results start. */
export let rangeFrom: u32 = 0;
export let from: u32 = 0;
export let to: u32 = 0;
/** All are indexed as in the host: by page, and by a partition's offsets. */
export let words: usize = 0;
export let aOffsets: usize = 0;
export let aTargets: usize = 0;
export let bOffsets: usize = 0;
export let bTargets: usize = 0;

export function setRange(first: u32): void {
  rangeFrom = first;
}

export function setBatch(first: u32, end: u32, pageWords: usize): void {
  from = first;
  to = end;
  words = pageWords;
}

export function setRows(offsetsOfA: usize, targetsOfA: usize, offsetsOfB: usize, targetsOfB: usize): void {
  aOffsets = offsetsOfA;
  aTargets = targetsOfA;
  bOffsets = offsetsOfB;
  bTargets = targetsOfB;
}

export function degreeIn(offsets: usize, page: u32): u32 {
  return get(offsets, page + 1) - get(offsets, page);
}

/** Of a longer row, this many evenly spaced links vote. It bounds the table for a page with millions of in-links. */
export const MOST_VOTERS: u32 = 512;

export function strideFor(degree: u32): u32 {
  return (degree - u32(degree > 0)) / MOST_VOTERS + 1;
}

/** A page that a pass works on. Its neighbours are at the addresses `[start, middle)` for a, and `[middle, end)` for b. */
export class Chosen {
  page: u32;
  aDegree: u32;
  bDegree: u32;
  start: usize;
  middle: usize;
  end: usize;

  static at(address: usize): Chosen {
    return changetype<Chosen>(address);
  }
}
export const CHOSEN_BYTES: u32 = 24;

export let chosen: usize = 0;
export let chosenEnd: usize = 0;
export let neighbours: usize = 0;
export let neighbourCount: u32 = 0;

/** Rows are copied so many bytes at a time, past their ends: most then take one turn of the loop. */
const STEP_BYTES: u32 = 64;

/** Lists the pages whose word is NONE, or the others, with all their neighbours or only those that vote. */
export function choose(withNone: bool, votersOnly: bool): void {
  const pages = newList(to - from + 1);
  const pageWords = words;
  let pagesEnd = pages;
  for (let page = from, last = to; page < last; page++) {
    store<u32>(pagesEnd, page);
    pagesEnd += 4 * u32((get(pageWords, page) === NONE) === withNone);
  }
  const links = get(aOffsets, to) - get(aOffsets, from) + get(bOffsets, to) - get(bOffsets, from);
  chosen = allocate(u64(CHOSEN_BYTES) * (to - from));
  neighbours = allocate(4 * u64(links) + STEP_BYTES);
  const longest = votersOnly ? MOST_VOTERS : NONE;
  let end = neighbours;
  let next = chosen;
  for (let at = pages; at < pagesEnd; at += 4, next += CHOSEN_BYTES) {
    const one = Chosen.at(next);
    const page = load<u32>(at);
    const aDegree = degreeIn(aOffsets, page);
    const bDegree = degreeIn(bOffsets, page);
    one.page = page;
    one.aDegree = aDegree;
    one.bDegree = bDegree;
    one.start = end;
    end = inline.always(copyRow(aTargets + 4 * get(aOffsets, page), aDegree, longest, end));
    one.middle = end;
    end = inline.always(copyRow(bTargets + 4 * get(bOffsets, page), bDegree, longest, end));
    one.end = end;
  }
  chosenEnd = next;
  neighbourCount = u32(end - neighbours) >> 2;
}

/** Returns the end of the copy. */
function copyRow(row: usize, degree: u32, longest: u32, into: usize): usize {
  if (degree > longest) return copySpaced(row, degree, into);
  let done: u32 = 0;
  do {
    v128.store(into + done, v128.load(row + done));
    v128.store(into + done, v128.load(row + done, 16), 16);
    v128.store(into + done, v128.load(row + done, 32), 32);
    v128.store(into + done, v128.load(row + done, 48), 48);
    done += STEP_BYTES;
  } while (done < 4 * degree);
  return into + 4 * degree;
}

function copySpaced(row: usize, degree: u32, into: usize): usize {
  let end = into;
  for (let k: u32 = 0, stride = strideFor(degree); k < degree; k += stride, end += 4) store<u32>(end, get(row, k));
  return end;
}

export function isCountedInFull(one: Chosen): bool {
  return max(one.aDegree, one.bDegree) <= MOST_VOTERS;
}

// Turns the page's links into batches of absolute URLs, marks and anchors, so that the host has no work for each link.
import { slotOf } from './bytes';
import { marksOfRel, resolveReference } from './host';
import { LINK_BYTES, links } from './links';
import { MAX_URL_BYTES, NO_PAGE, NOT_PLAIN, RESOLVED_BYTES, readValue, resolve } from './resolve';

const BATCH_LINKS: u32 = 2048;
const URLS_BYTES: u32 = 1 << 17;
/** As in MARKS. */
const EMBED: u32 = 8;

export const urls = memory.data(URLS_BYTES + RESOLVED_BYTES, 16);
/** As in the host's LinkBatch. */
export const bounds = memory.data(8 * BATCH_LINKS, 16);
export const details = memory.data(12 * BATCH_LINKS, 16);
/** Two words that `fillBatch` leaves: how many links the batch has, and how many were too long for it. */
export const batchReport = memory.data(8, 4);

/** Takes links from `first` on, below `count`, and returns the first that it has not taken. */
export function fillBatch(first: u32, count: u32, pageMarks: u32, textStart: usize, textEnd: usize): u32 {
  let filled: u32 = 0;
  let longLinks: u32 = 0;
  let end: u32 = 0;
  let next = first;
  for (; next < count && filled < BATCH_LINKS && end < URLS_BYTES; next++) {
    const link = links + LINK_BYTES * next;
    const written = readValue(load<usize>(link), load<usize>(link, 4));
    let length = resolve(urls + end);
    if (length === NOT_PLAIN) length = resolveReference(written, urls + end);
    if (length === NO_PAGE) continue;
    if (max(u32(length), u32(written)) > MAX_URL_BYTES) {
      longLinks++;
      continue;
    }
    store<u32>(bounds + 8 * filled, end);
    end += length;
    store<u32>(bounds + 8 * filled, end, 4);
    const detail = details + 12 * filled++;
    const rel = load<usize>(link, 8);
    store<u32>(
      detail,
      pageMarks | (EMBED * load<u32>(link, 24)) | (rel === 0 ? 0 : marksAt(rel, load<usize>(link, 12))),
    );
    store<usize>(detail, min(textEnd, load<usize>(link, 16)) - textStart, 4);
    store<usize>(detail, min(textEnd, load<usize>(link, 20)) - textStart, 8);
  }
  store<u32>(batchReport, filled);
  store<u32>(batchReport, longLinks, 4);
  return next;
}

const REL_BITS: u32 = 8;
const MAX_REL_BYTES: usize = 62;
/** Pages repeat a few values of `rel`, so the host's answers are kept: slots of a value, its length and its marks. */
const rels = memory.data(64 << REL_BITS, 16);

function marksAt(from: usize, to: usize): u32 {
  const length = to - from;
  if (length > MAX_REL_BYTES) return marksOfRel(from, to);
  const slot = rels + 64 * slotOf(load<u64>(to - 8) + length, REL_BITS);
  let differing: u64 = 0;
  for (let at: usize = 0; at < length; at += 16)
    differing |= u64(i8x16.bitmask(i8x16.ne(v128.load(from + at), v128.load(slot + at)))) << at;
  if (ctz(differing) < length || load<u8>(slot, MAX_REL_BYTES) !== length) {
    memory.copy(slot, from, length);
    store<u8>(slot, length, MAX_REL_BYTES);
    store<u8>(slot, marksOfRel(from, to), MAX_REL_BYTES + 1);
  }
  return load<u8>(slot, MAX_REL_BYTES + 1);
}

// Turns a mask back into a core. The search carries no vertices; a core's members are found again from the columns.
import { cellOfLowest } from './masks';
import { flush, search } from './state';

@unmanaged
class Listing {
  /** For each common vertex, its site; 0 if sites do not count. */
  sites: usize;
  leastSites: i32;
  /** For each common vertex, a mask over the open candidates; 0 if cores are only counted. */
  columns: usize;
  columnBytes: usize;
  /** Each core as: the number of common vertices, their places, the number of open candidates, their places. */
  output: usize;
}

export const listing = changetype<Listing>(memory.data(offsetof<Listing>(), 8));

/** The output is handed over once it has this many numbers. It needs room for one more core. */
export const OUTPUT_LENGTH = 1 << 14;

/** Counts and lists a mask's core if it has enough members. Returns false if it has too few sites, as all below it do. */
export function visit(mask: usize, bytes: usize, members: i32): bool {
  const record = listing.output + usize(search.written) * 4;
  const common = record + 4;
  let end = common + usize(search.heldCount) * 4;
  for (let at = common, from = search.held; at < end; at += 4, from += 4) store<u32>(at, load<u32>(from));
  for (let k: usize = 0; k < bytes; k += 8) {
    for (let word = load<u64>(mask + k); word; word &= word - 1, end += 4)
      store<u32>(end, load<u32>(search.places + cellOfLowest(word, k)));
  }
  if (listing.sites && !hasEnoughSites(common, end)) return false;
  if (members < search.leastMembers) return true;
  search.counted += 1;
  if (!listing.columns) return true;

  const last = writeMembers(common, end, end + 4);
  store<u32>(record, u32(end - common) >> 2);
  store<u32>(end, u32(last - end - 4) >> 2);
  search.written += i32(last - record) >> 2;
  if (search.written >= OUTPUT_LENGTH) flush();
  return true;
}

/** Keeps the sites that it has seen from `end` on. */
function hasEnoughSites(common: usize, end: usize): bool {
  const enough = end + usize(listing.leastSites) * 4;
  let seenEnd = end;
  for (let at = common; at < end && seenEnd < enough; at += 4) {
    const site = load<u32>(listing.sites + load<usize>(at) * 4);
    store<u32>(seenEnd, site);
    let seen = end;
    while (load<u32>(seen) !== site) seen += 4;
    if (seen === seenEnd) seenEnd += 4;
  }
  return seenEnd === enough;
}

function writeMembers(common: usize, end: usize, to: usize): usize {
  const bytes = listing.columnBytes;
  for (let k: usize = 0; k < bytes; k += 8) {
    const columns = listing.columns + k;
    let word: u64 = -1;
    for (let at = common; at < end; at += 4) word &= load<u64>(columns + load<usize>(at) * bytes);
    for (; word; word &= word - 1, to += 4) store<u32>(to, u32(cellOfLowest(word, k) >> 2));
  }
  return to;
}

// The kernel of `trawl --all`: the maximal cores of one bit matrix. It is AssemblyScript for the sake of 64-bit masks,
// a real popcount and SIMD; ../kernel.ts is its host.
//
// Input: some members, all linked to the same common vertices, and candidates of the members' side. A candidate is a
// mask of the common vertices that it is linked to: at least the least number of them, and not all. It is open or excluded.
// Result: each maximal core that has the members, at least one open candidate and no excluded one, exactly once. That is
// one core for each distinct intersection of open masks that has enough bits and that no excluded mask covers.
// Method: each open mask in turn joins the members and is then excluded, those with the fewest bits first (MBEA: Zhang et
// al. 2014, On finding bicliques in bipartite graphs). Beyond that paper: equal masks are dropped (tidy.ts), masks are repacked
// (wide.ts), the last levels are done without branches (few.ts), and some cores are counted without being visited (independent.ts).
import { bytesFor, cellOfLowest, setBit } from './masks';
import { reach, search } from './state';
import { listing, OUTPUT_LENGTH } from './visit';
// biome-ignore lint/style/useImportType: AssemblyScript has no type imports
import { Node, prepare, searchBranch } from './wide';

export { flush } from './state';

let commonCount = 0;
let masks: usize = 0;
let root = changetype<Node>(0);

/** Sets the least sizes; `leastSites` is 0 if the sites of the common vertices do not count. */
export function setLeast(leastCommon: i32, leastMembers: i32, leastSites: i32): void {
  search.leastBits = leastCommon;
  search.leastMembers = leastMembers;
  listing.leastSites = leastSites;
}

/** Lays out the memory, and returns where the host must set the bits of the masks: excluded ones, then open ones. */
export function reserve(common: i32, excluded: i32, open: i32, lists: bool): usize {
  const bytes = bytesFor(common);
  const tableBytes = bytes * 32;
  commonCount = common;
  search.places = (__heap_base + 15) & ~15;
  search.held = search.places + tableBytes;
  search.heldCount = 0;
  search.visits = lists || listing.leastSites > 0;
  listing.sites = listing.leastSites > 0 ? search.held + tableBytes : 0;
  listing.output = search.held + 2 * tableBytes;
  search.sortCells = listing.output + 2 * tableBytes + usize(OUTPUT_LENGTH + open + 2) * 8;
  const columns = search.sortCells + tableBytes + 32;
  listing.columns = lists ? columns : 0;
  listing.columnBytes = lists ? bytesFor(open) : 0;
  const end = u64(columns) + u64(listing.columnBytes) * u64(common) + u64(excluded + open) * u64(bytes);
  reach(end);
  masks = columns + listing.columnBytes * usize(common);
  memory.fill(search.sortCells, 0, usize(end) - search.sortCells);
  for (let place = 0; place < common; place++) store<u32>(search.places + 4 * place, place);
  return masks;
}

/** Where the host must put the site of each common vertex. */
export function sitesAddress(): usize {
  return listing.sites;
}

export function outputAddress(): usize {
  return listing.output;
}

/** Takes the masks, and returns the number of branches. They can be searched in any order, by any number of kernels. */
export function begin(excluded: i32, open: i32, members: i32): i32 {
  const bytes = bytesFor(commonCount);
  const first = masks + usize(excluded) * bytes;
  for (let candidate = 0; listing.columns && candidate < open; candidate++) {
    for (let k: usize = 0; k < bytes; k += 8) {
      for (let word = load<u64>(first + usize(candidate) * bytes + k); word; word &= word - 1)
        setBit(listing.columns + (cellOfLowest(word, k) >> 2) * listing.columnBytes, candidate);
    }
  }
  root = prepare(masks, first, first + usize(open) * bytes, bytes, members);
  return i32((root.end - root.open) / root.bytes);
}

export function branch(index: i32): void {
  searchBranch(root, root.open + usize(index) * root.bytes);
}

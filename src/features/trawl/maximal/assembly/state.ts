// What the kernel's files share: the search that is under way, its reports to the host, and the memory.

/** Passes to the host the cores counted and the numbers written since the last call. The host may throw, to stop the search. */
declare function report(counted: f64, written: i32): void;

/** Masks, one after another: the excluded ones are `[start, open)`, and the open ones `[open, end)`. */
@unmanaged
export class List {
  start: usize;
  open: usize;
  end: usize;
}

@unmanaged
class Search {
  /** How many bits a mask must have: the least number of common vertices, less those held. */
  leastBits: i32;
  leastMembers: i32;
  /** The common vertex that each bit of a mask stands for, as 32-bit numbers. */
  places: usize;
  /** Common vertices that every open mask had, and that the masks now leave out. */
  held: usize;
  heldCount: i32;
  /** A 32-bit zero for each number of bits that a mask can have. */
  sortCells: usize;
  /** Whether each core must be visited, to list it or to count its sites. */
  visits: bool;
  /** Steps until the next report. */
  fuel: i32;
  counted: f64;
  written: i32;
}

/** It lies at a fixed address, so a field costs what a global does. */
export const search = changetype<Search>(memory.data(offsetof<Search>(), 8));

/** A few milliseconds of work. */
const FUEL = 1 << 18;

export function flush(): void {
  const counted = search.counted;
  const written = search.written;
  search.counted = 0;
  search.written = 0;
  search.fuel = FUEL;
  report(counted, written);
}

/** Accounts for work on the masks `[start, end)`. */
export function spend(start: usize, end: usize): void {
  search.fuel -= i32((end - start) >> 3);
  if (search.fuel < 0) flush();
}

/** The memory is one stack, and each function is told where its free part starts. This makes it reach to `end`. */
export function reach(end: u64): void {
  const missing = i32((end + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
}

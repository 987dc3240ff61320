// What a step is told, as addresses of the host's copies of the arrays in assign.ts and assignment.ts.
import { get } from '../../../../core/assembly/stack';

@unmanaged
class Step {
  /** Of the fixed side. */
  directory: usize;
  active: usize;
  /** Of the last result for the side that is chosen. Only the part for the rows at hand is there. */
  previousDirectory: usize;
  previousOffsets: usize;
  previousRecords: usize;
  /** The table of communities. */
  successors: usize;
  isActive: usize;
  lifts: usize;
  thresholds: usize;
  meanLinks: usize;
  opposite: usize;
  partners: usize;
  isPaired: usize;
  /** For each community, its slot in the tally; 0 between rows. */
  slotOf: usize;
  communities: u32;
  shareOfCode: usize;
  leastLinks: u32;
  /** Each is 0 or 1. */
  choosesAuthorities: u32;
  countsSites: u32;
}

/** The host fills it in, a word for each field. */
export const stepAddress = memory.data(offsetof<Step>(), 8);
export const step = changetype<Step>(stepAddress);

/** The second word of a membership's record. */
export const MOST_LINKS: u32 = 0xffff;
export const SHARE_SHIFT: u32 = 16;
export const IS_CLEAR: u32 = 1 << 24;
export const IS_FIRST: u32 = 1 << 25;

export function floatOf(column: usize, community: u32): f64 {
  return f64(load<f32>(column + 4 * community));
}

export function isMember(directory: usize, page: u32): u32 {
  return (get(directory, 2 * (page >> 5)) >> page) & 1;
}

/** How many members come before the page. */
export function rankOf(directory: usize, page: u32): u32 {
  const at = directory + 8 * (page >> 5);
  return load<u32>(at, 4) + popcnt<u32>(load<u32>(at) & ~(u32(-1) << page));
}

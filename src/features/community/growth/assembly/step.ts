// What a step is told, as addresses of the host's copies of the arrays in assign.ts and assignment.ts.
import { allocate, get, zeros } from '../../../../core/assembly/stack';

@unmanaged
class Step {
  /** Of the last result for the side that is chosen. Only the part for the rows at hand is there. */
  previousDirectory: usize;
  previousHeads: usize;
  previousRecords: usize;
  previousHeadBytes: u32;
  /** Of the fixed side. `active` is 0 if rows are not to be filtered by it, and `heads` if the host has the records. */
  directory: usize;
  active: usize;
  heads: usize;
  records: usize;
  headBytes: u32;
  shareOfCode: usize;
  leastLinks: u32;
  /** Each is 0 or 1. */
  choosesAuthorities: u32;
  countsSites: u32;
}

/** The host fills it in, a word for each field. */
export const stepAddress = memory.data(offsetof<Step>(), 8);
export const step = changetype<Step>(stepAddress);

/** A row of the host's `CommunityTable`. It lies in one cache line. */
@unmanaged
export class Community {
  successor: u32;
  lift: f32;
  threshold: f32;
  meanLinks: f32;
  opposite: u32;
  partner: u32;
  /** A Bloom filter of its partner and of those whose partner it is: see `pairBit`. */
  pairs: u64;
}

export const NONE = u32(-1);
const COMMUNITY_BYTES: u32 = offsetof<Community>();

export let communityCount: u32 = 0;
let table: usize = 0;
/** A byte for each community: 1 if it has not settled, or has been merged or dissolved. */
export let isChanging: usize = 0;

export function communityAt(community: u32): Community {
  return changetype<Community>(table + COMMUNITY_BYTES * community);
}

export function pairBit(community: u32): u64 {
  return u64(1) << u64(community);
}

export function reserveTable(count: u32): void {
  communityCount = count;
  table = (allocate(u64(COMMUNITY_BYTES) * (count + 1)) + COMMUNITY_BYTES - 1) & ~(COMMUNITY_BYTES - 1);
  isChanging = zeros(count);
}

export function fillTable(
  successors: usize,
  isActive: usize,
  lifts: usize,
  thresholds: usize,
  meanLinks: usize,
  opposite: usize,
  partners: usize,
): void {
  for (let c: u32 = 0; c < communityCount; c++) {
    const community = communityAt(c);
    community.successor = get(successors, c);
    community.lift = load<f32>(lifts + 4 * c);
    community.threshold = load<f32>(thresholds + 4 * c);
    community.meanLinks = load<f32>(meanLinks + 4 * c);
    community.opposite = get(opposite, c);
    community.partner = get(partners, c);
    community.pairs = 0;
    store<u8>(isChanging + c, u32(community.successor !== c) | load<u8>(isActive + c));
  }
  for (let c: u32 = 0; c < communityCount; c++) {
    const partner = get(partners, c);
    if (partner === NONE) continue;
    communityAt(c).pairs |= pairBit(partner);
    communityAt(partner).pairs |= pairBit(c);
  }
}

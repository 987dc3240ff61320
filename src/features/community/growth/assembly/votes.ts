// The votes of a batch of links. A link whose far end is a member of the fixed side is a voter. It gives a vote for
// each of that page's memberships, and a vote is a copy of the membership's record.
import { allocate, get, newList, set, top } from '../../../../core/assembly/stack';
import { ifMany, isMember, rankOf, recordBytesOf, recordsOf } from './records';
import { step } from './step';

/** The host copies the three words from each of these places in the fixed side's `heads` to `into`. */
declare function fetchHeads(places: usize, count: u32, into: usize): void;
/** Each address has a copy of a head with many records. The host puts those records there. */
declare function fetchRecords(addresses: usize, count: u32): void;

/** The host is asked for at most so many members at a time. */
const MOST_FETCHED: u32 = 1024;
const FETCHED_HEAD_BYTES: u32 = 12;
const fetchedHeads = memory.data(FETCHED_HEAD_BYTES * MOST_FETCHED, 16);
const withMany = memory.data(4 * MOST_FETCHED, 16);
/** Takes what was prefetched, so that the compiler keeps the reads. */
const sink = memory.data(4, 4);
/** So many bytes of records are copied without asking how many there are. */
const BLIND_BYTES: u32 = 32;
const GROWTH_BYTES: u32 = 1 << 14;

export let voterCount: u32 = 0;
/** By voter: its page; then the place of its head; and after `collectVotes`, the address at which its votes end. */
let voters: usize = 0;
/** By voter, after `collectVotes`, if sites count. */
export let sites: usize = 0;

export function reserveVoters(most: u32): void {
  voters = newList(most + 2) + 4;
  if (step.countsSites) sites = newList(most);
  voterCount = 0;
}

/** Forgets all but the first so many. */
export function keepVoters(count: u32): void {
  voterCount = count;
}

/** Branch-free: whether a far end is a member cannot be predicted. */
export function addVoters(start: usize, end: usize): void {
  const directory = step.directory;
  let next = voters + 4 * voterCount;
  for (let at = start; at < end; at += 4) {
    const page = load<u32>(at);
    store<u32>(next, page);
    next += 4 * inline.always(isMember(directory, page));
  }
  voterCount = u32((next - voters) >> 2);
}

/** The address of a voter's first vote. The voter may be the one past the last. */
export function votesOf(voter: u32): usize {
  return get(voters - 4, voter);
}

/** Pushes all votes on the stack. */
export function collectVotes(): void {
  const directory = step.directory;
  const headWords = step.headBytes >> 2;
  for (let at = voters, end = at + 4 * voterCount; at < end; at += 4)
    store<u32>(at, headWords * inline.always(rankOf(directory, load<u32>(at))));
  set(voters - 4, 0, u32(top));
  if (step.heads !== 0) copyVotes();
  else for (let first: u32 = 0; first < voterCount; first += MOST_FETCHED) fetchVotes(first);
}

function copyVotes(): void {
  const heads = step.heads;
  const records = step.records;
  const list = voters;
  const count = voterCount;
  if (step.countsSites) for (let k: u32 = 0; k < count; k++) set(sites, k, load<u32>(heads + 4 * get(list, k), 8));
  else prefetchHeads(heads, list, count);
  prefetchRecords(heads, records, list, count);
  for (let at = list, end = list + 4 * count, to = top; at < end; at += 4) {
    const head = heads + 4 * load<u32>(at);
    const from = inline.always(recordsOf(head, records));
    const bytes = inline.always(recordBytesOf(head));
    if (bytes + BLIND_BYTES > u32(top - to)) allocate(bytes + GROWTH_BYTES);
    let copied: u32 = 0;
    do {
      v128.store(to + copied, v128.load(from + copied));
      v128.store(to + copied, v128.load(from + copied, 16), 16);
      copied += BLIND_BYTES;
    } while (copied < bytes);
    to += bytes;
    store<u32>(at, to);
  }
}

/** A processor waits for many cache misses at once only in a loop that does little else. */
function prefetchHeads(heads: usize, places: usize, count: u32): void {
  let bits: u32 = 0;
  for (let k: u32 = 0; k < count; k++) bits ^= get(heads, get(places, k));
  store<u32>(sink, bits);
}

function prefetchRecords(heads: usize, records: usize, places: usize, count: u32): void {
  let bits: u32 = 0;
  for (let k: u32 = 0; k < count; k++) {
    const head = heads + 4 * get(places, k);
    bits ^= get(records, load<u32>(head) & inline.always(ifMany(head)));
  }
  store<u32>(sink, bits);
}

function fetchVotes(first: u32): void {
  const count = min(MOST_FETCHED, voterCount - first);
  const list = voters + 4 * first;
  fetchHeads(list, count, fetchedHeads);
  if (step.countsSites)
    for (let k: u32 = 0; k < count; k++) set(sites, first + k, load<u32>(fetchedHeads + FETCHED_HEAD_BYTES * k, 8));
  let many: u32 = 0;
  for (let k: u32 = 0, to = votesOf(first); k < count; k++) {
    const head = fetchedHeads + FETCHED_HEAD_BYTES * k;
    const bytes = inline.always(recordBytesOf(head));
    if (bytes > u32(top - to)) allocate(bytes + GROWTH_BYTES);
    store<u64>(to, load<u64>(head));
    set(withMany, many, u32(to));
    many -= ifMany(head);
    to += bytes;
    set(list, k, u32(to));
  }
  fetchRecords(withMany, many);
}

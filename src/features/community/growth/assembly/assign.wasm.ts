// The pass of assign.ts over some rows: finds those that need a decision, and has their votes fetched in batches.
import { get, newList, release, set, top } from '../../../../core/assembly/stack';
import { place } from './join';
import { CROSS_LINKS, flush, MEMBERSHIPS, put, RIVALS } from './output';
import { isMember, MOST_LINKS, rankOf, step } from './step';
import { candidateCount, count, forget, noteMembership, reserveTally } from './tally';

export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';
export { stepAddress } from './step';

/**
 * The host pushes the votes of the members with these ranks on the stack. It replaces each rank by the address at
 * which that member's votes end, and if sites count, each page by its site.
 */
declare function fetchVotes(ranks: usize, pages: usize, voters: u32): void;

/** The votes of about so many links are fetched together. What they touch fits the processor's cache. */
const BATCH: u32 = 512;

/** A row that waits for its votes. */
@unmanaged
class Row {
  page: u32;
  /** Its records in the last result. */
  start: usize;
  end: usize;
  /** 0 if it stays as it is. */
  links: u32;
  /** Where its voters end among the batch's. */
  voters: u32;
}

const rows = memory.data(i32(offsetof<Row>() * BATCH), 4);
let rowCount: u32 = 0;
/** By voter of the batch. */
let pages: usize = 0;
let ranks: usize = 0;
let voters: u32 = 0;

function rowAt(k: u32): Row {
  return changetype<Row>(rows + offsetof<Row>() * k);
}

/** Page `first + r` has the links `targets[offsets[r], offsets[r + 1])`. */
export function assignRows(first: u32, length: u32, offsets: usize, targets: usize): void {
  const links = get(offsets, length) - get(offsets, 0);
  pages = newList(links + 1);
  ranks = step.countsSites ? newList(links) : pages;
  rowCount = voters = 0;
  for (let r: u32 = 0; r < length; r++) {
    const start = targets + 4 * get(offsets, r);
    const degree = get(offsets, r + 1) - get(offsets, r);
    if (degree >= step.leastLinks) listRow(first + r, start, degree);
    if (voters + rowCount >= BATCH) decideBatch();
  }
  decideBatch();
}

export function finish(): void {
  flush(MEMBERSHIPS);
  flush(RIVALS);
  flush(CROSS_LINKS);
}

function listRow(page: u32, targets: usize, degree: u32): void {
  const row = rowAt(rowCount);
  row.page = page;
  row.start = row.end = 0;
  if (isMember(step.previousDirectory, page)) {
    const rank = rankOf(step.previousDirectory, page);
    row.start = step.previousRecords + 4 * get(step.previousOffsets, rank);
    row.end = step.previousRecords + 4 * get(step.previousOffsets, rank + 1);
  }
  const end = targets + 4 * degree;
  const mayMove = reachesActive(targets, end, row.start === 0 ? step.leastLinks : linksToMove(row));
  if (mayMove) addVoters(targets, end);
  row.links = mayMove ? degree : 0;
  row.voters = voters;
  if (mayMove || row.start !== 0) rowCount++;
}

/** How many links with unsettled communities a member must have to choose anew: none if it is in one of them. */
function linksToMove(row: Row): u32 {
  for (let at = row.start; at < row.end; at += 8) {
    const community = load<u32>(at);
    if (get(step.successors, community) !== community || load<u8>(step.isActive + community)) return 0;
  }
  return max(step.leastLinks + 1, (load<u32>(row.start, 4) & MOST_LINKS) >> 1);
}

function reachesActive(start: usize, end: usize, enough: u32): bool {
  const active = step.active;
  let reached: u32 = 0;
  for (let at = start; at < end && reached < enough; at += 4)
    reached += (get(active, load<u32>(at) >> 5) >> load<u32>(at)) & 1;
  return reached >= enough;
}

/** Branch-free: whether a far end is a member cannot be predicted. */
function addVoters(start: usize, end: usize): void {
  const directory = step.directory;
  const list = pages;
  let found = voters;
  for (let at = start; at < end; at += 4) {
    const page = load<u32>(at);
    set(list, found, page);
    found += isMember(directory, page);
  }
  voters = found;
}

function decideBatch(): void {
  const directory = step.directory;
  for (let k: u32 = 0, from = pages, to = ranks, end = voters; k < end; k++)
    set(to, k, rankOf(directory, get(from, k)));
  const votes = top;
  fetchVotes(ranks, pages, voters);
  reserveTally(u32((top - votes) >> 3));
  for (let k: u32 = 0, first: u32 = 0; k < rowCount; first = rowAt(k++).voters) {
    const row = rowAt(k);
    if (row.links === 0) keep(row);
    else if (row.voters - first >= step.leastLinks) {
      const start = first === 0 ? votes : get(ranks, first - 1);
      count(start, get(ranks, row.voters - 1), row.voters - first, row.links, pages + 4 * first);
      if (candidateCount > 0) decide(row);
      forget();
    }
  }
  release(votes);
  rowCount = voters = 0;
}

function keep(row: Row): void {
  for (let at = row.start; at < row.end; at += 8) put(MEMBERSHIPS, row.page, load<u32>(at), load<u32>(at, 4));
}

function decide(row: Row): void {
  for (let at = row.start; at < row.end; at += 8) {
    const community = get(step.successors, load<u32>(at));
    if (i32(community) >= 0) noteMembership(community);
  }
  place(row.page);
}

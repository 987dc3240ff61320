// The pass of assign.ts over some rows: finds those that need a decision, and decides them in batches.
//
// A page chooses anew if enough of its links reach communities that have not settled. Where few have not, the rows are
// filtered by a bit for each link before any votes are collected. Otherwise the votes themselves tell.
import { allocate, get, newList, release, set, top } from '../../../../core/assembly/stack';
import { candidateCount, findCandidates, reserveCandidates } from './evidence';
import { join, place } from './join';
import { putMembership } from './output';
import { ACTIVE_SHIFT, isMember, MOST_LINKS, RECORD_BYTES, rankOf, recordBytesOf, recordsOf } from './records';
import { communityAt, isChanging, NONE, step } from './step';
import { count, forget, noteMembership, reserveTally } from './tally';
import { addVoters, collectVotes, keepVoters, reserveVoters, sites, voterCount, votesOf } from './votes';

export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';
export { finish } from './output';
export { fillTable, reserveTable, stepAddress } from './step';
export { beginTallies } from './tally';

/** The votes of about so many links are collected together. What they touch fits the processor's cache. */
const BATCH: u32 = 768;

/** A row that waits for its votes. */
@unmanaged
class Row {
  page: u32;
  /** Its records in the last result. */
  start: usize;
  end: usize;
  links: u32;
  /** Its voters among the batch's. It stays as it is if it has none. */
  firstVoter: u32;
  voters: u32;
  /** It also stays unless so many of them are active. */
  needed: u32;
}

const rows = memory.data(i32(offsetof<Row>() * BATCH), 4);
let rowCount: u32 = 0;
let collected: u32 = 0;

function rowAt(k: u32): Row {
  return changetype<Row>(rows + offsetof<Row>() * k);
}

/** Page `first + r` has the links `targets[offsets[r], offsets[r + 1])`. Returns how many votes were collected. */
export function assignRows(first: u32, length: u32, offsets: usize, targets: usize): u32 {
  const firstLink = get(offsets, 0);
  const links = get(offsets, length) - firstLink;
  const isFiltered = step.active !== 0;
  const reached = isFiltered ? countReached(targets + 4 * firstLink, links, offsets, length) : offsets;
  const listed = newList(length + 1);
  const listedCount = listRows(first, length, offsets, reached, listed);
  reserveVoters(links);
  rowCount = collected = 0;
  for (let k: u32 = 0; k < listedCount; k++) {
    const r = get(listed, k);
    const start = targets + 4 * get(offsets, r);
    addRow(first + r, start, get(offsets, r + 1) - get(offsets, r), get(reached, r + 1) - get(reached, r));
    if (voterCount + rowCount >= BATCH) decideBatch();
  }
  decideBatch();
  return collected;
}

/** Returns a list with, for each row and for the end, how many of the links before it have an active far end. */
function countReached(targets: usize, links: u32, offsets: usize, length: u32): usize {
  const reached = newList(length + 1);
  const directory = allocate(8 * u64((links >> 5) + 1));
  const active = step.active;
  let before: u32 = 0;
  let entry = directory;
  let at = targets;
  for (const end = targets + 4 * (links & ~31); at < end; entry += 8) {
    let bits: u32 = 0;
    for (let k = 0; k < 4; k++, at += 32) bits = (bits >> 8) | (eightBits(active, at) << 24);
    store<u32>(entry, bits);
    store<u32>(entry, before, 4);
    before += popcnt<u32>(bits);
  }
  let last: u32 = 0;
  for (let k: u32 = 0; k < (links & 31); k++) last |= bitOf(active, get(at, k)) << k;
  store<u32>(entry, last);
  store<u32>(entry, before, 4);
  for (let r: u32 = 0, firstLink = get(offsets, 0); r <= length; r++)
    set(reached, r, inline.always(rankOf(directory, get(offsets, r) - firstLink)));
  return reached;
}

function bitOf(bits: usize, page: u32): u32 {
  return (get(bits, page >> 5) >> page) & 1;
}

function twoBits(bits: usize, pages: usize): u32 {
  return inline.always(bitOf(bits, load<u32>(pages))) + 2 * inline.always(bitOf(bits, load<u32>(pages, 4)));
}

function eightBits(bits: usize, pages: usize): u32 {
  const low = inline.always(twoBits(bits, pages)) + 4 * inline.always(twoBits(bits, pages + 8));
  const high = inline.always(twoBits(bits, pages + 16)) + 4 * inline.always(twoBits(bits, pages + 24));
  return low + 16 * high;
}

/** Lists the rows that are members or could become so, and returns their number. Branch-free. */
function listRows(first: u32, length: u32, offsets: usize, reached: usize, listed: usize): u32 {
  const least = step.leastLinks;
  const previous = step.previousDirectory;
  let found: u32 = 0;
  for (let r: u32 = 0; r < length; r++) {
    set(listed, found, r);
    const mayStay = u32(get(offsets, r + 1) - get(offsets, r) >= least) & inline.always(isMember(previous, first + r));
    found += mayStay | u32(get(reached, r + 1) - get(reached, r) >= least);
  }
  return found;
}

/** At most `reached` of the links have an active far end; exactly so many, if rows are filtered. */
function addRow(page: u32, targets: usize, degree: u32, reached: u32): void {
  const row = rowAt(rowCount);
  const previous = step.previousDirectory;
  const records = step.previousRecords;
  let needed = step.leastLinks;
  row.page = page;
  row.links = degree;
  row.start = row.end = 0;
  if (inline.always(isMember(previous, page))) {
    const head = step.previousHeads + step.previousHeadBytes * inline.always(rankOf(previous, page));
    row.start = inline.always(recordsOf(head, records));
    row.end = row.start + inline.always(recordBytesOf(head));
    needed = linksToMove(row);
  }
  const before = voterCount;
  if (reached >= needed) addVoters(targets, targets + 4 * degree);
  if (voterCount - before < max(needed, step.leastLinks)) {
    keepVoters(before);
    if (row.start === 0 || needed === 0) return;
  }
  row.firstVoter = before;
  row.voters = voterCount - before;
  row.needed = step.active !== 0 ? 0 : needed;
  rowCount++;
}

/** How many links with unsettled communities a member must have to choose anew: none if it is in one of them. */
function linksToMove(row: Row): u32 {
  for (let at = row.start; at < row.end; at += RECORD_BYTES) if (load<u8>(isChanging + load<u32>(at))) return 0;
  return max(step.leastLinks + 1, (load<u32>(row.start, 4) & MOST_LINKS) >> 1);
}

function decideBatch(): void {
  const mark = top;
  collectVotes();
  const votes = u32(votesOf(voterCount) - mark) / RECORD_BYTES;
  collected += votes;
  reserveTally(votes);
  reserveCandidates(votes);
  let tallied = NONE;
  for (let k: u32 = 0; k < rowCount; k++) {
    const row = rowAt(k);
    if (row.voters === 0 || !reachesActive(row)) {
      keep(row);
      continue;
    }
    if (tallied === NONE || !haveSameInputs(row, rowAt(tallied))) {
      decide(row);
      tallied = k;
    }
    place(row.page);
  }
  forget();
  release(mark);
  keepVoters(0);
  rowCount = 0;
}

function reachesActive(row: Row): bool {
  let missing = row.needed;
  for (let at = votesOf(row.firstVoter), end = votesOf(row.firstVoter + row.voters); missing > 0 && at < end; ) {
    missing -= (load<u32>(at, 4) >> ACTIVE_SHIFT) & 1;
    at += RECORD_BYTES;
  }
  return missing === 0;
}

function keep(row: Row): void {
  for (let at = row.start; at < row.end; at += RECORD_BYTES) putMembership(row.page, load<u32>(at), load<u32>(at, 4));
}

/** In a crawl, neighbouring pages often have. */
function haveSameInputs(row: Row, other: Row): bool {
  const start = votesOf(row.firstVoter);
  const bytes = votesOf(row.firstVoter + row.voters) - start;
  const otherStart = votesOf(other.firstVoter);
  const otherBytes = votesOf(other.firstVoter + other.voters) - otherStart;
  const recordBytes = row.end - row.start;
  if (((bytes ^ otherBytes) | (row.links ^ other.links) | (recordBytes ^ (other.end - other.start))) !== 0)
    return false;
  for (let at: usize = 0; at < bytes; at += RECORD_BYTES)
    if (load<u64>(start + at) !== load<u64>(otherStart + at)) return false;
  for (let at: usize = 0; at < recordBytes; at += RECORD_BYTES)
    if (load<u32>(row.start + at) !== load<u32>(other.start + at)) return false;
  for (let k: u32 = 0; step.countsSites && k < row.voters; k++)
    if (get(sites, row.firstVoter + k) !== get(sites, other.firstVoter + k)) return false;
  return true;
}

function decide(row: Row): void {
  count(votesOf(row.firstVoter), votesOf(row.firstVoter + row.voters));
  findCandidates(row.voters, row.links, sites + 4 * row.firstVoter);
  for (let at = row.start; at < row.end && candidateCount > 0; at += RECORD_BYTES) {
    const community = communityAt(load<u32>(at)).successor;
    if (community !== NONE) noteMembership(community);
  }
  join();
}

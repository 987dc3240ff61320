// What the sieve has found for a range of seeds: the pages that may be in a core.
import { get, newList, set } from '../../../../../core/assembly/stack';
import { addBit, hasBit, newBits } from './bits';

/** Are given the pages that were marked since the last call: fans, and `center, leader, center, leader, ...`. */
declare function takeFans(list: usize, length: u32): void;
declare function takeCenters(list: usize, length: u32): void;

/** The host is given this many numbers at a time. */
const LIST_LENGTH: u32 = 1 << 14;

/** Bits for the marked pages on the seeds' side, and on the other. */
export let markedPartners: usize = 0;
export let markedNeighbours: usize = 0;
let seedsAreFans = false;
let leader: u32 = 0;
let fans: usize = 0;
let fanCount: u32 = 0;
let centers: usize = 0;
let centerCount: u32 = 0;

export function beginMarks(pages: u32, areFans: bool): void {
  seedsAreFans = areFans;
  markedPartners = newBits(pages);
  markedNeighbours = newBits(pages);
  fans = newList(LIST_LENGTH);
  centers = newList(LIST_LENGTH);
  fanCount = centerCount = 0;
}

/** A center of the seed at hand: the seed itself if it is one. */
export function setLeader(center: u32): void {
  leader = center;
}

export function markPartner(page: u32): void {
  if (!hasBit(markedPartners, page)) mark(markedPartners, page, seedsAreFans);
}

export function markNeighbour(page: u32): void {
  if (!hasBit(markedNeighbours, page)) mark(markedNeighbours, page, !seedsAreFans);
}

export function markAll(neighbours: usize, rows: u32, partners: usize, length: u32): void {
  for (let r: u32 = 0; r < rows; r++) markNeighbour(get(neighbours, r));
  for (let k: u32 = 0; k < length; k++) markPartner(get(partners, k));
}

export function flushMarks(): void {
  takeFans(fans, fanCount);
  takeCenters(centers, centerCount);
  fanCount = centerCount = 0;
}

function mark(bits: usize, page: u32, isFan: bool): void {
  addBit(bits, page);
  if (isFan) set(fans, fanCount++, page);
  else {
    set(centers, centerCount++, page);
    set(centers, centerCount++, leader);
  }
  if (max(fanCount, centerCount) === LIST_LENGTH) flushMarks();
}

// A section of a site: the pages that have links, and their links to the targets that several of them cite.
import { allocate, get, newList, release, set, top } from '../../../core/assembly/stack';
import { newSlots, slotOf, startTally, tally } from '../../../core/assembly/tally';
import { FARM_PAGES } from './limits';

/** CSR arrays, with the page of each row. After `keepRepeated` a target is its number in the tally. */
export let rows: u32 = 0;
export let pages: usize = 0;
export let offsets: usize = 0;
export let targets: usize = 0;

/** Puts an empty section with room for so many rows on the stack. */
export function startSection(mostRows: u32): void {
  pages = newList(mostRows);
  offsets = newList(mostRows + 1);
  set(offsets, 0, 0);
  targets = top;
  rows = 0;
}

export function linkCount(): u32 {
  return get(offsets, rows);
}

/** The links lie below the section, or at the top of the stack just above it. */
export function addRow(page: u32, links: usize, length: u32): void {
  if (length === 0) return;
  const start = linkCount();
  release(targets);
  allocate(4 * u64(start + length) + 16);
  for (let k: u32 = 0; k < length; k += 4) v128.store(targets + 4 * (start + k), v128.load(links + 4 * k));
  set(pages, rows++, page);
  set(offsets, rows, start + length);
}

/** Cuts the rows down to the targets that may have FARM_PAGES links, and tallies those. */
export function keepRepeated(): void {
  const links = targets;
  const length = linkCount();
  // Most targets are cited once. Hashed counters rule those out for less than a table would cost.
  const shift = clz<u32>(length + 1);
  const counters = newSlots(1, shift);
  for (let k: u32 = 0; k < length; k++) {
    const counter = counters + slotOf(get(links, k), shift);
    const count = u32(load<u8>(counter));
    store<u8>(counter, count + u32(count < u32(FARM_PAGES)));
  }
  let kept: u32 = 0;
  for (let r: u32 = 1, k: u32 = 0; r <= rows; r++) {
    for (const end = get(offsets, r); k < end; k++) {
      const target = get(links, k);
      set(links, kept, target);
      kept += u32(u32(load<u8>(counters + slotOf(target, shift))) === u32(FARM_PAGES));
    }
    set(offsets, r, kept);
  }
  release(counters);
  startTally(kept);
  tally(links, kept, true);
}

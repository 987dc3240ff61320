// Marks what can be in a core of one seed. Its neighbours come with the spans of their rows.
import { get, set } from '../../../../../core/assembly/stack';
import { addBit, hasAll, hasBit, newBits } from './bits';
import { isDense } from './dense';
import { markNeighbour, markPartner } from './marks';
import { bytesOf, endOf, startOf } from './neighbour-rows';
import { addRow, beginTable, entries, markTable } from './partners';
import { beginWalks, frequentSteps, walk } from './walk';

/** A seed in a dense block is not tested, which keeps the time linear. Rows that average over this are probed for one. */
const LONG_ROW: u32 = 24;
/** A block with shorter rows shows when one in so many steps end at partners that were reached often enough. */
const STEPS_A_DENSE_HIT: u32 = 2;

/** A byte for each page on the seeds' side. */
export let ranks: usize = 0;
/** How many neighbours and partners a seed needs for a core. */
export let enough: u32 = 0;
let partners: u32 = 0;
/** The neighbours whose whole rows are marked. A seed with no others has nothing new to mark. */
export let exhausted: usize = 0;

export function beginSeeds(pages: u32, seedRanks: usize, neighbourCount: u32, partnerCount: u32): void {
  ranks = seedRanks;
  enough = neighbourCount;
  partners = partnerCount;
  exhausted = newBits(pages);
  beginWalks(enough);
}

/** Leaves its lists on the stack. */
export function siftSeed(seed: u32, neighbours: usize, spans: usize, rows: u32): void {
  if (hasAll(exhausted, neighbours, rows)) return;
  let steps: u32 = 0;
  for (let r: u32 = 0; r < rows; r++) steps += bytesOf(spans + 8 * r) >> 2;
  if (steps <= LONG_ROW * rows || !isDense(spans, rows)) {
    const hits = walk(seed, spans, rows, steps);
    // Each partner that is reached often enough is one hit at least.
    if (hits < partners) return;
    if (STEPS_A_DENSE_HIT * hits < steps) {
      beginTable(rows, steps);
      fillTable(seed, neighbours, spans, rows);
      markTable(seed, enough, partners);
      return;
    }
  }
  for (let r: u32 = 0; r < rows; r++) markUntested(get(neighbours, r), spans + 8 * r);
}

/** Marks the neighbour and its whole row. */
export function markUntested(neighbour: u32, span: usize): void {
  if (hasBit(exhausted, neighbour)) return;
  addBit(exhausted, neighbour);
  markNeighbour(neighbour);
  for (let at = startOf(span), end = endOf(span); at < end; at += 4)
    if (load<u8>(ranks + load<u32>(at)) !== 0) markPartner(load<u32>(at));
}

/** Lists the neighbours that have enough often-reached partners, with those partners. */
function fillTable(seed: u32, neighbours: usize, spans: usize, rows: u32): void {
  const highest = u32(load<u8>(ranks + seed));
  const least = partners;
  let next = frequentSteps();
  for (let r: u32 = 0, step: u32 = 0, length: u32 = 0; r < rows; r++) {
    const origin = startOf(spans + 8 * r) - 4 * step;
    const first = next;
    step += bytesOf(spans + 8 * r) >> 2;
    while (load<u32>(next) < step) next += 4;
    if (next - first < 4 * least) continue;
    let kept = length;
    for (let at = first; at < next; at += 4) {
      const partner = get(origin, load<u32>(at));
      set(entries, kept, partner);
      kept += u32(u32(load<u8>(ranks + partner)) - 1 < highest);
    }
    if (kept - length < least) continue;
    length = kept;
    addRow(get(neighbours, r), length);
  }
}

// The kept links as arrays in memory, for the searches that need the whole graph at hand.
import { sharedUint32, Uint32List } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { WebtrawlError } from '../../core/errors.js';
import { memoryBudget } from '../../core/memory-budget.js';
import type { Partition } from '../../core/rows.js';
import type { StoredRows } from '../../store/rows/index.js';
import { keptLinks, type LinkFilter, partitionsOf } from '../prune/index.js';

/** A peeled graph has each link twice, at 32-bit offsets. */
const MOST_LINKS = 2 ** 31 - 1;
/** The links, their transpose while it is made, and the peeled graph take 20; the rest is for the pages and the search. */
const BYTES_A_LINK = 32;
/** What is this small is never refused: the budget has room for it beside the program itself. */
const FEW_BYTES = 2 ** 27;

export const fitsMemory = (links: number): boolean =>
  links <= MOST_LINKS && BYTES_A_LINK * links <= Math.max(FEW_BYTES, memoryBudget().bytes);

/** `work` names what needs the links, for the message. */
export function requireMemory(links: number, work: string): void {
  if (fitsMemory(links)) return;
  const more = links > MOST_LINKS ? '' : `give --memory ${Math.ceil((BYTES_A_LINK * links) / 2 ** 20)}M, `;
  throw new WebtrawlError(
    'resources',
    `${work} holds ${links.toLocaleString('en')} links in memory, which is more than fit. To go on, ${more}or keep fewer links with --max-indegree`,
  );
}

/** The `kept` links that `filter` leaves of fans' rows, or of centers'. It may be the rows' own memory, so it must not be written to. */
export function keptInMemory(
  rows: StoredRows,
  filter: LinkFilter | undefined,
  kept: number,
  areFans = true,
): Adjacency {
  if (!filter) return rows.whole();
  const buffer = new Uint32List();
  return joinPartitions(rows, kept, (k) => keptLinks(rows.partition(k), filter, areFans, buffer));
}

/** One adjacency from a subset of each partition of `rows`, with at most `links` links in all. */
export function joinPartitions(rows: StoredRows, links: number, subsetOf: (k: number) => Partition): Adjacency {
  const all = { offsets: sharedUint32(rows.count + 1), targets: sharedUint32(links) };
  for (const k of partitionsOf(rows)) {
    const { first, offsets, targets } = subsetOf(k);
    const start = all.offsets[first];
    all.targets.set(targets, start);
    for (let r = 1; r < offsets.length; r++) all.offsets[first + r] = start + offsets[r];
  }
  return { offsets: all.offsets, targets: all.targets.subarray(0, all.offsets[rows.count]) };
}

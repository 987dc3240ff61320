// The tasks of the default trawl. See rounds.ts for how they follow each other.
import { Uint32List } from '../../../core/arrays.js';
import { type Adjacency, row } from '../../../core/csr.js';
import { arraysOf, type Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import { type RowsLocation, type StoredRows, writePartition } from '../../../store/rows/index.js';
import type { StoredRun } from '../../../store/run.js';
import { SectionFile } from '../../../store/section-file.js';
import { writeSections } from '../../../store/section-writer.js';
import { Snapshot } from '../../load/index.js';
import { type LinkFilter, OpenRows } from '../../prune/index.js';
import type { CoreSize } from '../bipartite.js';
import { lateAfter } from '../search-limits.js';
import { coverPart } from './cover.js';
import { KeptLinks } from './kept/kept-links.js';
import { joinLeftover, leftoverCutsOf } from './leftover.js';
import type { SortedCores } from './order.js';
import { readPart } from './parts.js';
import type { Candidates } from './sieve/candidates.js';
import { batchRoom } from './sieve/room.js';
import { Sieve } from './sieve/sieve.js';

/** A thread's buffer for rows. Fresh memory is slow to touch, so it is kept from task to task. */
class RowBuffer {
  list = new Uint32List();
}

/** A thread's sieve, and which side of which round it is prepared for. */
export class KeptSieve {
  readonly sieve = new Sieve();
  key = '';
  /** Set once: from then on, the sieve's own memory would count as taken. */
  room: number | undefined = undefined;
}

/** The links of one round. */
export interface RoundLinks {
  readonly fanRows: RowsLocation;
  readonly centerRows: RowsLocation;
  /** What the paths of the rows of earlier rounds start with. */
  readonly earlier: string[];
}

export function openRound(run: StoredRun, { fanRows, centerRows, earlier }: RoundLinks) {
  const open = run.view(OpenRows);
  open.release((path) => earlier.some((start) => path.startsWith(start)));
  return { fanRows: open.at(fanRows), centerRows: open.at(centerRows) };
}

interface FilterInput {
  readonly from: RowsLocation;
  readonly areFans: boolean;
  readonly k: number;
  readonly filter: Shared<Pick<LinkFilter, keyof LinkFilter>>;
  readonly stem: string;
}

/** Writes the kept links of one partition at `stem`. */
export const filter: Task<FilterInput, void> = {
  name: 'trawl/filter',
  run({ from, areFans, k, filter: shared, stem }, place) {
    const partition = place.run.view(OpenRows).at(from).partition(k);
    writePartition(stem, k, place.run.view(KeptLinks).of(partition, arraysOf(shared, place), areFans));
  },
};

interface RoundInput {
  readonly links: RoundLinks;
  readonly size: CoreSize;
  readonly deadline: number | undefined;
}

export interface SiftInput extends RoundInput {
  readonly ranks: Shared<Record<'fans' | 'centers', Uint8Array>>;
  readonly seedsAreFans: boolean;
  readonly from: number;
  readonly to: number;
  /** Whether the fans' rows, and the centers', may be held whole. */
  readonly isHeld: Record<'fans' | 'centers', boolean>;
}

/** Threads that began at the same partition would each decode them all. */
function wholeFrom(rows: StoredRows, page: number): Adjacency {
  const partitions = rows.cuts.length - 1;
  const first = Math.imul(page, 0x9e3779b1) >>> 8;
  for (let k = 0; k < partitions; k++) rows.row(Math.min(rows.count - 1, rows.cuts[(first + k) % partitions]));
  return rows.whole();
}

/** The candidates of the seeds `[from, to)`; nothing if the time is up. */
export const sift: Task<SiftInput, Candidates | undefined> = {
  name: 'trawl/sift',
  isPure: true,
  run({ links, size, deadline, ranks, seedsAreFans, from, to, isHeld }, place) {
    const isLate = lateAfter(deadline);
    if (isLate()) return undefined;
    const { fanRows, centerRows } = openRound(place.run, links);
    place.run.dropView(RowBuffer);
    place.run.dropView(KeptLinks);
    const { fans, centers } = arraysOf(ranks, place);
    const [seedRows, otherRows] = seedsAreFans ? [fanRows, centerRows] : [centerRows, fanRows];
    const [seedRanks, otherRanks] = seedsAreFans ? [fans, centers] : [centers, fans];
    const held =
      isHeld[seedsAreFans ? 'centers' : 'fans'] && otherRows.share() ? wholeFrom(otherRows, from) : undefined;
    const input = { size, seedsAreFans, seedRows, seedRanks, otherRows, otherRanks, held, isLate };
    const kept = place.run.view(KeptSieve);
    const key = JSON.stringify([links, ranks.file, seedsAreFans]);
    if (kept.key !== key) {
      kept.key = '';
      kept.room ??= batchRoom(seedRows.count, isHeld.fans || isHeld.centers);
      kept.sieve.prepare(input, kept.room);
      kept.key = key;
    }
    return kept.sieve.sift(input, from, to);
  },
};

export interface CoverInput extends RoundInput {
  /** The centers of each part as a row, and a bit for each marked fan. */
  readonly parts: Shared<{ offsets: Uint32Array; targets: Uint32Array; isFan: Int32Array }>;
  readonly part: number;
  readonly bySite: boolean;
  /** Whether the links that are in no core go on to another round. */
  readonly hasNextRound: boolean;
  readonly file: string;
}

export interface Covered extends SortedCores {
  readonly complete: boolean;
  /** For each cut of the round's center rows, how many numbers of the file's section `leftover` come before it. */
  readonly leftoverCuts: number[];
}

/** Writes the link-disjoint cores of one part to `file`. */
export const cover: Task<CoverInput, Covered> = {
  name: 'trawl/cover',
  run({ links, size, deadline, parts, part: number, bySite, hasNextRound, file }, place) {
    const { run } = place;
    run.dropView(KeptSieve);
    const { centerRows } = openRound(run, links);
    const { isFan, ...centers } = arraysOf(parts, place);
    const part = readPart(row(centers, number).slice().sort(), centerRows, isFan, run.view(RowBuffer).list);
    // The only part of a round can be very large.
    if (!hasNextRound) run.dropView(RowBuffer);
    const { cores, runs, leftover, complete } = coverPart(part, size, {
      siteOf: bySite ? run.view(Snapshot).siteOf : undefined,
      isLate: deadline === undefined ? undefined : lateAfter(deadline),
      listsLeftover: hasNextRound,
    });
    writeSections(file, { ...cores, leftover });
    return { file, runs: Array.from(runs), complete, leftoverCuts: leftoverCutsOf(leftover, centerRows.cuts) };
  },
};

export interface CollectInput {
  /** The numbers `[from, to)` of the leftover links of each part. */
  readonly pieces: { file: string; from: number; to: number }[];
  /** They are the links of the centers `[first, end)`, which become partition `k` at `stem`. */
  readonly first: number;
  readonly end: number;
  readonly k: number;
  readonly stem: string;
}

export const collect: Task<CollectInput, void> = {
  name: 'trawl/collect',
  run({ pieces, first, end, k, stem }) {
    const lists = pieces.map(({ file, from, to }) => new SectionFile(file).section('leftover').uint32Range(from, to));
    writePartition(stem, k, joinLeftover(lists, first, end));
  },
};

// The default trawl, in bounded memory: cores that share no link, such that none is left among the remaining links.
//
// Method: rounds. Each peels its links, sifts them for the pages that can be in a core, packs the centers among those
// into parts, and covers each part in memory. A core that spans two parts is missed, so the links that no core took are
// the next round's. The last round is the one whose candidates fit one part. After a round that did not halve the
// links, parts are GROWTH times as large, so there are few rounds.
// Results depend on the links alone: not on threads, the memory budget, or how rows are partitioned.
import { NONE, sharedInt32 } from '../../../core/arrays.js';
import { freeDeadArrays } from '../../../runtime/memory.js';
import { finishRows, type StoredRows } from '../../../store/rows/index.js';
import { transposeRows, whileDecoding } from '../../load/index.js';
import { FEW_LINKS, OpenRows, type PrunedLinks, partitionsOf, passOver, type Scratch } from '../../prune/index.js';
import { requireMemory } from '../in-memory.js';
import { type PeelCounts, peelRanks } from '../peel.js';
import type { SearchLimits } from '../search-limits.js';
import { type Found, outcome } from '../summary.js';
import { KeptLinks } from './kept/kept-links.js';
import { mergeCores } from './order.js';
import { packParts } from './parts.js';
import { addCenters, addFans } from './sieve/candidates.js';
import { SIEVE_BYTES_A_PAGE } from './sieve/room.js';
import * as tasks from './tasks.js';

/** Larger parts cut fewer cores in two; smaller ones give more threads work, and stay in the processor's cache. */
const PART_LINKS = 1 << 19;
const GROWTH = 4;
/** A range of seeds has about this many links, or more where that would make too many tasks. */
const RANGE_LINKS = 1 << 18;
const MOST_RANGES = 128;
/** Where rows are not held, each range costs a pass over them. */
const MOST_PASSING_RANGES = 8;
/** Leftover links are cut into so many partitions, for threads to share, if that gives each this many rows plus links. */
const LEFTOVER_PARTITIONS = 8;
const LEAST_LEFTOVER_SIZE = 1 << 18;
const MOST_LEFTOVER_SIZE = 1 << 21;

export type TrawledLinks = Pick<PrunedLinks, 'endorsementRows' | 'endorserRows' | 'filter' | 'siteOf'>;

/** Writes the cores to `folder`, largest first, if one is given. */
export async function findDisjoint(
  scratch: Scratch,
  source: TrawledLinks,
  limits: SearchLimits,
  folder?: string,
  firstPartLinks = PART_LINKS,
): Promise<Found & PeelCounts> {
  const lists: tasks.Covered[] = [];
  let links = await applyFilter(scratch.within('round0'), source);
  let counts: PeelCounts | undefined;
  let complete = true;
  for (let number = 0, partLinks = firstPartLinks, before = Number.POSITIVE_INFINITY; ; number++) {
    await scratch.workers.freeMemory();
    const round = await Round.start(scratch.within(`round${number}`), links, limits);
    counts ??= round.counts;
    if (2 * round.counts.left.links > before) partLinks *= GROWTH;
    before = round.counts.left.links;
    const covered = await round.cover(partLinks, source.siteOf !== undefined);
    lists.push(...(covered ?? []));
    complete = covered?.every((part) => part.complete) ?? false;
    if (!covered || !complete || covered.length <= 1) break;
    links = await round.writeLeftover(covered, scratch.within(`round${number + 1}`));
  }
  scratch.workers.progress('sorting cores');
  const total = lists.reduce((sum, { runs }) => runs.reduce((cores, value, k) => cores + (k % 2) * value, sum), 0);
  const found = outcome(total, limits.limit, !complete);
  return { ...found, ...mergeCores(lists, found.cores, folder), ...counts };
}

async function applyFilter(
  scratch: Scratch,
  { endorsementRows, endorserRows, filter }: TrawledLinks,
): Promise<tasks.RoundLinks> {
  if (!filter) return { fanRows: endorsementRows.location, centerRows: endorserRows.location, earlier: [] };
  const shared = scratch.share('filter', { ...filter });
  const sides = [endorsementRows, endorserRows].map((rows, side) => {
    const stem = scratch.path(side === 0 ? 'fans' : 'centers');
    const inputs = partitionsOf(rows).map((k) => ({
      from: rows.location,
      areFans: side === 0,
      k,
      filter: shared,
      stem,
    }));
    return { stem, inputs, options: passOver(rows, 'gathering the kept links') };
  });
  await scratch.workers.map(
    tasks.filter,
    sides.flatMap(({ inputs }) => inputs),
    {
      ...sides[0].options,
      weight: (input) => sides[input.areFans ? 0 : 1].options.weight(input),
      threadBytes: endorsementRows.count,
    },
  );
  scratch.run.dropView(KeptLinks);
  for (const { stem, inputs } of sides) finishRows(stem, inputs.length);
  return { fanRows: sides[0].stem, centerRows: sides[1].stem, earlier: [] };
}

class Round {
  readonly counts: PeelCounts;
  private readonly scratch: Scratch;
  private readonly input: Pick<tasks.SiftInput, 'links' | 'size' | 'deadline'>;
  private readonly fanRows: StoredRows;
  private readonly centerRows: StoredRows;
  private readonly ranks: Record<'fans' | 'centers', Uint8Array>;
  /** Whether threads share one decoded copy of the fans' rows, and of the centers'. */
  private readonly isHeld: Record<'fans' | 'centers', boolean>;

  /** Peels the links. */
  static start(scratch: Scratch, links: tasks.RoundLinks, limits: SearchLimits): Promise<Round> {
    const { fanRows, centerRows } = tasks.openRound(scratch.run, links);
    scratch.workers.progress('peeling');
    freeDeadArrays();
    return whileDecoding(
      scratch.workers,
      [fanRows, centerRows],
      ([fans, centers]) => new Round(scratch, links, limits, { fans, centers }),
    );
  }

  private constructor(
    scratch: Scratch,
    links: tasks.RoundLinks,
    { size, deadline }: SearchLimits,
    isHeld: Round['isHeld'],
  ) {
    const { fanRows, centerRows } = tasks.openRound(scratch.run, links);
    this.scratch = scratch;
    this.input = { links, size, deadline };
    this.fanRows = fanRows;
    this.centerRows = centerRows;
    const { fans, centers, ...counts } = peelRanks(fanRows, centerRows, size, isHeld);
    this.counts = counts;
    this.isHeld = isHeld;
    this.ranks = { fans, centers };
  }

  /** Nothing if the time ran out in the sieve. */
  async cover(partLinks: number, bySite: boolean): Promise<tasks.Covered[] | undefined> {
    const { scratch } = this;
    freeDeadArrays();
    const marked = await this.sift();
    scratch.run.dropView(tasks.KeptSieve);
    if (!marked) return undefined;
    await scratch.workers.freeMemory();
    // The links of the marked fans and those of the marked centers are both bounds on the links between them.
    const fits = Math.min(marked.fanLinks, this.counts.left.links) <= partLinks;
    const { centers, links } = packParts(marked.leaders, this.centerRows, fits ? Number.POSITIVE_INFINITY : partLinks);
    requireMemory(
      Math.min(
        marked.fanLinks,
        links.reduce((most, more) => Math.max(most, more), 0),
      ),
      'The search of a dense part of the graph',
    );
    const parts = scratch.share('parts', { ...centers, isFan: marked.isFan });
    const inputs = links.map((_, part) => ({
      ...this.input,
      parts,
      part,
      bySite,
      hasNextRound: links.length > 1,
      file: scratch.path(`part${part}.bin`),
    }));
    // The largest first, so that no thread is left alone with one at the end.
    inputs.sort((a, b) => links[b.part] - links[a.part]);
    const results = await scratch.workers.map(tasks.cover, inputs, {
      step: 'finding cores',
      unit: 'links',
      weight: ({ part }) => links[part],
      small: this.counts.left.links < FEW_LINKS,
    });
    scratch.workers.unshare(parts);
    const covered = new Array<tasks.Covered>(inputs.length);
    for (const [k, { part }] of inputs.entries()) covered[part] = results[k];
    return covered;
  }

  async writeLeftover(covered: tasks.Covered[], next: Scratch): Promise<tasks.RoundLinks> {
    await next.workers.freeMemory();
    const { cuts } = this.centerRows;
    const [fanRows, centerRows] = [next.path('fans'), next.path('centers')];
    const linksBefore = cuts.map((_, k) => covered.reduce((sum, { leftoverCuts }) => sum + leftoverCuts[k], 0));
    const even = (this.centerRows.count + linksBefore[cuts.length - 1]) / LEFTOVER_PARTITIONS;
    const size = Math.max(LEAST_LEFTOVER_SIZE, Math.min(MOST_LEFTOVER_SIZE, even));
    const inputs: tasks.CollectInput[] = [];
    for (let from = 0, to = 1; to < cuts.length; from = to++) {
      while (to + 1 < cuts.length && cuts[to + 1] - cuts[from] + linksBefore[to + 1] - linksBefore[from] <= size) to++;
      const pieces = covered
        .map(({ file, leftoverCuts }) => ({ file, from: leftoverCuts[from], to: leftoverCuts[to] }))
        .filter((piece) => piece.from < piece.to);
      inputs.push({ pieces, first: cuts[from], end: cuts[to], k: inputs.length, stem: centerRows });
    }
    await next.workers.map(tasks.collect, inputs, {
      step: 'gathering the remaining links',
      small: linksBefore[cuts.length - 1] < FEW_LINKS,
    });
    finishRows(centerRows, inputs.length);
    await transposeRows(next.workers, next.run.view(OpenRows).at(centerRows), fanRows);
    return { fanRows, centerRows, earlier: [...this.input.links.earlier, this.scratch.path('')] };
  }

  /** A center's leader is from the first seed that marked it, with centers taken before fans. */
  private async sift() {
    const { workers } = this.scratch;
    const ranks = this.scratch.share('ranks', this.ranks);
    const inputs = [false, true].flatMap((seedsAreFans) => {
      const isHeld = seedsAreFans ? this.isHeld.centers : this.isHeld.fans;
      const rows = seedsAreFans ? this.fanRows : this.centerRows;
      const most = isHeld ? MOST_RANGES : Math.max(MOST_PASSING_RANGES, 2 * workers.threads);
      const ranges = this.counts.left.links === 0 ? [] : rangesOf(rows, Math.max(RANGE_LINKS, rows.links / most));
      return ranges.map((range) => ({ ...this.input, ...range, ranks, seedsAreFans, isHeld: this.isHeld }));
    });
    const leaders = new Uint32Array(this.centerRows.count).fill(NONE);
    const isFan = sharedInt32(Math.ceil(this.fanRows.count / 32));
    let fanLinks = 0;
    const options = {
      step: 'sifting',
      unit: 'ranges',
      small: this.counts.left.links < FEW_LINKS,
      threadBytes: SIEVE_BYTES_A_PAGE * leaders.length,
    };
    for await (const candidates of workers.each(tasks.sift, inputs, options)) {
      if (!candidates) return undefined;
      addCenters(candidates.centers, leaders);
      fanLinks += addFans(candidates.fans, isFan, this.fanRows);
    }
    workers.unshare(ranks);
    return { leaders, isFan, fanLinks };
  }
}

/** Ranges of rows with about `links` links each. */
function rangesOf(rows: StoredRows, links: number): { from: number; to: number }[] {
  const ranges = [];
  for (let from = 0; from < rows.count; ) {
    const wanted = rows.start(from) + links;
    let to = from + 1;
    for (let high = rows.count; to < high; ) {
      const middle = (to + high) >>> 1;
      if (rows.start(middle) < wanted) to = middle + 1;
      else high = middle;
    }
    ranges.push({ from, to });
    from = to;
  }
  return ranges;
}

// The steps that find repeated links: menus and farms within a site, and mirrors across sites.
import { copyInto, lowerBound, sharedInt32 } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { Snapshot } from '../load/index.js';
import { SKETCH_WORDS } from './assembly/limits.js';
import type { RepeatRules } from './endorsements.js';
import { DisjointMirrors, indexRepeats } from './exclusions.js';
import { type GroupList, GroupListBuilder } from './groups.js';
import { candidateGroups, KEYS } from './mirrors/candidates.js';
import { LINKS_A_READ, planComparisons } from './mirrors/plan.js';
import { FEW_LINKS, partitionsOf, passOver, type Scratch } from './scratch.js';
import * as tasks from './tasks.js';

/** Returns the farms, and the exclusions with the menus and farms added. `sites` has the pages of the sites to search. */
export async function findRepeats(
  scratch: Scratch,
  exclusions: tasks.SharedExclusions,
  sites: Adjacency | undefined,
  rules: RepeatRules,
) {
  const snapshot = scratch.run.view(Snapshot);
  const { outRows } = snapshot;
  const [menus, farms] = [new GroupListBuilder(), new GroupListBuilder()];
  if (sites) {
    const groups = scratch.share('sites', { ...sites });
    const firstPages = sites.offsets.subarray(0, -1).map((start) => sites.targets[start]);
    const firstSites = outRows.cuts.map((page) => lowerBound(firstPages, page));
    const inputs = partitionsOf(outRows)
      .map((k) => ({ exclusions, k, groups, from: firstSites[k], to: firstSites[k + 1], rules }))
      .filter(({ from, to }) => from < to);
    for await (const found of scratch.workers.each(tasks.repeats, inputs, passOver(outRows, 'finding link farms'))) {
      menus.addAll(found.menus);
      farms.addAll(found.farms);
    }
    scratch.workers.unshare(groups);
  }
  const farmList = farms.finish();
  const index = indexRepeats(snapshot.pages, menus.finish(), farmList);
  const repeats = index && {
    blocks: scratch.share('blocks', { ...index.blocks }),
    blocksOf: scratch.share('blocks-of', { ...index.blocksOf }),
    menus: index.menus,
  };
  return { farms: farmList, exclusions: { ...exclusions, repeats } };
}

async function findCandidates(scratch: Scratch, exclusions: tasks.SharedExclusions): Promise<Adjacency> {
  const { outRows, pages } = scratch.run.view(Snapshot);
  // Only as much of these as is written takes memory.
  const room = { pages: new Uint32Array(pages), words: sharedInt32(SKETCH_WORDS * pages) };
  const inputs = partitionsOf(outRows).map((k) => ({ exclusions, k }));
  const options = passOver(outRows, 'finding similar pages');
  let [count, length] = [0, 0];
  for await (const more of scratch.workers.each(tasks.sketch, inputs, options)) {
    room.pages.set(more.pages, count);
    copyInto(room.words, more.words, length);
    count += more.pages.length;
    length += more.words.length;
  }
  const words = room.words.subarray(0, length);
  const sketches = scratch.share('sketches', { words });
  const keys = Array.from({ length: KEYS }, (_, key) => ({ sketches, key }));
  const suspects = await scratch.workers.map(tasks.suspects, keys, { step: options.step, small: options.small });
  scratch.workers.unshare(sketches);
  return candidateGroups({ pages: room.pages.subarray(0, count), words }, suspects);
}

/** Returns the mirror groups, and the exclusions with their copies added. */
export async function findMirrors(
  scratch: Scratch,
  exclusions: tasks.SharedExclusions,
): Promise<{ mirrors: GroupList; exclusions: tasks.SharedExclusions }> {
  const { outRows, inRows, pages, links } = scratch.run.view(Snapshot);
  const groups = await findCandidates(scratch, exclusions);
  await scratch.workers.freeMemory();
  const { offsets, targets } = groups;
  const shared = scratch.share('similar', { ...groups });
  const { ranges, singleReads } = planComparisons(groups, outRows);
  // With so many reads of single rows, threads had better share one decoded copy.
  if (LINKS_A_READ * singleReads > links) outRows.share();
  if (LINKS_A_READ * targets.length > links) inRows.share();
  const inputs = ranges.map((range) => ({ exclusions, groups: shared, ...range }));
  const found = new DisjointMirrors(pages);
  const confirmed = scratch.workers.each(tasks.mirrors, inputs, {
    step: 'finding mirrors',
    unit: 'pages',
    weight: ({ from, to }) => offsets[to] - offsets[from],
    small: links < FEW_LINKS,
  });
  for await (const more of confirmed) found.addAll(more);
  scratch.workers.unshare(shared);
  const { mirrors, isCopy } = found.finish();
  return { mirrors, exclusions: { ...exclusions, copies: scratch.share('copies', { isCopy }) } };
}

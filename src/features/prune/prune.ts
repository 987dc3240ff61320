// Drops the links that make false cores, rule after rule, and counts what each rule dropped.
//
// The rules that judge whether a link is an endorsement are applied to the links, which are written in both directions.
// The rules that only spare the trawl become a `LinkFilter`. Every pass over the links is a list of tasks, and between
// passes only a few numbers a page are held. The result does not depend on how the links are partitioned.
import { rmSync } from 'node:fs';
import { sharedUint8 } from '../../core/arrays.js';
import { shareFile } from '../../formats/write/atomic-files.js';
import { CompressedRows, finishRows, type StoredRows } from '../../store/rows/index.js';
import { partitionPath } from '../../store/rows/layout.js';
import { Snapshot, transposeRows } from '../load/index.js';
import { findMirrors, findRepeats } from './copies.js';
import { Endorsements } from './endorsements.js';
import { type DroppedLinks, noneDropped } from './exclusions.js';
import { followersIn, type GroupList, GroupListBuilder } from './groups.js';
import { type LinkFilter, NO_LIMIT } from './link-filter.js';
import { productBound } from './popular/chance.js';
import { Companions } from './popular/companions.js';
import { type RuleCount, ruleCount } from './rules.js';
import { OpenRows, partitionsOf, passOver, type Scratch } from './scratch.js';
import type { PruneSettings } from './settings.js';
import { SiteCensus } from './sites/census.js';
import { findMainSites } from './sites/one-site.js';
import * as tasks from './tasks.js';

/** What the trawl works on: the endorsements that the filter keeps. */
export interface PrunedLinks {
  /** From fan to center, and the transpose. */
  readonly endorsementRows: StoredRows;
  readonly endorserRows: StoredRows;
  /** Absent if it would keep every link. */
  readonly filter: LinkFilter | undefined;
  readonly kept: number;
  /** Absent where pages are independent of each other, or each is a site of its own. */
  readonly siteOf: Uint32Array | undefined;
  /** If the snapshot is in effect one site: its name, or the names of the two that make it up. */
  readonly oneSite: string[] | undefined;
  /** The rules that were applied, in order. */
  readonly rules: RuleCount[];
}

export interface Pruning extends PrunedLinks {
  readonly farms: GroupList;
  readonly mirrors: GroupList;
}

const NO_GROUPS = new GroupListBuilder().finish();

export async function prune(scratch: Scratch, settings: PruneSettings): Promise<Pruning> {
  const snapshot = scratch.run.view(Snapshot);
  const pruning = settings.raw ? capOnly(snapshot, settings.maxIndegree) : await applyRules(scratch, settings);
  return { ...pruning, kept: pruning.rules.reduce((kept, { links }) => kept - links, snapshot.links) };
}

function capOnly({ outRows, inRows, pages }: Snapshot, maxIndegree: number | undefined): Omit<Pruning, 'kept'> {
  const all = {
    endorsementRows: outRows,
    endorserRows: inRows,
    farms: NO_GROUPS,
    mirrors: NO_GROUPS,
    siteOf: undefined,
    oneSite: undefined,
  };
  if (maxIndegree === undefined) return { ...all, filter: undefined, rules: [] };
  const centerLimit = sharedUint8(pages).fill(NO_LIMIT);
  let [links, capped] = [0, 0];
  for (let page = 0; page < pages; page++) {
    if (inRows.degree(page) <= maxIndegree) continue;
    centerLimit[page] = 0;
    links += inRows.degree(page);
    capped++;
  }
  return {
    ...all,
    filter: { fanClass: sharedUint8(pages), centerLimit },
    rules: [ruleCount('max-indegree', links, capped)],
  };
}

/** The rules that go by site, up to those on menus and farms. */
function applySiteRules(scratch: Scratch, settings: PruneSettings) {
  const snapshot = scratch.run.view(Snapshot);
  scratch.workers.progress('counting sites');
  const census = snapshot.hasOwnSites ? undefined : new SiteCensus(snapshot);
  const mainSites = census ? findMainSites(snapshot, census.links) : [];
  const areIndependent = settings.keepInternal || mainSites.length > 0;
  const sites = census && !areIndependent ? scratch.share('scattered', { isScattered: census.isScattered }) : undefined;
  const wanted = { menus: areIndependent && !settings.keepMenus, farms: !settings.keepFarms, mainSites };
  const searched = wanted.menus || wanted.farms ? census?.pagesOfLargeSites() : undefined;
  const plain = { dropMarked: !settings.keepNofollow, sites };
  return findRepeats(scratch, plain, searched, wanted).then((found) => ({ ...found, areIndependent, wanted }));
}

async function applyRules(scratch: Scratch, settings: PruneSettings): Promise<Omit<Pruning, 'kept'>> {
  const snapshot = scratch.run.view(Snapshot);
  // Tables that this thread has begun are shared with the others.
  if (snapshot.pages > 0) for (const rows of [snapshot.outRows, snapshot.inRows]) rows.degree(0);
  const { farms, exclusions: lessRepeats, areIndependent, wanted } = await applySiteRules(scratch, settings);
  const { mirrors, exclusions } = settings.keepMirrors
    ? { mirrors: NO_GROUPS, exclusions: lessRepeats }
    : await findMirrors(scratch, lessRepeats);
  await scratch.workers.freeMemory();
  const { dropped, weak, fanClass, ...rows } = await writeEndorsements(scratch, exclusions, settings.minSites);
  await scratch.workers.freeMemory();
  const { centerLimit, rules: centerRules } = await limitCenters(scratch, rows, fanClass, settings);
  const rules = [
    exclusions.dropMarked && ruleCount('nofollow', dropped.nofollow),
    !areIndependent && ruleCount('internal', dropped.internal),
    wanted.menus && ruleCount('menus', dropped.menus),
    wanted.farms && ruleCount('farms', dropped.farms, followersIn(farms)),
    !settings.keepMirrors && ruleCount('mirrors', dropped.mirrors, followersIn(mirrors)),
    ruleCount('min-sites', weak.links, weak.pages),
    ...centerRules,
  ].filter((rule) => rule !== false);
  const names = wanted.mainSites.map((site) => snapshot.site(snapshot.siteOf.indexOf(site)));
  const siteOf = exclusions.sites ? snapshot.siteOf : undefined;
  return {
    ...rows,
    filter: { fanClass, centerLimit },
    siteOf,
    oneSite: names.length > 0 ? names : undefined,
    rules,
    farms,
    mirrors,
  };
}

async function writeEndorsements(scratch: Scratch, exclusions: tasks.SharedExclusions, minSites: number) {
  const { workers, run } = scratch;
  const { outRows, inRows, pages } = run.view(Snapshot);
  const [stem, reversed] = [scratch.path('endorsements'), scratch.path('endorsers')];
  for (const rows of [stem, reversed]) workers.willKeep(rows);
  const dropped = noneDropped();
  const weak = { pages: 0, links: 0 };
  const fanClass = sharedUint8(pages);
  const inputs = partitionsOf(outRows).map((k) => ({ exclusions, k, stem, minSites }));
  let k = 0;
  for await (const written of workers.each(tasks.endorse, inputs, passOver(outRows, 'dropping links'))) {
    for (const rule of Object.keys(dropped) as (keyof DroppedLinks)[]) dropped[rule] += written.dropped[rule];
    weak.pages += written.fans.pages;
    weak.links += written.fans.links;
    if (written.isUnchanged) {
      rmSync(partitionPath(stem, k), { force: true });
      shareFile(partitionPath(outRows.location as string, k), partitionPath(stem, k));
    }
    fanClass.set(written.fans.classes, outRows.cuts[k++]);
  }
  finishRows(stem, inputs.length);
  run.dropView(Endorsements);
  await workers.freeMemory();
  const endorsementRows = run.view(OpenRows).at(stem);
  if (endorsementRows.links === inRows.links && inRows instanceof CompressedRows)
    finishRows(inRows.location, inRows.cuts.length - 1, reversed);
  else await transposeRows(workers, endorsementRows, reversed);
  return { dropped, weak, fanClass, endorsementRows, endorserRows: run.view(OpenRows).at(reversed) };
}

/** The rules on the in-degree cap and on popular pages. */
async function limitCenters(
  scratch: Scratch,
  { endorsementRows, endorserRows }: Pick<PrunedLinks, 'endorsementRows' | 'endorserRows'>,
  fanClass: Uint8Array,
  { keepPopular, maxIndegree }: PruneSettings,
) {
  const centerLimit = sharedUint8(fanClass.length).fill(NO_LIMIT);
  if (keepPopular && maxIndegree === undefined) return { centerLimit, rules: [] };
  const shared = {
    endorsements: endorsementRows.location as string,
    endorsers: endorserRows.location as string,
    fans: scratch.share('fans', { fanClass }),
    bound: keepPopular ? undefined : productBound(endorsementRows, endorserRows),
    maxIndegree,
  };
  const inputs = partitionsOf(endorserRows).map((k) => ({ ...shared, k }));
  const results = await scratch.workers.map(tasks.limits, inputs, passOver(endorserRows, 'finding popular pages'));
  scratch.run.dropView(Companions);
  for (const [k, { limits }] of results.entries()) centerLimit.set(limits, endorserRows.cuts[k]);
  for (const { spared } of results) for (const page of spared) centerLimit[page] = NO_LIMIT;
  const [cap, popular] = [0, 1].map(() => ({ pages: 0, links: 0 }));
  for (const { capped, limited } of results) {
    cap.pages += capped.pages;
    cap.links += capped.links;
    for (let k = 0; k < limited.length; k += 2) {
      if (centerLimit[limited[k]] === NO_LIMIT) continue;
      popular.pages++;
      popular.links += limited[k + 1];
    }
  }
  const rules = [
    maxIndegree !== undefined && ruleCount('max-indegree', cap.links, cap.pages),
    !keepPopular && ruleCount('popular', popular.links, popular.pages),
  ];
  return { centerLimit, rules };
}

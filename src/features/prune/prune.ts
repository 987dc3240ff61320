// Drops the links that make false cores, rule after rule, and counts what each rule dropped.
import { type Adjacency, row, rowCount, transpose } from '../../core/csr.js';
import { rowsInMemory } from '../../core/rows.js';
import { Endorsements, indexRepeats, type LoadedLinks } from './endorsements.js';
import { type GroupList, GroupListBuilder, groupCount, pagesOf, targetsOf } from './groups.js';
import { classifyFans } from './hubs.js';
import { keptLinks, NO_LIMIT } from './link-filter.js';
import { disjointMirrors, MirrorFinder } from './mirrors/confirm.js';
import { candidateGroups, sketchRows } from './mirrors/sketch.js';
import { productBound } from './popular/chance.js';
import { limitCenters } from './popular/popular.js';
import { type RejectedGroup, type RuleCount, ruleCount } from './rules.js';
import type { PruneSettings } from './settings.js';
import { findMainSites } from './sites/one-site.js';
import { pagesOfLargeSites, RepeatFinder } from './sites/repeats.js';

export interface PruneInput {
  readonly out: Adjacency;
  readonly in: Adjacency;
  readonly sites: number;
  readonly siteOf: Uint32Array;
  readonly marked: Uint8Array | undefined;
}

export interface PrunedLinks {
  readonly links: Adjacency;
  readonly endorsements?: Adjacency;
  readonly rules: RuleCount[];
  readonly rejected: RejectedGroup[];
  readonly mainSites: number[];
  readonly independent: boolean;
}

export function prune(input: PruneInput, settings: PruneSettings, onStep = (_: string) => {}): PrunedLinks {
  const { out, raw, maxIndegree = Number.POSITIVE_INFINITY } = { ...settings, out: input.out };
  if (raw && settings.maxIndegree === undefined)
    return { links: out, rules: [], rejected: [], mainSites: [], independent: true };
  const { marked, siteOf, sites } = input;
  const loaded: LoadedLinks = {
    outRows: rowsInMemory(out),
    inRows: rowsInMemory(input.in),
    sites,
    siteOf,
    markedRow: (page) => marked?.subarray(out.offsets[page], out.offsets[page + 1]),
    markedPartition: () => marked,
  };
  const pages = rowCount(out);
  const mainSites = raw ? [] : findMainSites(loaded);
  const independent = raw || settings.keepInternal || mainSites.length > 0;
  const rules: RuleCount[] = [];
  const rejected: RejectedGroup[] = [];
  let links = out;
  if (!raw) {
    const marks = { dropMarked: !settings.keepNofollow, dropInternal: !independent };
    onStep('finding link farms');
    const wanted = { menus: independent && !settings.keepMenus, farms: !settings.keepFarms, mainSites };
    const finder = new RepeatFinder(loaded, new Endorsements(loaded, marks), wanted);
    const bySite = pagesOfLargeSites(loaded);
    for (let site = 0; site < rowCount(bySite); site++) finder.searchSite(row(bySite, site));
    const { menus, farms } = finder.finish();
    const exclusions = { ...marks, repeats: indexRepeats(pages, menus, farms) };
    onStep('finding mirrors');
    const before = new Endorsements(loaded, exclusions);
    let found = new GroupListBuilder().finish();
    if (!settings.keepMirrors) {
      const candidates = candidateGroups(sketchRows(before.partition(0)));
      const mirrorFinder = new MirrorFinder(loaded, before, !independent);
      for (let g = 0; g < rowCount(candidates); g++) mirrorFinder.searchGroup(row(candidates, g));
      found = mirrorFinder.finish();
    }
    const { mirrors, isCopy } = disjointMirrors(found, pages);
    const after = new Endorsements(loaded, { ...exclusions, isCopy });
    links = after.partition(0);
    const { dropped } = after;
    const each = (groups: GroupList) =>
      Array.from({ length: groupCount(groups) }, (_, g) => ({
        pages: pagesOf(groups, g),
        targets: targetsOf(groups, g),
      }));
    const followers = (groups: GroupList) => each(groups).reduce((sum, group) => sum + group.pages.length - 1, 0);
    for (const group of each(farms)) rejected.push({ ...group, kind: 'farm' });
    for (const { pages } of each(mirrors)) rejected.push({ pages, targets: row(links, pages[0]), kind: 'mirror' });
    if (marks.dropMarked) rules.push(ruleCount('nofollow', dropped.nofollow));
    if (marks.dropInternal) rules.push(ruleCount('internal', dropped.internal));
    if (wanted.menus) rules.push(ruleCount('menus', dropped.menus));
    if (wanted.farms) rules.push(ruleCount('farms', dropped.farms, followers(farms)));
    if (!settings.keepMirrors) rules.push(ruleCount('mirrors', dropped.mirrors, followers(mirrors)));
  }
  const fans = classifyFans(links, independent ? undefined : siteOf, raw ? 0 : settings.minSites);
  if (!raw) rules.push(ruleCount('min-sites', fans.links, fans.pages));
  onStep('finding popular pages');
  const fanRows = rowsInMemory(links);
  const centerRows = raw ? loaded.inRows : rowsInMemory(transpose(links));
  const bound = raw || settings.keepPopular ? undefined : productBound(fanRows, centerRows);
  const isCapped = (page: number) => loaded.inRows.degree(page) > maxIndegree;
  const { limits, capped, limited, spared } = limitCenters(centerRows.partition(0), {
    fanRows,
    centerRows,
    fanClass: fans.classes,
    bound,
    isCapped,
  });
  for (const page of spared) limits[page] = NO_LIMIT;
  const popular = { links: 0, pages: 0 };
  for (let k = 0; k < limited.length; k += 2) {
    if (limits[limited[k]] === NO_LIMIT) continue;
    popular.pages++;
    popular.links += limited[k + 1];
  }
  if (settings.maxIndegree !== undefined) rules.push(ruleCount('max-indegree', capped.links, capped.pages));
  if (bound !== undefined) rules.push(ruleCount('popular', popular.links, popular.pages));
  const kept = keptLinks(fanRows.partition(0), { fanClass: fans.classes, centerLimit: limits }, true);
  return { links: kept, ...(!raw && { endorsements: links }), rules, rejected, mainSites, independent };
}

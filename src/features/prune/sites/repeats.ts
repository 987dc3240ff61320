// Finds the links that the pages of one site repeat: its menus and its farms.
//
// A menu link leads to a page that more than MENU_SHARE of the site's linking pages cite. It matters only where links
// inside a site count. Farms are made of links to other sites. In the site that the snapshot in effect is, any link may
// be a menu link and none is part of a farm, since there a repeated block is what a community looks like.
import { sharedUint32, Uint32List } from '../../../core/arrays.js';
import { type Adjacency, degree, rowCount } from '../../../core/csr.js';
import { IdTable } from '../../../core/id-table.js';
import type { Partition } from '../../../core/rows.js';
import type { Endorsements, LoadedLinks } from '../endorsements.js';
import { type GroupList, GroupListBuilder } from '../groups.js';
import { MANY_FANS } from '../popular/chance.js';
import { FARM_PAGES, FARM_TARGETS, findFarms } from './farms.js';

const MENU_SHARE = 1 / 2;
/** On a smaller site, one community may well have most of the pages. */
const MENU_PAGES = 20;
/** A target that the site's average page would cite by chance with this probability, k * d / L, is in no farm. */
const CHANCE = 0.05;
/** A larger site is taken in sections of this many links, each as a site of its own. This bounds the memory. */
const SECTION_LINKS = 1 << 21;

export interface RepeatRules {
  readonly menus: boolean;
  readonly farms: boolean;
  /** See one-site.ts. */
  readonly mainSites: readonly number[];
}

/** For each site with enough of them for a farm, the pages that have links. Rows are in the order of their first pages. */
export function pagesOfLargeSites({ outRows, sites, siteOf }: LoadedLinks): Adjacency {
  const sizes = new Uint32Array(sites);
  const linking = new Uint32List(siteOf.length + 1);
  for (let page = 0; page < siteOf.length; page++) {
    if (outRows.degree(page) === 0) continue;
    sizes[siteOf[page]]++;
    linking.push(page);
  }
  const offsets = new Uint32List();
  offsets.push(0);
  const targets = sharedUint32(linking.length);
  /** Where each large site's next page goes, plus one; 0 before its first. */
  const next = new Uint32Array(sites);
  let length = 0;
  for (let k = 0; k < linking.length; k++) {
    const site = siteOf[linking.array[k]];
    if (sizes[site] < FARM_PAGES) continue;
    if (next[site] === 0) {
      next[site] = length + 1;
      length += sizes[site];
      offsets.push(length);
    }
    targets[next[site]++ - 1] = linking.array[k];
  }
  return { offsets: offsets.view(), targets: targets.subarray(0, length) };
}

export class RepeatFinder {
  private readonly endorsements: Endorsements;
  private readonly partition: Partition;
  private readonly loaded: LoadedLinks;
  private readonly rules: RepeatRules;
  private readonly menus = new GroupListBuilder();
  private readonly farms = new GroupListBuilder();
  /** The rows of the section at hand. */
  private readonly offsets = new Uint32List();
  private readonly targets = new Uint32List();
  private readonly ids = new IdTable();
  private readonly reversed = new Uint32List();
  private readonly counters = new Uint32List();

  /** `partition` has most of the rows that will be asked for. */
  constructor(loaded: LoadedLinks, endorsements: Endorsements, partition: Partition, rules: RepeatRules) {
    this.partition = partition;
    this.endorsements = endorsements;
    this.loaded = loaded;
    this.rules = rules;
  }

  searchSite(pages: Uint32Array): void {
    const { offsets, targets } = this;
    for (let from = 0, to = 0; from < pages.length; from = to) {
      targets.length = offsets.length = 0;
      offsets.push(0);
      for (; to < pages.length && targets.length < SECTION_LINKS; to++) {
        this.append(pages[to]);
        offsets.push(targets.length);
      }
      this.searchSection(pages.subarray(from, to));
    }
  }

  finish(): { menus: GroupList; farms: GroupList } {
    return { menus: this.menus.finish(), farms: this.farms.finish() };
  }

  private append(page: number): void {
    const { first, offsets, targets } = this.partition;
    const into = this.targets;
    if (page - first >= offsets.length - 1) {
      this.endorsements.append(page, into);
      return;
    }
    const end = offsets[page - first + 1];
    into.reserve(end - offsets[page - first]);
    const { array } = into;
    let { length } = into;
    for (let k = offsets[page - first]; k < end; k++) array[length++] = targets[k];
    into.length = length;
  }

  private searchSection(pages: Uint32Array): void {
    const { rules } = this;
    const { siteOf, inRows } = this.loaded;
    const links = this.repeatedLinks();
    const targets = this.ids.keys.view();
    if (targets.length < (rules.menus ? 1 : FARM_TARGETS)) return;
    const site = siteOf[pages[0]];
    const isMain = rules.mainSites.includes(site);
    const citers = this.reverse(links, targets.length);
    if (rules.menus && pages.length >= MENU_PAGES) {
      const menu = targets.filter(
        (target, id) => (isMain || siteOf[target] === site) && degree(citers, id) > MENU_SHARE * pages.length,
      );
      if (menu.length > 0) this.menus.add(pages, menu.sort());
    }
    if (!rules.farms || isMain) return;
    const mostFans = Math.max(MANY_FANS, (CHANCE * inRows.links * pages.length) / this.targets.length);
    const isEligible = (id: number) =>
      siteOf[targets[id]] !== site && inRows.degree(targets[id]) - degree(citers, id) <= mostFans;
    findFarms(links, citers, isEligible, (members, block) =>
      this.farms.add(
        members.map((r) => pages[r]),
        block.map((id) => targets[id]).sort(),
      ),
    );
  }

  /** As `transpose`, in memory that is used again: there can be millions of small sites. */
  private reverse({ offsets, targets }: Adjacency, columns: number): Adjacency {
    this.reversed.reserve(columns + 2 + targets.length);
    const ends = this.reversed.array.subarray(0, columns + 2).fill(0);
    const citers = this.reversed.array.subarray(ends.length, ends.length + targets.length);
    for (let k = 0; k < targets.length; k++) ends[targets[k] + 2]++;
    for (let id = 2; id < ends.length; id++) ends[id] += ends[id - 1];
    for (let r = 1, k = 0; r < offsets.length; r++) for (; k < offsets[r]; k++) citers[ends[targets[k] + 1]++] = r - 1;
    return { offsets: ends.subarray(0, columns + 1), targets: citers };
  }

  /** The section's rows, cut down in place to the targets that may have FARM_PAGES links, which `ids` numbers. */
  private repeatedLinks(): Adjacency {
    const { ids } = this;
    const rows = { offsets: this.offsets.view(), targets: this.targets.view() };
    const { offsets, targets } = rows;
    // Most targets are cited once. Hashed counters rule those out for less than a table would cost.
    const shift = Math.clz32(targets.length + 1);
    this.counters.reserve(2 ** (32 - shift));
    const counters = this.counters.array.fill(0, 0, 2 ** (32 - shift));
    for (let k = 0; k < targets.length; k++) counters[Math.imul(targets[k], 0x9e3779b1) >>> shift]++;
    ids.clear();
    let kept = 0;
    for (let r = 1, k = 0; r <= rowCount(rows); r++) {
      for (; k < offsets[r]; k++) {
        if (counters[Math.imul(targets[k], 0x9e3779b1) >>> shift] >= FARM_PAGES)
          targets[kept++] = ids.intern(targets[k]);
      }
      offsets[r] = kept;
    }
    return { offsets, targets: targets.subarray(0, kept) };
  }
}

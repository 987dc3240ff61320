// Finds the links that the pages of one site repeat: its menus and its farms.
//
// A menu link leads to a page that more than MENU_SHARE of the site's linking pages cite. It matters only where links
// inside a site count. Farms are made of links to other sites. In the site that the snapshot in effect is, any link may
// be a menu link and none is part of a farm, since there a repeated block is what a community looks like.
import { get, newList, release, set, sort, top } from '../../../core/assembly/stack';
import { counts, distinct, values } from '../../../core/assembly/tally';
import { FARM_TARGETS, findFarms } from './farms';
import { pushEndorsements } from './filter';
import { inDegree, siteOf } from './host';
import { FARM_PAGES, MANY_FANS } from './limits';
import { addRow, keepRepeated, linkCount, rows, startSection } from './section';

/** The host has the pages of all large sites in one list. */
declare function pageAt(place: u32): u32;
/** Takes the menu of the pages at `[from, to)` in that list. */
declare function addMenu(from: u32, to: u32, targets: usize, length: u32): void;
declare function isMainSite(site: u32): bool;

const MENU_SHARE = 0.5;
/** On a smaller site, one community may well have most of the pages. */
const MENU_PAGES: u32 = 20;
/** A target that the site's average page would cite by chance with this probability, k * d / L, is in no farm. */
const CHANCE = 0.05;
/** A larger site is taken in sections of this many links, each as a site of its own. This bounds the memory. */
const SECTION_LINKS: u32 = 1 << 21;

function findMenu(from: u32, to: u32, site: u32, isMain: bool): void {
  const menu = newList(distinct);
  let length: u32 = 0;
  for (let id: u32 = 0; id < distinct; id++) {
    if (f64(get(counts, id)) > MENU_SHARE * f64(to - from) && (isMain || siteOf(get(values, id)) === site))
      set(menu, length++, get(values, id));
  }
  sort<u32>(menu, length);
  if (length > 0) addMenu(from, to, menu, length);
}

function searchSection(from: u32, to: u32, wantsMenus: bool, wantsFarms: bool, allLinks: f64): void {
  const mostFans = max<f64>(MANY_FANS, (CHANCE * allLinks * f64(to - from)) / f64(linkCount()));
  keepRepeated();
  if (!wantsMenus && distinct < FARM_TARGETS) return;
  const site = siteOf(pageAt(from));
  const isMain = isMainSite(site);
  if (wantsMenus && to - from >= MENU_PAGES) findMenu(from, to, site, isMain);
  if (!wantsFarms || isMain) return;
  const eligible = newList(distinct);
  for (let id: u32 = 0; id < distinct; id++) {
    const target = get(values, id);
    const links = get(counts, id);
    const isEligible = links >= u32(FARM_PAGES) && f64(inDegree(target) - links) <= mostFans && siteOf(target) !== site;
    set(eligible, id, isEligible ? links : 0);
  }
  findFarms(eligible, to - from);
}

/**
 * Searches the site whose pages are at `[start, end)` in the host's list. The CSR arrays have the endorsements of
 * `count` pages from `first` on, which are most of the site's. `allLinks` are the snapshot's.
 */
export function searchSite(
  start: u32,
  end: u32,
  first: u32,
  count: u32,
  offsets: usize,
  targets: usize,
  wantsMenus: bool,
  wantsFarms: bool,
  allLinks: f64,
): void {
  for (let from = start, to = start, mark = top; from < end; from = to) {
    startSection(min(end - from, SECTION_LINKS));
    for (; to < end && linkCount() < SECTION_LINKS; to++) {
      const page = pageAt(to);
      const r = page - first;
      if (r < count) addRow(page, targets + 4 * get(offsets, r), get(offsets, r + 1) - get(offsets, r));
      else addRow(page, top, pushEndorsements(page));
    }
    if (rows >= u32(FARM_PAGES)) searchSection(from, to, wantsMenus, wantsFarms, allLinks);
    release(mark);
  }
}

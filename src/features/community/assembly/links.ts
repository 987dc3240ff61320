// The links from some hubs to some authorities of other sites, as CSR arrays with no empty row or column. Each of k
// links between two sites has the weight 1/√k.
import { indexOf } from '../../../core/assembly/sorted-lists';
import { allocate, copyOf, get, newList, release, set, top, zeros } from '../../../core/assembly/stack';
import { distinct, newSlots, slotOf, startTally, tally } from '../../../core/assembly/tally';

/** Pushes a page's links on the stack, and returns their number. */
declare function pushLinks(page: u32): u32;
declare function siteOf(page: u32): u32;

/** Past this many links for each authority, a row is searched and not read through. */
const LONG_ROW: u32 = 16;

/** By row: its page, that page's site and out-degree, and where it starts. */
export let hubCount: u32 = 0;
export let hubs: usize = 0;
export let hubSites: usize = 0;
export let hubDegrees: usize = 0;
export let offsets: usize = 0;
/** By column: its page, and its links. */
export let authorityCount: u32 = 0;
export let authorities: usize = 0;
export let citations: usize = 0;
let authoritySites: usize = 0;
/** By link. There are no weights if every page is a site. */
export let columns: usize = 0;
export let weights: usize = 0;

/** Open addressing: each slot is an authority's page plus one, and its column. At most a quarter are taken. */
let slots: usize = 0;
let shift: u32 = 0;

function indexAuthorities(): void {
  shift = clz<u32>(authorityCount * 4 + 1);
  slots = newSlots(8, shift);
  for (let column: u32 = 0; column < authorityCount; column++) {
    let slot = slotOf(get(authorities, column), shift);
    while (get(slots, 2 * slot) !== 0) slot = (slot + 1) & (u32.MAX_VALUE >> shift);
    set(slots, 2 * slot, get(authorities, column) + 1);
    set(slots, 2 * slot + 1, column);
  }
}

/** Writes the columns of a row's targets to `into`, which is not above the row, and returns their number. */
function lookUp(row: usize, length: u32, into: usize): u32 {
  const table = slots;
  const bits = shift;
  let found: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const key = get(row, k) + 1;
    let slot = slotOf(key - 1, bits);
    // One test, since the search ends either way, and which way cannot be predicted.
    while (min(get(table, 2 * slot), get(table, 2 * slot) ^ key) !== 0) slot = (slot + 1) & (u32.MAX_VALUE >> bits);
    set(into, found, get(table, 2 * slot + 1));
    found += u32(get(table, 2 * slot) === key);
  }
  return found;
}

/** The same by searching the row. What is found takes the place of targets that have been passed. */
function search(row: usize, length: u32, into: usize): u32 {
  let found: u32 = 0;
  for (let column: u32 = 0; column < authorityCount; column++)
    if (indexOf(row + 4 * found, length - found, get(authorities, column)) >= 0) set(into, found++, column);
  return found;
}

function leaveOutSite(list: usize, length: u32, site: u32): u32 {
  let kept: u32 = 0;
  for (let k: u32 = 0; k < length; k++) {
    const column = get(list, k);
    set(list, kept, column);
    kept += u32(get(authoritySites, column) !== site);
  }
  return kept;
}

function readRows(count: u32, bySite: bool): void {
  columns = top;
  hubCount = 0;
  for (let k: u32 = 0, links: u32 = 0; k < count; k++) {
    const row = top;
    const into = columns + 4 * links;
    const degree = pushLinks(get(hubs, k));
    let length = degree / LONG_ROW > authorityCount ? search(row, degree, into) : lookUp(row, degree, into);
    if (bySite) length = leaveOutSite(into, length, get(hubSites, k));
    links += length;
    release(columns);
    newList(links);
    if (length === 0) continue;
    set(hubs, hubCount, get(hubs, k));
    set(hubSites, hubCount, get(hubSites, k));
    set(hubDegrees, hubCount++, degree);
    set(offsets, hubCount, links);
  }
}

/** Takes the rows of one site at a time, and counts their links to each other site. */
function weighSitePairs(sites: u32): void {
  weights = allocate(8 * u64(get(offsets, hubCount)));
  // Each site's rows are a linked list, of their numbers plus one.
  const firstRow = zeros(4 * sites);
  const nextRow = newList(hubCount + 1);
  for (let r: u32 = 0; r < hubCount; r++) {
    set(nextRow, r + 1, get(firstRow, get(hubSites, r)));
    set(firstRow, get(hubSites, r), r + 1);
  }
  // By site: the last site to cite it, plus one, and how often that does.
  const citer = zeros(4 * sites);
  const pairLinks = newList(sites);
  for (let site: u32 = 0; site < sites; site++) {
    for (let r = get(firstRow, site); r > 0; r = get(nextRow, r)) {
      for (let k = get(offsets, r - 1); k < get(offsets, r); k++) {
        const cited = get(authoritySites, get(columns, k));
        set(pairLinks, cited, get(citer, cited) === site + 1 ? get(pairLinks, cited) + 1 : 1);
        set(citer, cited, site + 1);
      }
    }
    for (let r = get(firstRow, site); r > 0; r = get(nextRow, r)) {
      for (let k = get(offsets, r - 1); k < get(offsets, r); k++)
        store<f64>(weights + 8 * k, 1 / sqrt(f64(get(pairLinks, get(authoritySites, get(columns, k))))));
    }
  }
  release(firstRow);
}

function dropEmptyColumns(): void {
  const list = columns;
  const links = get(offsets, hubCount);
  const counts = zeros(4 * authorityCount);
  for (let k: u32 = 0; k < links; k++) set(counts, get(list, k), get(counts, get(list, k)) + 1);
  const renumbered = newList(authorityCount);
  let kept: u32 = 0;
  for (let column: u32 = 0; column < authorityCount; column++) {
    if (get(counts, column) === 0) continue;
    set(renumbered, column, kept);
    set(authorities, kept, get(authorities, column));
    set(counts, kept++, get(counts, column));
  }
  if (kept < authorityCount) for (let k: u32 = 0; k < links; k++) set(list, k, get(renumbered, get(list, k)));
  authorityCount = kept;
  citations = counts;
}

/** Replaces pages by the numbers that the tally gives their sites. */
function numberSites(pages: usize, count: u32): void {
  for (let k: u32 = 0; k < count; k++) set(pages, k, siteOf(get(pages, k)));
  tally(pages, count, true);
}

/** Both lists of pages ascend, and are overwritten. No page links to itself. */
export function readLinks(
  hubPages: usize,
  hubTotal: u32,
  authorityPages: usize,
  authorityTotal: u32,
  bySite: bool,
): void {
  hubs = hubPages;
  authorities = authorityPages;
  authorityCount = authorityTotal;
  hubSites = copyOf(hubs, hubTotal);
  hubDegrees = newList(hubTotal);
  offsets = newList(hubTotal + 1);
  set(offsets, 0, 0);
  if (bySite) {
    authoritySites = copyOf(authorities, authorityTotal);
    startTally(hubTotal + authorityTotal);
    numberSites(hubSites, hubTotal);
    numberSites(authoritySites, authorityTotal);
  }
  indexAuthorities();
  readRows(hubTotal, bySite);
  weights = 0;
  if (bySite) weighSitePairs(distinct);
  dropEmptyColumns();
}

// A community's members with the curator's verdicts applied: as page numbers, and as rows with their evidence.

import { lowerBound } from '../../../core/arrays.js';
import type { StoredRun } from '../../../store/run.js';
import { curatedCategories } from '../../classify/index.js';
import type { Verdict } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { Pruned } from '../../prune/index.js';
import type { Members } from '../community.js';
import { Communities } from '../stored.js';
import type { Decided } from './decisions.js';
import { type ListedPage, listedPage } from './page-rows.js';

export interface MemberRow extends ListedPage {
  /** From weighted HITS; each side has unit length. 0 for a page that only a curator put in. */
  score: number;
  /** How many members of the other side it is linked with. */
  links: number;
  category?: string;
  verdict?: Verdict;
}

export interface AuthorityRow extends MemberRow {
  /** The evidence: the hubs that link to it, best first. */
  linkedFrom: string[];
}

/** A stored 32-bit number has no more digits than this to give. */
export const rounded = (value: number): number => Number(value.toPrecision(6));

const sharedWith = (sorted: Uint32Array, pages: Uint32Array) =>
  pages.filter((page) => sorted[lowerBound(sorted, page)] === page);

/** The pages that a curator put in and the trawl did not find, each on the side with which it has more links. */
export function addedMembers(run: StoredRun, found: Members, decided: Decided | undefined): Members {
  const { outRows, inRows } = run.view(Snapshot);
  const added = [...(decided?.members ?? [])]
    .filter(([page, verdict]) => verdict === 'in' && !found.hubs.includes(page) && !found.authorities.includes(page))
    .map(([page]) => page);
  const isHub = (page: number) =>
    sharedWith(outRows.row(page), found.authorities).length > sharedWith(inRows.row(page), found.hubs).length;
  return {
    hubs: Uint32Array.from(added.filter(isHub)),
    authorities: Uint32Array.from(added.filter((page) => !isHub(page))),
  };
}

/** Best first. Those marked out are there only with `includeOut`. */
export function curatedMembers(
  run: StoredRun,
  community: number,
  decided: Decided | undefined,
  includeOut = false,
): Members {
  const found = run.view(Communities).members(community);
  if (!decided?.members.size) return found;
  const added = addedMembers(run, found, decided);
  const curated = (side: keyof Members) =>
    Uint32Array.from(
      [...found[side], ...added[side]].filter((page) => includeOut || decided.members.get(page) !== 'out'),
    );
  return { hubs: curated('hubs'), authorities: curated('authorities') };
}

/** For each hub, the places of the authorities that it links to, along the links that communities grow on. */
export function linksAmong(run: StoredRun, { hubs, authorities }: Members): number[][] {
  const rows = run.view(Pruned).endorsementRows;
  const placeOf = new Map(Array.from(authorities, (page, place) => [page, place]));
  return Array.from(hubs, (hub) => {
    const places: number[] = [];
    for (const page of rows.row(hub)) if (placeOf.has(page)) places.push(placeOf.get(page) as number);
    return places;
  });
}

/** Rows for some of a side's members, with their links not yet counted. */
export function sideRows(
  run: StoredRun,
  community: number,
  decided: Decided | undefined,
  side: keyof Members,
  pages: Uint32Array,
): MemberRow[] {
  const communities = run.view(Communities);
  const [found, scores] = [communities.members(community)[side], communities.scores(community)[side]];
  const categories = run.has('classify') ? curatedCategories(run) : undefined;
  const scoreOf = new Map(Array.from(found, (page, place) => [page, scores[place]]));
  return Array.from(pages, (page) => {
    const [category, verdict] = [categories?.categoryOf(page), decided?.members.get(page)];
    return {
      ...listedPage(run, page),
      score: rounded(scoreOf.get(page) ?? 0),
      links: 0,
      ...(category && { category }),
      ...(verdict && { verdict }),
    };
  });
}

export function memberRows(run: StoredRun, community: number, decided: Decided | undefined, includeOut: boolean) {
  const members = curatedMembers(run, community, decided, includeOut);
  const rowsOf = (side: keyof Members) => sideRows(run, community, decided, side, members[side]);
  const hubs = rowsOf('hubs');
  const authorities = rowsOf('authorities').map((member): AuthorityRow => Object.assign(member, { linkedFrom: [] }));
  linksAmong(run, members).forEach((places, hub) => {
    hubs[hub].links = places.length;
    for (const place of places) authorities[place].links = authorities[place].linkedFrom.push(hubs[hub].url);
  });
  return { hubs, authorities };
}

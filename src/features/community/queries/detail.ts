// One community at close range: which of its members lie in cores, and the links that make each a member.
import { WebtrawlError } from '../../../core/errors.js';
import { type Paged, paged, pagingSettings } from '../../../core/paging.js';
import { type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { Cores, centersOf, fansOf } from '../../trawl/index.js';
import { Communities } from '../stored.js';
import { type CommunityHead, headOf } from './communities.js';
import { curatedThemes } from './curated-themes.js';
import { communityNumber, decisionsOf } from './decisions.js';
import { curatedMembers, linksAmong, type MemberRow, sideRows } from './members.js';
import { type ListedLink, type ListedPage, listedLink, listedPage } from './page-rows.js';

export interface DetailedMember extends MemberRow {
  /** The ids of the community's cores that have it as a fan, if it is a hub, or as a center. */
  cores: number[];
}

export interface CommunityDetail extends CommunityHead {
  /** Its cores, or the first thousand, with their sizes. */
  cores: { id: number; fans: number; centers: number }[];
  /** Best first, with those marked out. */
  hubs: Paged<DetailedMember>;
  authorities: Paged<DetailedMember>;
  /** For each listed hub, the places in `authorities.rows` of those that it links to. */
  matrix: number[][];
}

export interface MembershipLink extends ListedLink {
  /** `in`: a hub's link to the member. `out`: the member's link to an authority. */
  direction: 'in' | 'out';
}

export function communityDetail(
  run: StoredRun,
  id: number,
  options: Options<typeof pagingSettings> = {},
): CommunityDetail {
  const { offset, limit } = resolveSettings(pagingSettings, options);
  const community = communityNumber(run, id);
  const decided = decisionsOf(run).get(community);
  const members = curatedMembers(run, community, decided, true);
  const links = linksAmong(run, members);
  const linkCounts = { hubs: links.map(({ length }) => length), authorities: Array.from(members.authorities, () => 0) };
  for (const places of links) for (const place of places) linkCounts.authorities[place]++;
  const cores = Array.from(run.view(Communities).cores(community), (core) => {
    const list = run.view(Cores).slice(core, core + 1);
    return { id: core + 1, hubs: fansOf(list, 0), authorities: centersOf(list, 0) };
  });
  const listed = (side: keyof typeof members) => members[side].subarray(offset, offset + limit);
  const pageOf = (side: keyof typeof members): Paged<DetailedMember> => {
    const homes = new Map(Array.from(listed(side), (page) => [page, [] as number[]]));
    for (const core of cores) for (const page of core[side]) homes.get(page)?.push(core.id);
    const rows = sideRows(run, community, decided, side, listed(side));
    const detailed = Array.from(homes.values(), (ids, k) => ({
      ...rows[k],
      links: linkCounts[side][offset + k],
      cores: ids,
    }));
    return { total: members[side].length, offset, rows: detailed };
  };
  return {
    ...headOf(run, community, decided),
    cores: cores.map((core) => ({ id: core.id, fans: core.hubs.length, centers: core.authorities.length })),
    hubs: pageOf('hubs'),
    authorities: pageOf('authorities'),
    matrix: linksAmong(run, { hubs: listed('hubs'), authorities: listed('authorities') }),
  };
}

/** The pages whose links mostly tie them to a community, best first. */
export function communityAffiliates(
  run: StoredRun,
  id: number,
  options: Options<typeof pagingSettings> = {},
): Paged<ListedPage & { score: number }> {
  const affiliates = curatedThemes(run)?.affiliates(communityNumber(run, id)) ?? [];
  const { rows, ...paging } = paged(affiliates, resolveSettings(pagingSettings, options));
  return { ...paging, rows: rows.map(({ page, score }) => ({ ...listedPage(run, page), score })) };
}

/** The links that tie a member to the rest, with their anchor text; the best members first. */
export function membershipLinks(
  run: StoredRun,
  id: number,
  url: string,
  options: Options<typeof pagingSettings> = {},
): Paged<MembershipLink> {
  const community = communityNumber(run, id);
  const snapshot = run.view(Snapshot);
  const page = snapshot.page(url);
  const { hubs, authorities } = curatedMembers(run, community, decisionsOf(run).get(community), true);
  if (!hubs.includes(page) && !authorities.includes(page)) {
    throw new WebtrawlError('not-found', `${url} is not a member of community ${id}. Choose one of its pages`);
  }
  const links = linksAmong(run, { hubs, authorities }).flatMap((places, hub) =>
    places
      .sort((a, b) => a - b)
      .map((place) => [hubs[hub], authorities[place]])
      .filter((ends) => ends.includes(page)),
  );
  const { rows, ...paging } = paged(links, resolveSettings(pagingSettings, options));
  const described = rows.map(([source, target]): MembershipLink => {
    const [other, direction] = source === page ? [target, 'out' as const] : [source, 'in' as const];
    return { direction, ...listedLink(run, page, direction, other) };
  });
  return { ...paging, rows: described };
}

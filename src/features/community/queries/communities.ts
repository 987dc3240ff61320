// Questions about a run's communities. Ids start at 1, best first. The curator's decisions are applied: their names
// are used, and what they marked out is left out unless `includeOut` asks for it.

import { flag, integer, type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { categoryOfPages } from '../../classify/index.js';
import type { Verdict } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { densityOf, type Members, pagesOf } from '../community.js';
import { Communities, type Membership } from '../stored.js';
import { communityNumber, type Decided, decisionsOf } from './decisions.js';
import { type AuthorityRow, curatedMembers, linksAmong, type MemberRow, memberRows, rounded } from './members.js';

export const communitySettings = {
  includeOut: flag('include the communities and members that a curator marked out'),
};

export const communityListSettings = {
  offset: integer('communities to skip', 0),
  limit: integer('the most communities to list', undefined),
  ...communitySettings,
};

export interface CommunityHead {
  id: number;
  name: string;
  /** The phrases that set it apart, best first. */
  terms: string[];
  /** How far its links exceed what its members' degrees would give by chance, in nats. */
  score: number;
  /** The share of hub and authority pairs that are linked. */
  density: number;
  /** The sites of its leading members. */
  sites: string[];
  hubCount: number;
  authorityCount: number;
  linkCount: number;
  coreCount: number;
  /** If the run is classified: the category of most of its members, and the share of them that it holds. */
  category?: string;
  categoryShare?: number;
  verdict?: Verdict;
  /** Where a curator has renamed it, the name that it was found with. */
  foundName?: string;
}

export interface CommunityRow extends CommunityHead {
  /** The ids of its cores, or of the first thousand. */
  cores: number[];
  hubs: MemberRow[];
  authorities: AuthorityRow[];
}

export interface PageCommunity extends CommunityHead {
  /** The page's score as each thing that it is there. */
  roles: Partial<Record<Membership['role'], number>>;
}

export function headOf(run: StoredRun, community: number, decided: Decided | undefined): CommunityHead {
  const communities = run.view(Communities);
  const { terms, score, sites, ...found } = communities.record(community);
  const name = communities.name(community);
  const members = curatedMembers(run, community, decided);
  const { density, links } = decided?.members.size ? measure(run, members) : found;
  const filed = run.has('classify') ? categoryOfPages(run, Uint32Array.from(pagesOf(members))) : undefined;
  return {
    id: community + 1,
    name: decided?.name ?? name,
    terms,
    score: rounded(score),
    density: rounded(density),
    sites,
    hubCount: members.hubs.length,
    authorityCount: members.authorities.length,
    linkCount: links,
    coreCount: communities.coreCount(community),
    ...(filed && { category: filed.category, categoryShare: filed.share }),
    ...(decided?.verdict && { verdict: decided.verdict }),
    ...(decided?.name && { foundName: name }),
  };
}

function measure(run: StoredRun, members: Members): { density: number; links: number } {
  const links = linksAmong(run, members).reduce((sum, { length }) => sum + length, 0);
  return { density: densityOf(links, members.hubs.length, members.authorities.length, pagesOf(members).length), links };
}

function rowOf(run: StoredRun, community: number, decided: Decided | undefined, includeOut: boolean): CommunityRow {
  return {
    ...headOf(run, community, decided),
    cores: Array.from(run.view(Communities).cores(community), (core) => core + 1),
    ...memberRows(run, community, decided, includeOut),
  };
}

/** The numbers of the communities to show, in order, each with its decision. */
export function* shownCommunities(run: StoredRun, includeOut = false): Generator<[number, Decided | undefined]> {
  const { count } = run.view(Communities);
  const decisions = decisionsOf(run);
  for (let community = 0; community < count; community++) {
    const decided = decisions.get(community);
    if (includeOut || decided?.verdict !== 'out') yield [community, decided];
  }
}

/** Every community in full, as `export communities` gives it. */
export function* communityRows(
  run: StoredRun,
  options: Options<typeof communitySettings> = {},
): Generator<CommunityRow> {
  const { includeOut } = resolveSettings(communitySettings, options);
  for (const [community, decided] of shownCommunities(run, includeOut))
    yield rowOf(run, community, decided, includeOut);
}

/** Communities without their members. Only those asked for are read. */
export function listCommunities(run: StoredRun, options: Options<typeof communityListSettings> = {}): CommunityHead[] {
  const { offset, limit, includeOut } = resolveSettings(communityListSettings, options);
  const heads: CommunityHead[] = [];
  let skipped = 0;
  for (const [community, decided] of shownCommunities(run, includeOut)) {
    if (heads.length === limit) break;
    if (skipped++ >= offset) heads.push(headOf(run, community, decided));
  }
  return heads;
}

/** One community in full, even if it is marked out. */
export function communityById(
  run: StoredRun,
  id: number,
  options: Options<typeof communitySettings> = {},
): CommunityRow {
  const community = communityNumber(run, id);
  return rowOf(run, community, decisionsOf(run).get(community), resolveSettings(communitySettings, options).includeOut);
}

/** The communities that a page is in, best first. */
export function communitiesOfPage(run: StoredRun, url: string): PageCommunity[] {
  const page = run.view(Snapshot).page(url);
  const memberships = run.view(Communities).ofPage(page);
  const decisions = decisionsOf(run);
  const rolesIn = new Map<number, PageCommunity['roles']>();
  for (const { community, role, score } of memberships)
    rolesIn.set(community, { ...rolesIn.get(community), [role]: rounded(score) });
  for (const [community, decided] of decisions) {
    const verdict = decided.members.get(page);
    if (verdict === 'out' || decided.verdict === 'out') rolesIn.delete(community);
    else if (verdict === 'in' && !rolesIn.has(community))
      rolesIn.set(
        community,
        curatedMembers(run, community, decided).hubs.includes(page) ? { hub: 0 } : { authority: 0 },
      );
  }
  return [...rolesIn]
    .sort(([a], [b]) => a - b)
    .map(([community, roles]) => ({ ...headOf(run, community, decisions.get(community)), roles }));
}

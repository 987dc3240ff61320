// Questions about a run's communities. Ids start at 1, best first. The curator's decisions are applied: their names
// are used, and what they marked out is left out unless `includeOut` asks for it.

import { choice, flag, integer, type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { categoryOfPages } from '../../classify/index.js';
import type { Verdict } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { densityOf, type Members, pagesOf } from '../community.js';
import { Communities, type CopyEvidence } from '../stored.js';
import type { ExpandSummary } from '../summary.js';
import { type CuratedThemes, curatedThemes, type ThemeLabel } from './curated-themes.js';
import { communityNumber, type Decided, decisionsOf } from './decisions.js';
import { type AuthorityRow, curatedMembers, linksAmong, type MemberRow, memberRows, rounded } from './members.js';
import { type MemberRole, PageRoles } from './roles.js';

export const communitySettings = {
  includeOut: flag('include the communities and members that a curator marked out'),
};

export const COMMUNITY_KINDS = ['topic', 'copied'] as const;
export type CommunityKind = (typeof COMMUNITY_KINDS)[number];

export const kindSetting = choice('only communities of this kind', COMMUNITY_KINDS, undefined);

export const communityListSettings = {
  kind: kindSetting,
  offset: integer('communities to skip', 0),
  limit: integer('the most communities to list', undefined),
  ...communitySettings,
};

export interface CommunityHead {
  id: number;
  name: string;
  /** `copied` if its hubs repeat one list, as mirrors and link schemes do. Those come after every `topic`. */
  kind: CommunityKind;
  /** What the kind was decided by. Absent in a run of format 1. */
  evidence?: CopyEvidence;
  /** The id of its narrowest theme. Null for a copied community, and in a run without themes. */
  theme: number | null;
  /** That theme and those above it, the broadest first. */
  themePath: ThemeLabel[];
  /** Present if a curator put it under that theme. */
  moved?: true;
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
  affiliateCount: number;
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
  roles: Partial<Record<MemberRole, number>>;
}

/** The numbers `[first, end)` of the communities of one kind, or of all. */
export function rangeOfKind(run: StoredRun, kind: CommunityKind | undefined): [first: number, end: number] {
  const { count } = run.view(Communities);
  const topics = count - (run.summary<Partial<ExpandSummary>>('expand').copied ?? 0);
  return [kind === 'copied' ? topics : 0, kind === 'topic' ? topics : count];
}

/** Less those that a curator marked out. */
export function countCommunities(run: StoredRun, kind?: CommunityKind): number {
  const [first, end] = rangeOfKind(run, kind);
  const out = [...decisionsOf(run)].filter(([c, { verdict }]) => c >= first && c < end && verdict === 'out');
  return end - first - out.length;
}

/** For many communities, get `themes` once. */
export function headOf(
  run: StoredRun,
  community: number,
  decided: Decided | undefined,
  themes = curatedThemes(run),
): CommunityHead {
  const communities = run.view(Communities);
  const { terms, score, sites, copied, evidence, ...found } = communities.record(community);
  const name = communities.name(community);
  const members = curatedMembers(run, community, decided);
  const { density, links } = decided?.members.size ? measure(run, members) : found;
  const filed = run.has('classify') ? categoryOfPages(run, Uint32Array.from(pagesOf(members))) : undefined;
  const theme = themes?.ofCommunity(community) ?? null;
  return {
    id: community + 1,
    name: decided?.name ?? name,
    kind: copied ? 'copied' : 'topic',
    ...(evidence && { evidence: { ...evidence, listSimilarity: rounded(evidence.listSimilarity) } }),
    theme: theme === null ? null : theme + 1,
    themePath: themes && theme !== null ? themes.path(theme) : [],
    ...(decided?.theme !== undefined && { moved: true }),
    terms,
    score: rounded(score),
    density: rounded(density),
    sites,
    hubCount: members.hubs.length,
    authorityCount: members.authorities.length,
    affiliateCount: themes?.affiliateCount(community) ?? 0,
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

function rowOf(
  run: StoredRun,
  community: number,
  decided: Decided | undefined,
  includeOut: boolean,
  themes?: CuratedThemes,
): CommunityRow {
  return {
    ...headOf(run, community, decided, themes),
    cores: Array.from(run.view(Communities).cores(community), (core) => core + 1),
    ...memberRows(run, community, decided, includeOut),
  };
}

/** The numbers of the communities to show, in order, each with its decision. */
export function* shownCommunities(
  run: StoredRun,
  includeOut = false,
  kind?: CommunityKind,
): Generator<[number, Decided | undefined]> {
  const [first, end] = rangeOfKind(run, kind);
  const decisions = decisionsOf(run);
  for (let community = first; community < end; community++) {
    const decided = decisions.get(community);
    if (includeOut || decided?.verdict !== 'out') yield [community, decided];
  }
}

/** Every community in full, as `export communities` gives it. */
export function* communityRows(
  run: StoredRun,
  options: Options<typeof communitySettings> & { kind?: CommunityKind } = {},
): Generator<CommunityRow> {
  const { includeOut, kind } = resolveSettings(communityListSettings, options);
  const themes = curatedThemes(run);
  for (const [community, decided] of shownCommunities(run, includeOut, kind))
    yield rowOf(run, community, decided, includeOut, themes);
}

/** Communities without their members. Only those asked for are read. */
export function listCommunities(run: StoredRun, options: Options<typeof communityListSettings> = {}): CommunityHead[] {
  const { offset, limit, includeOut, kind } = resolveSettings(communityListSettings, options);
  const heads: CommunityHead[] = [];
  let skipped = 0;
  const themes = curatedThemes(run);
  for (const [community, decided] of shownCommunities(run, includeOut, kind)) {
    if (heads.length === limit) break;
    if (skipped++ >= offset) heads.push(headOf(run, community, decided, themes));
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

/** The communities that a page is a hub, an authority or an affiliate of, best first. */
export function communitiesOfPage(run: StoredRun, url: string): PageCommunity[] {
  const decisions = decisionsOf(run);
  const rolesIn = new Map<number, PageCommunity['roles']>();
  for (const { community, role, score } of new PageRoles(run).of(run.view(Snapshot).page(url)))
    rolesIn.set(community, { ...rolesIn.get(community), [role]: score });
  return Array.from(rolesIn, ([community, roles]) => ({ ...headOf(run, community, decisions.get(community)), roles }));
}

// A curator's decisions on communities. Numbers change with every trawl, so a decision keeps the URLs of its
// community's leading members, and belongs to whichever community now has most of them.

import { WebtrawlError } from '../../../core/errors.js';
import type { StoredRun } from '../../../store/run.js';
import { type CommunityDecision, cachedByCuration, updateCuration, type Verdict } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { matchTheme, requireThemes, sampleTheme, shownTheme, Themes, themeNumber } from '../../themes/index.js';
import { pagesOf } from '../community.js';
import { Communities } from '../stored.js';

/** How many leading members a decision keeps, on each side. */
const KEPT_MEMBERS = 15;
/** The share of a decision's URLs that a community must have. Hubs come and go between snapshots. */
const MIN_SHARE = 1 / 3;

export type Judgement = Verdict | 'undecided';

export interface Decided {
  readonly name?: string;
  readonly verdict?: Verdict;
  /** The shown theme that it was moved to, if the run still has that. */
  readonly theme?: number;
  /** By page. */
  readonly members: Map<number, Verdict>;
}

/** Finding a URL takes a search on disk, and every query asks for the same ones. */
class KnownPages {
  private readonly snapshot: Snapshot;
  private readonly pages = new Map<string, number>();

  constructor(run: StoredRun) {
    this.snapshot = run.view(Snapshot);
  }

  find(url: string): number {
    if (!this.pages.has(url)) this.pages.set(url, this.snapshot.find(url));
    return this.pages.get(url) as number;
  }
}

/** The community with this id, numbered from 0. */
export function communityNumber(run: StoredRun, id: number): number {
  const { count } = run.view(Communities);
  if (Number.isInteger(id) && id >= 1 && id <= count) return id - 1;
  const next = count > 0 ? `Choose from 1 to ${count}` : 'It has none';
  throw new WebtrawlError('not-found', `${run.name} has no community ${id}. ${next}`);
}

/** By community number. The closest matches are made first, and each decision and community is matched once. */
function matchDecisions(run: StoredRun, decisions: CommunityDecision[]): Map<number, CommunityDecision> {
  const [communities, known] = [run.view(Communities), run.view(KnownPages)];
  const matches = decisions.flatMap((decision) => {
    const shared = new Map<number, number>();
    for (const page of decision.urls.map((url) => known.find(url)).filter((found) => found >= 0)) {
      for (const community of new Set(communities.ofPage(page).map(({ community }) => community)))
        shared.set(community, (shared.get(community) ?? 0) + 1);
    }
    return Array.from(shared, ([community, count]) => ({ decision, community, share: count / decision.urls.length }));
  });
  // Of two that have as many, the smaller is the closer: the other merely contains them.
  const size = (community: number) => pagesOf(communities.members(community)).length;
  const close = matches.filter(({ share }) => share >= MIN_SHARE);
  close.sort((a, b) => b.share - a.share || size(a.community) - size(b.community));
  const matched = new Map<number, CommunityDecision>();
  const used = new Set<CommunityDecision>();
  for (const { decision, community } of close) {
    if (matched.has(community) || used.has(decision)) continue;
    matched.set(community, decision);
    used.add(decision);
  }
  return matched;
}

/** What the curator has decided, as of now, by community number. */
export const decisionsOf = cachedByCuration((run, curation): ReadonlyMap<number, Decided> => {
  const [known, themes] = [run.view(KnownPages), Themes.of(run)];
  const decided = new Map<number, Decided>();
  for (const [community, { name, verdict, theme, members }] of matchDecisions(run, curation.communities)) {
    const verdicts = new Map(members.map((member) => [known.find(member.url), member.verdict]));
    verdicts.delete(-1);
    decided.set(community, {
      name,
      verdict,
      theme: themes && theme && matchTheme(run, themes, theme)[0]?.theme,
      members: verdicts,
    });
  }
  return decided;
});

function decide(run: StoredRun, id: number, change: (decision: CommunityDecision) => void): void {
  const community = communityNumber(run, id);
  const [communities, snapshot] = [run.view(Communities), run.view(Snapshot)];
  const { hubs, authorities } = communities.members(community);
  const leading = pagesOf({ hubs: hubs.subarray(0, KEPT_MEMBERS), authorities: authorities.subarray(0, KEPT_MEMBERS) });
  updateCuration(run.folder, (curation) => {
    const decision = matchDecisions(run, curation.communities).get(community) ?? { urls: [], members: [] };
    decision.urls = leading.map((page) => snapshot.url(page));
    change(decision);
    const others = curation.communities.filter((other) => other !== decision);
    const isEmpty = !decision.name && !decision.verdict && !decision.theme && decision.members.length === 0;
    curation.communities = isEmpty ? others : [...others, decision];
  });
}

function verdictOf(judgement: Judgement): Verdict | undefined {
  if (judgement === 'undecided') return undefined;
  if (judgement === 'in' || judgement === 'out') return judgement;
  throw new WebtrawlError('usage', `a verdict must be in, undecided or out, not ${JSON.stringify(judgement)}`);
}

/** Changes only what is given. An empty name brings back the one that was found. */
export function decideCommunity(
  run: StoredRun,
  id: number,
  { name, verdict }: { name?: string; verdict?: Judgement },
): void {
  if (name !== undefined && typeof name !== 'string') throw new WebtrawlError('usage', 'a name must be text');
  decide(run, id, (decision) => {
    if (name !== undefined) decision.name = name.trim() || undefined;
    if (verdict !== undefined) decision.verdict = verdictOf(verdict);
  });
}

/** Puts a community under a theme of any level; without one, back where it was found. */
export function moveCommunity(run: StoredRun, id: number, themeId: number | undefined): void {
  const themes = requireThemes(run);
  const theme = themeId === undefined ? undefined : shownTheme(themes, themeNumber(run, themeId));
  decide(run, id, (decision) => {
    decision.theme = theme === undefined ? undefined : sampleTheme(run, themes, theme);
  });
}

/** A page marked `in` is a member from now on, whether or not a trawl finds it. */
export function decideMember(run: StoredRun, id: number, url: string, judgement: Judgement): void {
  const verdict = verdictOf(judgement);
  const [snapshot, known] = [run.view(Snapshot), run.view(KnownPages)];
  const page = snapshot.page(url);
  decide(run, id, (decision) => {
    decision.members = decision.members.filter((member) => known.find(member.url) !== page);
    if (verdict) decision.members.push({ url: snapshot.url(page), verdict });
  });
}

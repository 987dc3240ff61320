// Searching, filtering and sorting a run's communities. Those marked out are listed too, unless a verdict is asked for.
// In every order, copied communities come after the topics.
import { type Paged, pagingSettings } from '../../../core/paging.js';
import { choice, flag, integer, type Options, resolveSettings, type Settings, text } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { isWithin } from '../../classify/index.js';
import { cachedByCuration } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { themeNumber } from '../../themes/index.js';
import { Communities } from '../stored.js';
import { COMMUNITY_KINDS, type CommunityHead, headOf, kindSetting, rangeOfKind } from './communities.js';
import { CommunityIndex, searchable } from './community-index.js';
import { type CuratedThemes, curatedThemes } from './curated-themes.js';
import { type Decided, decisionsOf } from './decisions.js';
import { PageRoles } from './roles.js';

export const communityFilterSettings = {
  query: text('words that its name, terms or top sites must have; or the URL of a member'),
  kind: kindSetting,
  theme: integer('only those under the theme with this id', undefined, { min: 1 }),
  category: text('only those in this category, or below it', 'PATH'),
  verdict: choice('only those that a curator marked so', ['in', 'undecided', 'out'], undefined),
  minSize: integer('only those with this many hubs and authorities together', 0),
};

const selectionSettings = {
  ...communityFilterSettings,
  sort: choice('the order: by name from A, otherwise the highest first', ['score', 'size', 'density', 'name'], 'score'),
  reverse: flag('turn the order round'),
};

export const findCommunitySettings = { ...selectionSettings, ...pagingSettings };

type ListSelection = Settings<typeof selectionSettings>;
type CommunityTest = (community: number) => boolean;

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** The index, with the curator's decisions laid over it. */
class Catalogue {
  private readonly run: StoredRun;
  private readonly index: CommunityIndex;
  private readonly decisions: ReadonlyMap<number, Decided>;
  private readonly themes: CuratedThemes | undefined;
  /** Of the communities whose members a curator has changed. */
  private readonly changedHeads = new Map<number, CommunityHead>();
  /** The latest selection, so that scrolling through it does not search and sort again. */
  private latest: { key: string; order: Uint32Array } | undefined;

  constructor(run: StoredRun) {
    this.run = run;
    this.index = run.view(CommunityIndex);
    this.index.noteCorrections();
    this.decisions = decisionsOf(run);
    this.themes = curatedThemes(run);
  }

  head(community: number): CommunityHead {
    return headOf(this.run, community, this.decisions.get(community), this.themes);
  }

  /** Tells whether a community passes the filter. Ask in ascending order. */
  filter({ query, kind, theme, category, verdict, minSize }: Settings<typeof communityFilterSettings>): CommunityTest {
    const [first, end] = rangeOfKind(this.run, kind);
    const matchesQuery = query ? this.queryTest(query) : () => true;
    const isUnderTheme = theme ? this.themeTest(themeNumber(this.run, theme)) : () => true;
    const categoryOf = (community: number) => {
      const changed = this.changedHead(community);
      return changed ? (changed.category ?? '') : this.index.category(community);
    };
    return (community) =>
      community >= first &&
      community < end &&
      isUnderTheme(community) &&
      (!verdict || (this.decisions.get(community)?.verdict ?? 'undecided') === verdict) &&
      (minSize === 0 || this.size(community) >= minSize) &&
      matchesQuery(community) &&
      (!category || isWithin(categoryOf(community), category));
  }

  select(selection: ListSelection): Uint32Array {
    const key = JSON.stringify(selection);
    if (this.latest?.key === key) return this.latest.order;
    const passes = this.filter(selection);
    const order = new Uint32Array(this.run.view(Communities).count);
    let length = 0;
    for (const kind of COMMUNITY_KINDS) {
      const [first, end] = rangeOfKind(this.run, kind);
      const start = length;
      for (let community = first; community < end; community++) if (passes(community)) order[length++] = community;
      this.sort(order.subarray(start, length), selection.sort);
      if (selection.reverse) order.subarray(start, length).reverse();
    }
    this.latest = { key, order: order.subarray(0, length) };
    return this.latest.order;
  }

  /** Keys are read in stored order first, which is far quicker than reading them as the sort asks. */
  private sort(communities: Uint32Array, by: ListSelection['sort']): void {
    if (by === 'score') return;
    const places = communities.map((_, place) => place);
    if (by === 'name') {
      const stored = this.run.view(Communities);
      const names = Array.from(communities, (each) => this.decisions.get(each)?.name ?? stored.name(each));
      places.sort((a, b) => byName(names[a], names[b]) || a - b);
    } else {
      const keys = Float64Array.from(communities, (each) => (by === 'size' ? this.size(each) : this.density(each)));
      places.sort((a, b) => keys[b] - keys[a] || a - b);
    }
    communities.set(places.map((place) => communities[place]));
  }

  private size(community: number): number {
    const changed = this.changedHead(community);
    return changed ? changed.hubCount + changed.authorityCount : this.index.size(community);
  }

  private density(community: number): number {
    return this.changedHead(community)?.density ?? this.index.density(community);
  }

  private themeTest(theme: number): CommunityTest {
    const isUnder = new Uint8Array(this.run.view(Communities).count);
    for (const community of this.themes?.communities(theme, true) ?? []) isUnder[community] = 1;
    return (community) => isUnder[community] === 1;
  }

  private queryTest(query: string): CommunityTest {
    const words = searchable([query]).split(/\s+/);
    const page = this.run.view(Snapshot).find(query);
    const roles = page < 0 ? [] : new PageRoles(this.run, true).of(page);
    const homes = new Set(roles.map(({ community }) => community));
    return (community) => {
      const decided = this.decisions.get(community);
      if (homes.has(community) && decided?.members.get(page) !== 'out') return true;
      const own = this.index.words(community) + (decided?.name ? ` ${searchable([decided.name])}` : '');
      return words.every((word) => own.includes(word));
    };
  }

  private changedHead(community: number): CommunityHead | undefined {
    if (!this.decisions.get(community)?.members.size) return undefined;
    if (!this.changedHeads.has(community)) this.changedHeads.set(community, this.head(community));
    return this.changedHeads.get(community);
  }
}

export const catalogueOf = cachedByCuration((run) => new Catalogue(run));

export function findCommunities(
  run: StoredRun,
  options: Options<typeof findCommunitySettings> = {},
): Paged<CommunityHead> {
  const { offset, limit, ...selection } = resolveSettings(findCommunitySettings, options);
  const catalogue = catalogueOf(run);
  const order = catalogue.select(selection);
  const rows = Array.from(order.subarray(offset, offset + limit), (community) => catalogue.head(community));
  return { total: order.length, offset, rows };
}

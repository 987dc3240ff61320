// What lies inside what on the map of themes. A node's key is `all`, `copied`, `t` and a theme's id, or `c` and a
// community's id. Lists are given by their length and a function, as they may have millions of entries.
import { lowerBound } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { displayTitle } from '../../naming/index.js';
import { shownTheme, themeNumber } from '../../themes/index.js';
import { Communities } from '../stored.js';
import type { NeighbourCircle } from './circle-packing.js';
import { rangeOfKind } from './communities.js';
import type { CuratedThemes } from './curated-themes.js';
import { communityNumber, type Decided, decisionsOf } from './decisions.js';
import { curatedMembers } from './members.js';
import type { MemberRole } from './roles.js';
import { requireCuratedThemes } from './themes.js';

export interface MapEntry {
  /** Absent for a page, which has nothing inside it. */
  key?: string;
  /** `range` stands for a part of a long list. */
  type: 'theme' | 'community' | 'page' | 'copied' | 'range';
  name: string;
  id?: number;
  url?: string;
  role?: MemberRole;
  /** How many pages it has. */
  pages?: number;
  /** The id of its top theme, which gives its colour. */
  topTheme?: number;
  /** Marked out by a curator. */
  out?: true;
}

export interface MapContents {
  readonly count: number;
  area(place: number): number;
  entry(place: number): MapEntry;
  neighbours?(place: number): NeighbourCircle[];
}

/** A page's area on the map: by its role, and from 1 down to LEAST_SHARE of that by its score. */
const ROLE_AREAS: Record<MemberRole, number> = { authority: 1, hub: 0.6, affiliate: 0.25 };
const LEAST_SHARE = 0.25;

const joined = (first: MapContents, second: MapContents): MapContents => ({
  count: first.count + second.count,
  area: (place) => (place < first.count ? first.area(place) : second.area(place - first.count)),
  entry: (place) => (place < first.count ? first.entry(place) : second.entry(place - first.count)),
  neighbours: (place) => (place < first.count ? (first.neighbours?.(place) ?? []) : []),
});

export class MapNodes {
  private readonly run: StoredRun;
  private readonly themes: CuratedThemes;
  private readonly decisions: ReadonlyMap<number, Decided>;
  private readonly firstCopied: number;
  /** The copied communities that no curator has moved to a theme. */
  private readonly copied: Uint32Array;

  constructor(run: StoredRun) {
    this.run = run;
    this.themes = requireCuratedThemes(run);
    this.decisions = decisionsOf(run);
    const [first, end] = rangeOfKind(run, 'copied');
    this.firstCopied = first;
    const all = new Uint32Array(end - first).map((_, k) => first + k);
    this.copied = all.filter((community) => this.decisions.get(community)?.theme === undefined);
  }

  /** The node that holds this one, and its place there. Undefined for `all`. */
  holderOf(key: string): { key: string; place: number } | undefined {
    const { themes } = this;
    if (key === 'all') return undefined;
    if (key === 'copied' && this.copied.length > 0) return { key: 'all', place: themes.stored.top.length };
    const [type, number] = this.parse(key);
    if (type === 't') {
      const holder = themes.path(number).at(-2)?.id;
      const place = themes.branches(holder && holder - 1).indexOf(shownTheme(themes.stored, number));
      return { key: holder ? `t${holder}` : 'all', place };
    }
    const theme = themes.ofCommunity(number);
    if (theme === null && number < this.firstCopied) throw new WebtrawlError('not-found', `${key} is under no theme`);
    if (theme === null) return { key: 'copied', place: lowerBound(this.copied, number) };
    const place = themes.branches(theme).length + lowerBound(themes.ownCommunities(theme, true), number);
    return { key: `t${shownTheme(themes.stored, theme) + 1}`, place };
  }

  contentsOf(key: string): MapContents {
    if (key === 'all') return joined(this.themeList(undefined), this.copiedGroup());
    if (key === 'copied') return this.communityList(this.copied);
    const [type, number] = this.parse(key);
    if (type === 'c') return this.membersOf(number);
    const inside = joined(this.themeList(number), this.communityList(this.themes.ownCommunities(number, true)));
    if (inside.count > 0) return inside;
    const pages = this.themes.listedPages(number);
    const topTheme = this.topThemeOf(number);
    return { count: pages.length, area: () => 1, entry: (place) => ({ ...this.pageEntry(pages[place]), topTheme }) };
  }

  private parse(key: string): [type: string, number: number] {
    const [, type, id] = /^([tc])(\d+)$/.exec(key) ?? [];
    if (!type) throw new WebtrawlError('not-found', `the map has no node ${key}. Start from all`);
    return [type, (type === 't' ? themeNumber : communityNumber)(this.run, Number(id))];
  }

  private topThemeOf(theme: number | null): number | undefined {
    return theme === null ? undefined : this.themes.stored.path(theme)[0] + 1;
  }

  /** Areas are the stored sizes, so that a curator's move leaves the other themes where they were. */
  private themeList(parent: number | undefined): MapContents {
    const { themes } = this;
    const branches = themes.branches(parent);
    return {
      count: branches.length,
      area: (place) => themes.stored.theme(branches[place]).pages,
      entry: (place) => {
        const { id, name, pages } = themes.head(branches[place]);
        return { key: `t${id}`, type: 'theme', id, name, pages, topTheme: this.topThemeOf(id - 1) };
      },
      neighbours: (place) =>
        themes.stored.neighbours(branches[place]).map(({ theme, weight }) => ({ circle: theme - branches[0], weight })),
    };
  }

  private sizeOf(community: number): number {
    const { hubs, authorities } = this.run.view(Communities).members(community);
    return hubs.length + authorities.length + this.themes.stored.affiliateCount(community);
  }

  private communityList(communities: Uint32Array): MapContents {
    return {
      count: communities.length,
      area: (place) => this.sizeOf(communities[place]),
      entry: (place) => {
        const community = communities[place];
        const decided = this.decisions.get(community);
        return {
          key: `c${community + 1}`,
          type: 'community',
          id: community + 1,
          name: decided?.name ?? this.run.view(Communities).name(community),
          topTheme: this.topThemeOf(this.themes.ofCommunity(community)),
          ...(decided?.verdict === 'out' && { out: true }),
        };
      },
    };
  }

  private copiedGroup(): MapContents {
    return {
      count: Math.min(1, this.copied.length),
      area: () => this.copied.length * this.sizeOf(this.copied[this.copied.length >> 1]),
      entry: () => ({ key: 'copied', type: 'copied', name: 'Copied lists' }),
    };
  }

  private pageEntry(page: number): MapEntry {
    return { type: 'page', name: displayTitle(this.run, page), url: this.run.view(Snapshot).url(page) };
  }

  /** The best first, whatever their side; a page that is on both sides comes once. */
  private membersOf(community: number): MapContents {
    const communities = this.run.view(Communities);
    const [found, scores] = [communities.members(community), communities.scores(community)];
    const curated = curatedMembers(this.run, community, this.decisions.get(community));
    const members = new Map<number, { page: number; role: MemberRole; area: number }>();
    const add = (page: number, role: MemberRole, share: number) => {
      const area = ROLE_AREAS[role] * (LEAST_SHARE + (1 - LEAST_SHARE) * (share || 0));
      if (area > (members.get(page)?.area ?? 0)) members.set(page, { page, role, area });
    };
    for (const side of ['authorities', 'hubs'] as const) {
      const shares = new Map(Array.from(found[side], (page, k) => [page, scores[side][k] / scores[side][0]]));
      for (const page of curated[side]) add(page, side === 'hubs' ? 'hub' : 'authority', shares.get(page) ?? 0);
    }
    for (const { page, score } of this.themes.affiliates(community)) add(page, 'affiliate', score);
    const sorted = [...members.values()].sort((a, b) => b.area - a.area);
    const topTheme = this.topThemeOf(this.themes.ofCommunity(community));
    return {
      count: sorted.length,
      area: (place) => sorted[place].area,
      entry: (place) => ({ ...this.pageEntry(sorted[place].page), role: sorted[place].role, topTheme }),
    };
  }
}

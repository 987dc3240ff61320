// The tree of themes with the curator's names and moves applied. Themes and communities are numbered from 0 here.
// A moved community takes with it the pages of which it is the best community.
import type { StoredRun } from '../../../store/run.js';
import { cachedByCuration } from '../../curation/index.js';
import { givenThemeNames, shownTheme, type ThemeMembership, Themes } from '../../themes/index.js';
import { pagesOf } from '../community.js';
import { type Decided, decisionsOf } from './decisions.js';
import { curatedMembers } from './members.js';
import { PageRoles } from './roles.js';

export interface ThemeLabel {
  id: number;
  name: string;
}

export interface ThemeHead extends ThemeLabel {
  /** 1 to 5; higher is broader. */
  level: number;
  /** Null at the top. */
  parent: number | null;
  /** The phrases that set it apart from its siblings, best first. */
  terms: string[];
  /** How many pages and communities are under it, at any depth. */
  pages: number;
  communityCount: number;
  /** Where a curator has renamed it, the name that it was found with. */
  foundName?: string;
}

export class CuratedThemes {
  readonly stored: Themes;
  private readonly names: ReadonlyMap<number, string>;
  private readonly decisions: ReadonlyMap<number, Decided>;
  /** The new theme of each community and page that was moved. */
  private readonly movedCommunities = new Map<number, number>();
  private readonly movedPages = new Map<number, number>();
  /** By theme: what the decisions add to its stored counts. */
  private readonly pageChanges = new Map<number, number>();
  private readonly communityChanges = new Map<number, number>();

  constructor(run: StoredRun, stored: Themes) {
    this.stored = stored;
    this.names = givenThemeNames(run);
    this.decisions = decisionsOf(run);
    let roles: PageRoles | undefined;
    for (const [community, decided] of this.decisions) {
      if (decided.theme !== undefined) {
        roles ??= new PageRoles(run);
        const theme = this.lowestAlias(decided.theme);
        this.movedCommunities.set(community, theme);
        for (const page of [...pagesOf(curatedMembers(run, community, decided)), ...stored.affiliates(community).pages])
          if (roles.of(page)[0]?.community === community) this.movedPages.set(page, theme);
      }
      this.addTo(this.communityChanges, stored.ofCommunity(community), -1);
      if (decided.verdict !== 'out') this.addTo(this.communityChanges, this.ofCommunity(community), 1);
    }
    for (const [page, theme] of this.movedPages) {
      this.addTo(this.pageChanges, stored.ofPage(page)[0]?.theme ?? null, -1);
      this.addTo(this.pageChanges, theme, 1);
    }
  }

  head(theme: number): ThemeHead {
    const { level, parent, name, terms, pages, communities } = this.stored.theme(theme);
    const given = this.names.size > 0 ? this.names.get(shownTheme(this.stored, theme)) : undefined;
    return {
      id: theme + 1,
      level,
      parent: parent === null ? null : parent + 1,
      name: given ?? name,
      terms,
      pages: pages + (this.pageChanges.get(theme) ?? 0),
      communityCount: communities + (this.communityChanges.get(theme) ?? 0),
      ...(given && { foundName: name }),
    };
  }

  /** What a reader sees under a theme, or at the top: only children are looked through. */
  branches(theme: number | undefined): readonly number[] {
    return theme === undefined ? this.stored.top : this.stored.branches(theme);
  }

  /** The shown themes from the top down to this one. */
  path(theme: number): ThemeLabel[] {
    const { stored } = this;
    return stored
      .path(theme)
      .filter((above) => shownTheme(stored, above) === above)
      .map((above) => ({ id: above + 1, name: this.names.get(above) ?? stored.theme(above).name }));
  }

  ofCommunity(community: number): number | null {
    return this.movedCommunities.get(community) ?? this.stored.ofCommunity(community);
  }

  /** One for each level, or none. A page that was moved to a broad theme has that at the levels below it too. */
  ofPage(page: number): ThemeMembership[] {
    const { stored } = this;
    const moved = this.movedPages.get(page);
    if (moved === undefined) return stored.ofPage(page);
    return Array.from({ length: stored.levels }, (_, k) => ({
      level: k + 1,
      theme: stored.atLevel(moved, k + 1),
      score: 1,
    }));
  }

  /** All the communities under a theme, best first. */
  communities(theme: number, includeOut = false): Uint32Array {
    const found = this.stored.communities(theme);
    if (this.decisions.size === 0) return found;
    const arrived = [...this.movedCommunities].filter(([, to]) => this.isWithin(to, theme)).map(([moved]) => moved);
    const stayed = found.filter((community) => !this.movedCommunities.has(community));
    const all = new Uint32Array(stayed.length + arrived.length);
    all.set(stayed);
    all.set(arrived, stayed.length);
    return all.filter((community) => includeOut || this.decisions.get(community)?.verdict !== 'out').sort();
  }

  /** Those of them that are under none of its branches. Where it has branches, only a curator puts any there. */
  ownCommunities(theme: number, includeOut = false): Uint32Array {
    const lowest = this.lowestAlias(theme);
    if (this.stored.children(lowest).length === 0) return this.communities(theme, includeOut);
    const own = [...this.movedCommunities].filter(([, to]) => to === lowest).map(([moved]) => moved);
    return Uint32Array.from(own.filter((moved) => includeOut || this.decisions.get(moved)?.verdict !== 'out')).sort();
  }

  leadingPages(theme: number): Uint32Array {
    return this.stored.leadingPages(theme).filter((page) => this.isWithin(this.movedPages.get(page) ?? theme, theme));
  }

  /** For a theme with no branches, all its pages, the leading ones first. For a broader one, only the leading ones. */
  listedPages(theme: number): Uint32Array {
    const leading = this.leadingPages(theme);
    if (this.branches(theme).length > 0) return leading;
    const first = new Set(leading);
    for (const [page, to] of this.movedPages) if (this.isWithin(to, theme)) first.add(page);
    const rest = this.stored.pages(theme).filter((page) => !first.has(page) && !this.movedPages.has(page));
    const all = new Uint32Array(first.size + rest.length);
    all.set([...first]);
    all.set(rest, first.size);
    return all;
  }

  /** Best first, less those on which a curator has given a verdict: they are members, or out. */
  affiliates(community: number): { page: number; score: number }[] {
    const { pages, scores } = this.stored.affiliates(community);
    const judged = this.decisions.get(community)?.members;
    return Array.from(pages, (page, k) => ({ page, score: scores[k] })).filter(({ page }) => !judged?.has(page));
  }

  affiliateCount(community: number): number {
    const isJudged = this.decisions.get(community)?.members.size;
    return isJudged ? this.affiliates(community).length : this.stored.affiliateCount(community);
  }

  private isWithin(theme: number, ancestor: number): boolean {
    return this.stored.path(theme).includes(ancestor);
  }

  /** The end of the chain of only children that starts at a theme. */
  private lowestAlias(theme: number): number {
    const children = this.stored.children(theme);
    return children.length === 1 ? this.lowestAlias(children[0]) : theme;
  }

  private addTo(changes: Map<number, number>, theme: number | null, amount: number): void {
    for (const above of theme === null ? [] : this.stored.path(theme))
      changes.set(above, (changes.get(above) ?? 0) + amount);
  }
}

/** As of now. Undefined if the run has no expand result, or one from before there were themes. */
export const curatedThemes = cachedByCuration((run) => {
  const stored = Themes.of(run);
  return stored && new CuratedThemes(run, stored);
});

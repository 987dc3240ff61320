// Questions about the tree of themes and what hangs under it. Ids start at 1, with the largest top theme. The
// curator's decisions are applied. These are here, and not with the themes, because they read the communities.
import { type Paged, paged, pagingSettings } from '../../../core/paging.js';
import { type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { requireThemes, shownTheme, themeNumber } from '../../themes/index.js';
import { type CommunityHead, headOf } from './communities.js';
import { searchable } from './community-index.js';
import { type CuratedThemes, curatedThemes, type ThemeHead, type ThemeLabel } from './curated-themes.js';
import { decisionsOf } from './decisions.js';
import { type ListedPage, listedPage } from './page-rows.js';

export interface ThemeRow extends Omit<ThemeHead, 'communityCount'> {
  /** The ids of the communities under it, at any depth; best first. */
  communities: number[];
}

export interface ListedTheme extends ThemeHead {
  /** How many narrower themes it divides into. */
  themeCount: number;
  /** The names of the largest of those; or if there are none, of its best communities. */
  examples: string[];
}

export interface ThemeDetail extends ThemeHead {
  /** From the top down to this one. */
  path: ThemeLabel[];
  /** Largest first. */
  themes: Paged<ListedTheme>;
  /** All that are under it, best first. */
  communities: Paged<CommunityHead>;
  /** The pages with most links inside it. */
  leadingPages: ListedPage[];
}

export interface PageTheme extends ThemeLabel {
  level: number;
  /** The share of the page's link weight that stays inside the theme. */
  score: number;
}

const EXAMPLES = 4;
const LEADING_PAGES = 10;

/** Fails with the next step if the run has none. */
export function requireCuratedThemes(run: StoredRun): CuratedThemes {
  requireThemes(run);
  return curatedThemes(run) as CuratedThemes;
}

/** Every theme, parents before their children, as `export themes` gives it. */
export function* themeRows(run: StoredRun, { includeOut = false } = {}): Generator<ThemeRow> {
  const themes = requireCuratedThemes(run);
  for (let theme = 0; theme < themes.stored.count; theme++) {
    const { communityCount, ...head } = themes.head(theme);
    yield { ...head, communities: Array.from(themes.communities(theme, includeOut), (community) => community + 1) };
  }
}

function listedTheme(run: StoredRun, themes: CuratedThemes, theme: number): ListedTheme {
  const [head, branches, decisions] = [themes.head(theme), themes.branches(theme), decisionsOf(run)];
  const names =
    branches.length > 0
      ? branches.slice(0, EXAMPLES + 1).map((branch) => themes.head(branch).name)
      : Array.from(
          themes.communities(theme).subarray(0, EXAMPLES + 1),
          (community) => headOf(run, community, decisions.get(community), themes).name,
        );
  const examples = names.filter((name) => name !== head.name).slice(0, EXAMPLES);
  return { ...head, themeCount: branches.length, examples };
}

/** The themes that one divides into, or without an id the top ones; largest first. None in a run without themes. */
export function listThemes(run: StoredRun, id?: number, { offset = 0, limit = 50 } = {}): Paged<ListedTheme> {
  const parent = id === undefined ? undefined : themeNumber(run, id);
  const themes = curatedThemes(run);
  if (!themes) return { total: 0, offset, rows: [] };
  const branches = themes.branches(parent);
  const rows = branches.slice(offset, offset + limit).map((theme) => listedTheme(run, themes, theme));
  return { total: branches.length, offset, rows };
}

/** The shown themes, at any level, whose name or terms have all the words: matching names first, then by size. */
export function findThemes(
  run: StoredRun,
  query: string,
  options: Options<typeof pagingSettings> = {},
): Paged<ListedTheme & { path: ThemeLabel[] }> {
  const themes = requireCuratedThemes(run);
  const words = searchable([query]).split(/\s+/);
  const hasWords = (phrases: string[]) => {
    const own = searchable(phrases);
    return words.every((word) => own.includes(word));
  };
  const matches = [];
  for (let theme = 0; theme < themes.stored.count; theme++) {
    const { name, terms, pages } = themes.head(theme);
    if (hasWords([name, ...terms]) && shownTheme(themes.stored, theme) === theme)
      matches.push({ theme, pages, isNamed: hasWords([name]) });
  }
  matches.sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || b.pages - a.pages);
  const { rows, ...paging } = paged(matches, resolveSettings(pagingSettings, options));
  return {
    ...paging,
    rows: rows.map(({ theme }) => ({ ...listedTheme(run, themes, theme), path: themes.path(theme) })),
  };
}

export function themeById(run: StoredRun, id: number, options: Options<typeof pagingSettings> = {}): ThemeDetail {
  const { offset, limit } = { ...resolveSettings(pagingSettings), ...options };
  const theme = themeNumber(run, id);
  const [themes, decisions] = [requireCuratedThemes(run), decisionsOf(run)];
  const communities = themes.communities(theme);
  const rows = Array.from(communities.subarray(offset, offset + limit), (community) =>
    headOf(run, community, decisions.get(community), themes),
  );
  return {
    ...themes.head(theme),
    path: themes.path(theme),
    themes: listThemes(run, id, { offset, limit }),
    communities: { total: communities.length, offset, rows },
    leadingPages: Array.from(themes.leadingPages(theme).subarray(0, LEADING_PAGES), (page) => listedPage(run, page)),
  };
}

/** All the pages of a theme that has no narrower ones, or else its leading pages. Those come first. */
export function themePages(
  run: StoredRun,
  id: number,
  options: Options<typeof pagingSettings> = {},
): Paged<ListedPage> {
  const { offset, limit } = resolveSettings(pagingSettings, options);
  const pages = requireCuratedThemes(run).listedPages(themeNumber(run, id));
  const rows = Array.from(pages.subarray(offset, offset + limit), (page) => listedPage(run, page));
  return { total: pages.length, offset, rows };
}

/** A page's path in the tree, the broadest theme first. Empty if it is in no theme. */
export function themesOfPage(run: StoredRun, page: number): PageTheme[] {
  const themes = curatedThemes(run);
  if (!themes) return [];
  const scores = new Map(themes.ofPage(page).map(({ theme, score }) => [shownTheme(themes.stored, theme), score]));
  return [...scores].reverse().map(([theme, score]) => {
    const { id, name, level } = themes.head(theme);
    return { id, name, level, score };
  });
}

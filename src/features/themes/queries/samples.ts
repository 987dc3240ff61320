// Finds a theme again after a new trawl. Its leading pages would not do, as its ancestors have them too; so a decision
// keeps an even sample of its pages, from which its overlap with any later theme can be estimated.
import type { StoredRun } from '../../../store/run.js';
import type { ThemeSample } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import type { Themes } from '../stored.js';

/** The standard error of a share is then at most 0.06; each URL costs a search when the decisions are read. */
const SAMPLE_SIZE = 64;
/** The least Jaccard similarity at which a theme counts as the same: half of it may go, and as much be new. */
const MIN_SIMILARITY = 1 / 3;

export interface ThemeMatch {
  readonly theme: number;
  readonly similarity: number;
}

/** An only child has the pages and the name of its parent. A reader sees one theme, numbered as the highest of them. */
export function shownTheme(themes: Themes, theme: number): number {
  const parentOf = (other: number) => (other >= 0 && other < themes.count ? themes.path(other).at(-2) : undefined);
  const parent = parentOf(theme);
  // Siblings have consecutive numbers.
  const isOnlyChild = parent !== undefined && parentOf(theme - 1) !== parent && parentOf(theme + 1) !== parent;
  return isOnlyChild ? shownTheme(themes, parent) : theme;
}

export function sampleTheme(run: StoredRun, themes: Themes, theme: number): ThemeSample {
  const snapshot = run.view(Snapshot);
  const pages = themes.pages(theme);
  const length = Math.min(SAMPLE_SIZE, pages.length);
  const urls = Array.from({ length }, (_, k) => snapshot.url(pages[Math.floor(((k + 0.5) * pages.length) / length)]));
  return { urls, pages: pages.length, level: themes.theme(theme).level };
}

/**
 * The shown themes that may be the sampled one, most similar first. With `share` of the sample in a theme,
 * overlap = min(share * old size, new size), and similarity = overlap / (old size + new size - overlap).
 */
export function matchTheme(run: StoredRun, themes: Themes, { urls, pages, level }: ThemeSample): ThemeMatch[] {
  const snapshot = run.view(Snapshot);
  const hits = new Map<number, number>();
  for (const url of urls) {
    const page = snapshot.find(url);
    const [lowest] = page < 0 ? [] : themes.ofPage(page);
    for (const theme of lowest ? themes.path(lowest.theme) : []) hits.set(theme, (hits.get(theme) ?? 0) + 1);
  }
  return [...hits]
    .filter(([theme]) => shownTheme(themes, theme) === theme)
    .map(([theme, count]) => {
      const found = themes.theme(theme);
      const overlap = Math.min((count * pages) / urls.length, found.pages);
      return { theme, similarity: overlap / (pages + found.pages - overlap), gap: Math.abs(found.level - level) };
    })
    .filter(({ similarity }) => similarity >= MIN_SIMILARITY)
    .sort((a, b) => b.similarity - a.similarity || a.gap - b.gap || a.theme - b.theme);
}

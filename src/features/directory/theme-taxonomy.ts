// The run's themes as a taxonomy, and the way back. A topic names its theme by a few of its pages, not by its number,
// so a taxonomy file still holds after a new trawl or for a newer snapshot.
import type { Heap } from 'mnemonist';
import { lazyDependency } from '../../package.js';
import type { StoredRun } from '../../store/run.js';
import { Communities, type CuratedThemes, curatedThemes, decisionsOf } from '../community/index.js';
import { Snapshot } from '../load/index.js';
import { distinctName, type Taxonomy, type TaxonomyNode } from './taxonomy.js';

const heapClass = lazyDependency<typeof Heap>('mnemonist/heap');
/** The most topics on the front page. Smaller themes go under one more. */
const FRONT_PAGE = 20;
const OTHER_THEMES = 'Other themes';
const EXAMPLES = 6;
const KEYWORDS = 6;
/** A topic is the narrowest theme that has this share of its pages. */
const ENOUGH = 0.8;

/** A branch with this share of its parent's pages is nearly the same topic, so its own branches take its place. */
const DOMINANT = 0.75;

type Sized = { theme: number; pages: number };

/** The `limit` largest themes, and whether there are more. */
export function taxonomyOfThemes(run: StoredRun, themes: CuratedThemes, limit: number) {
  const snapshot = run.view(Snapshot);
  const sized = (theme: number) => ({ theme, pages: themes.head(theme).pages });
  const largestFirst = (a: Sized, b: Sized) => b.pages - a.pages || a.theme - b.theme;
  const branchesOf = (parent: number | undefined): number[] => {
    const most = parent === undefined ? Number.POSITIVE_INFINITY : DOMINANT * themes.head(parent).pages;
    return themes
      .branches(parent)
      .map(sized)
      .flatMap((branch) =>
        branch.pages >= most && themes.branches(branch.theme).length > 0
          ? branchesOf(branch.theme).map(sized)
          : [branch],
      )
      .sort(largestFirst)
      .map(({ theme }) => theme);
  };
  const frontier = heapClass().from(branchesOf(undefined).map(sized), largestFirst);
  const listed = new Set<number>();
  while (listed.size < limit && frontier.peek()?.pages) {
    const { theme } = frontier.pop() as Sized;
    listed.add(theme);
    for (const branch of branchesOf(theme)) frontier.push(sized(branch));
  }

  const nodesUnder = (parent: number | undefined, taken: Set<string>): TaxonomyNode[] =>
    branchesOf(parent)
      .filter((theme) => listed.has(theme))
      .map((theme) => {
        const { name, terms } = themes.head(theme);
        const topics = nodesUnder(theme, new Set());
        return {
          name: distinctName(name, taken),
          ...(terms.length > 1 && { description: `Keywords: ${terms.slice(0, KEYWORDS).join(', ')}` }),
          theme: examplesOf(run, themes, theme).map((page) => snapshot.url(page)),
          ...(topics.length > 0 && { topics }),
        };
      });
  const taken = new Set<string>();
  const topics = nodesUnder(undefined, taken);
  if (topics.length > FRONT_PAGE) {
    const smaller = topics.splice(FRONT_PAGE - 1);
    topics.push({ name: distinctName(OTHER_THEMES, taken), description: 'The smaller themes.', topics: smaller });
  }
  return { taxonomy: { topics } satisfies Taxonomy, hasMore: Boolean(frontier.peek()?.pages) };
}

/** Leading pages from several of its branches, so that no one branch has ENOUGH of them. */
function examplesOf(run: StoredRun, themes: CuratedThemes, theme: number): number[] {
  const branches = themes
    .branches(theme)
    .slice(0, EXAMPLES)
    .filter((branch) => themes.head(branch).pages > 0);
  const parts = branches.length > 0 ? branches : [theme];
  return parts.flatMap((part) => {
    const leading = themes.leadingPages(part);
    return [
      ...(leading.length > 0 ? leading : pagesOfTheme(run, themes, part)).subarray(
        0,
        Math.floor(EXAMPLES / parts.length),
      ),
    ];
  });
}

/** The narrowest theme that has ENOUGH of these pages; failing that, the narrowest of those that have most. */
export function themeOfPages(run: StoredRun, urls: readonly string[]): number | undefined {
  const [snapshot, themes] = [run.view(Snapshot), curatedThemes(run)];
  const paths = urls.flatMap((url) => {
    const page = snapshot.find(url);
    const [lowest] = page >= 0 && themes ? themes.ofPage(page) : [];
    return lowest && themes ? [themes.path(lowest.theme).map(({ id }) => id - 1)] : [];
  });
  let best: { theme: number; share: number; depth: number } | undefined;
  for (const path of paths) {
    path.forEach((theme, depth) => {
      const share = Math.min(ENOUGH, paths.filter((other) => other[depth] === theme).length / paths.length);
      if (!best || share > best.share || (share === best.share && depth > best.depth)) best = { theme, share, depth };
    });
  }
  return best?.theme;
}

/** A theme's pages after the curator's moves, sorted. */
export function pagesOfTheme(run: StoredRun, themes: CuratedThemes, theme: number): Uint32Array {
  const moved = new Set<number>();
  for (const [community, decided] of decisionsOf(run)) {
    if (decided.theme === undefined) continue;
    const { hubs, authorities } = run.view(Communities).members(community);
    for (const page of [...hubs, ...authorities, ...themes.stored.affiliates(community).pages]) moved.add(page);
  }
  const stayed = themes.stored.pages(theme).filter((page) => !moved.has(page));
  const arrived = [...moved].filter((page) => themes.ofPage(page).some((each) => each.theme === theme));
  const pages = new Uint32Array(stayed.length + arrived.length);
  pages.set(stayed);
  pages.set(arrived, stayed.length);
  return pages.sort();
}

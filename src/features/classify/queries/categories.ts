// Questions about the categories of a run's pages. A curator's corrections overrule the classifier in all of them.

import { NONE, Uint32List } from '../../../core/arrays.js';
import { WebtrawlError } from '../../../core/errors.js';
import { integer, type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { updateCuration } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { comparePaths, isWithin, parentPath } from '../tree.js';
import { type CuratedCategories, curatedCategories, forgetCorrections } from './curated-categories.js';

export interface CategoryRow {
  url: string;
  category: string;
  /** 1 for a label or a correction; otherwise about the share of such guesses that are right. */
  confidence: number;
  /** Further categories, if it has any. */
  also?: string[];
}

export interface CategoryNode {
  category: string;
  /** The last step of its path. */
  name: string;
  /** Pages filed here, and pages filed here or below. */
  pages: number;
  total: number;
  children: CategoryNode[];
}

export const rounded = (share: number): number => Math.round(share * 1e4) / 1e4;

export function categoryRow(categories: CuratedCategories, url: string, page: number): CategoryRow | undefined {
  const category = categories.categoryOf(page);
  if (category === undefined) return undefined;
  const found: CategoryRow = { url, category, confidence: rounded(categories.confidenceOf(page)) };
  const also = categories.alsoOf(page);
  if (also.length > 0) found.also = Array.from(also, (node) => categories.nodes[node]);
  return found;
}

/** Every page that has a category, in the order of the URLs. */
export function* categoryRows(run: StoredRun): Generator<CategoryRow> {
  const categories = curatedCategories(run);
  const snapshot = run.view(Snapshot);
  for (let page = 0; page < snapshot.pages; page++) {
    if (categories.nodeOf(page) !== NONE) yield categoryRow(categories, snapshot.url(page), page) as CategoryRow;
  }
}

/**
 * The category of a group of pages: the deepest that holds most of those that have one, or else the largest top-level
 * one; `share` is the part of them that it holds. Nothing if the run is not classified.
 */
export function categoryOfPages(run: StoredRun, pages: Uint32Array): { category: string; share: number } | undefined {
  if (!run.has('classify')) return undefined;
  const categories = curatedCategories(run);
  const counts = new Map<string, number>();
  let filed = 0;
  for (const page of pages) {
    const category = categories.categoryOf(page) ?? '';
    if (category !== '') filed++;
    for (let path = category; path !== ''; path = parentPath(path)) counts.set(path, (counts.get(path) ?? 0) + 1);
  }
  // Those that hold most pages are ancestors of each other, so the longest path among them is the deepest.
  const merit = ([path, count]: [string, number]) => (2 * count > filed ? filed + path.length : count);
  const [best] = [...counts].sort((a, b) => merit(b) - merit(a) || comparePaths(a[0], b[0]));
  return best && { category: best[0], share: rounded(best[1] / filed) };
}

/** The tree of categories. A page with several counts in each of them, but once in an ancestor that they share. */
export function listCategories(run: StoredRun): CategoryNode[] {
  const categories = curatedCategories(run);
  const nodes = categories.nodes.map(
    (category): CategoryNode => ({
      category,
      name: category.slice(category.lastIndexOf('/') + 1),
      pages: 0,
      total: 0,
      children: [],
    }),
  );
  const numbers = new Map(categories.nodes.map((path, number) => [path, number]));
  const parents = categories.nodes.map((path) => numbers.get(parentPath(path)) ?? -1);
  const lastCounted = new Int32Array(nodes.length).fill(-1);
  const count = (page: number, node: number) => {
    nodes[node].pages++;
    for (let at = node; at >= 0 && lastCounted[at] !== page; at = parents[at]) {
      lastCounted[at] = page;
      nodes[at].total++;
    }
  };
  for (let page = 0; page < categories.pages; page++) {
    if (categories.nodeOf(page) !== NONE) count(page, categories.nodeOf(page));
    for (const node of categories.alsoOf(page)) count(page, node);
  }
  const roots: CategoryNode[] = [];
  for (const node of nodes.toSorted((a, b) => comparePaths(a.category, b.category))) {
    (nodes[numbers.get(parentPath(node.category)) ?? -1]?.children ?? roots).push(node);
  }
  return roots;
}

/** The pages filed in a category, in order; with `below`, those of its descendants too. */
export function pagesOfCategory(run: StoredRun, category: string, { below = false } = {}) {
  const categories = curatedCategories(run);
  const wanted = categories.spell(category);
  if (!categories.nodes.includes(wanted)) {
    const some = categories.nodes.filter((node) => !node.includes('/')).slice(0, 8);
    throw new WebtrawlError(
      'not-found',
      `${run.name} has no category ${category}. Among those it has are: ${some.join(', ')}`,
    );
  }
  const matches = categories.nodes.map((node) => (below ? isWithin(node, wanted) : node === wanted));
  const isWanted = (node: number) => node !== NONE && matches[node];
  const found = new Uint32List();
  for (let page = 0; page < categories.pages; page++) {
    if (isWanted(categories.nodeOf(page)) || categories.alsoOf(page).some(isWanted)) found.push(page);
  }
  const pages = found.view();
  return { pages, confidence: Float32Array.from(pages, (page) => categories.confidenceOf(page)) };
}

export const leastCertainSettings = {
  offset: integer('skip this many pages', 0),
  limit: integer('list this many pages', 50, { min: 1, max: 10_000 }),
};

const doubts = new WeakMap<CuratedCategories, Uint32Array>();

/** The guesses that most need a curator's eye: captured pages first, as they can be read, each kind least sure first. */
export function leastCertain(run: StoredRun, options: Options<typeof leastCertainSettings> = {}) {
  const { offset, limit } = resolveSettings(leastCertainSettings, options);
  const categories = curatedCategories(run);
  const snapshot = run.view(Snapshot);
  const order = doubts.get(categories) ?? byDoubt(categories, snapshot);
  doubts.set(categories, order);
  const pages = Array.from(order.subarray(offset, offset + limit), (page) => ({
    ...(categoryRow(categories, snapshot.url(page), page) as CategoryRow),
    title: snapshot.title(page),
  }));
  return { total: order.length, pages };
}

const LEVELS = 1e4;

/** A counting sort, by confidence as it is shown. */
function byDoubt(categories: CuratedCategories, snapshot: Snapshot): Uint32Array {
  const levels = new Uint16Array(categories.pages);
  const starts = new Uint32Array(2 * LEVELS + 2);
  for (let page = 0; page < levels.length; page++) {
    const confidence = categories.confidenceOf(page);
    if (categories.nodeOf(page) === NONE || confidence === 1) continue;
    levels[page] = 1 + Math.round(confidence * LEVELS) + (snapshot.captured(page) ? 0 : LEVELS);
    starts[levels[page] + 1]++;
  }
  for (let level = 1; level < starts.length; level++) starts[level] += starts[level - 1];
  const order = new Uint32Array(starts[starts.length - 1]);
  for (let page = 0; page < levels.length; page++) if (levels[page] > 0) order[starts[levels[page]]++] = page;
  return order;
}

/** Files a page under a category, which may be a new one; `undefined` takes a correction back. Gives the page's row. */
export function correctCategory(run: StoredRun, url: string, category: string | undefined): CategoryRow | undefined {
  const snapshot = run.view(Snapshot);
  const page = snapshot.page(url);
  const categories = curatedCategories(run);
  const spelt = category === undefined ? undefined : categories.spell(category);
  if (spelt === '') throw new WebtrawlError('usage', 'a category needs a name, as in Arts/Film');
  updateCuration(run.folder, (curation) => {
    curation.categories = curation.categories.filter((entry) => snapshot.find(entry.url) !== page);
    if (spelt) curation.categories.push({ url: snapshot.url(page), category: spelt });
  });
  forgetCorrections(run);
  return categoryRow(curatedCategories(run), snapshot.url(page), page);
}

// Small changes to a run's own taxonomy. Each starts from the file as it is now, so none undoes another's.

import { WebtrawlError } from '../../../core/errors.js';
import { type Options, text } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { parentPath } from '../../classify/index.js';
import type { Judgement } from '../../community/index.js';
import type { IndexControl } from '../../text-index/index.js';
import type { fillSettings } from '../settings.js';
import { pathKey, placedNodes, type Taxonomy, type TaxonomyNode } from '../taxonomy.js';
import {
  decideDirectoryPage,
  type FilledNode,
  fillNode,
  moveDirectoryDecisions,
  readRunTaxonomy,
  saveRunTaxonomy,
  taxonomyOfCategories,
} from './taxonomy.js';

export const topicSettings = {
  name: text('its name'),
  description: text('a line about it'),
  query: text('the words that find its pages'),
};

export const TOPIC_LISTS = ['exampleHubs', 'exampleAuthorities', 'stopSites'] as const;
export type TopicList = (typeof TOPIC_LISTS)[number];

/** Until a run has a taxonomy of its own, its categories stand in. */
export const currentTaxonomy = (run: StoredRun): Taxonomy => readRunTaxonomy(run) ?? taxonomyOfCategories(run);

function nodeAt(taxonomy: Taxonomy, path: string): TaxonomyNode {
  const placed = placedNodes(taxonomy.topics).find((each) => pathKey(each.path) === pathKey(path));
  if (placed) return placed.node;
  throw new WebtrawlError('not-found', `the taxonomy has no topic ${path}. Choose another, or add it`);
}

const holderAt = (taxonomy: Taxonomy, path: string) => (path === '' ? taxonomy : nodeAt(taxonomy, path));

/** An empty `parent` is the top level. Each of these gives the taxonomy as it was saved. */
export function addTopic(run: StoredRun, parent: string, name: string): Taxonomy {
  const taxonomy = currentTaxonomy(run);
  const holder = holderAt(taxonomy, parent);
  holder.topics = [...(holder.topics ?? []), { name }];
  return saveRunTaxonomy(run, taxonomy);
}

/** Changes only what is given; what is empty is cleared. A renamed topic keeps its verdicts and its category's pages. */
export function editTopic(run: StoredRun, path: string, changes: Options<typeof topicSettings>): Taxonomy {
  const taxonomy = currentTaxonomy(run);
  const node = nodeAt(taxonomy, path);
  const isRenamed = changes.name !== undefined && pathKey(changes.name) !== pathKey(node.name);
  if (isRenamed) tieToCategories(run, taxonomy, node);
  Object.assign(node, changes);
  const saved = saveRunTaxonomy(run, taxonomy);
  if (isRenamed) moveDirectoryDecisions(run, path, [parentPath(path), node.name.trim()].filter(Boolean).join('/'));
  return saved;
}

/** A node gets the pages of the category with its path, so it must name that category before its path changes. */
function tieToCategories(run: StoredRun, taxonomy: Taxonomy, moved: TaxonomyNode): void {
  const categories = new Map(placedNodes(taxonomyOfCategories(run).topics).map(({ path }) => [pathKey(path), path]));
  for (const { node, path, above } of placedNodes(taxonomy.topics)) {
    const category = categories.get(pathKey(path));
    if (category && !node.pages && [node, ...above].includes(moved)) node.category ??= category;
  }
}

/** Puts a page or site on one of a topic's lists, or takes it off. */
export function markTopic(run: StoredRun, path: string, list: TopicList, item: string, marked = true): Taxonomy {
  const taxonomy = currentTaxonomy(run);
  const node = nodeAt(taxonomy, path);
  const others = node[list]?.filter((other) => other !== item) ?? [];
  node[list] = marked ? [...others, item] : others;
  return saveRunTaxonomy(run, taxonomy);
}

export function decideTopicPage(run: StoredRun, path: string, url: string, judgement: Judgement): void {
  nodeAt(currentTaxonomy(run), path);
  decideDirectoryPage(run, path, url, judgement);
}

/** With the topics below it. Their verdicts stay, and count again if the topic comes back. */
export function removeTopic(run: StoredRun, path: string): Taxonomy {
  const taxonomy = currentTaxonomy(run);
  const node = nodeAt(taxonomy, path);
  const holder = holderAt(taxonomy, parentPath(pathKey(path)));
  holder.topics = holder.topics?.filter((other) => other !== node);
  return saveRunTaxonomy(run, taxonomy);
}

/** A topic's pages; with `query`, as they would be if that were its query. Nothing is saved. */
export function tryTopic(
  run: StoredRun,
  path: string,
  { query, ...options }: Options<typeof fillSettings> & { query?: string } = {},
  control: IndexControl = {},
): Promise<FilledNode> {
  const taxonomy = currentTaxonomy(run);
  if (query !== undefined) nodeAt(taxonomy, path).query = query;
  return fillNode(run, taxonomy, path, options, control);
}

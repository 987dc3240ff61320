// Small matrices and graphs for the classifier's kernels, and planted webs for its stage.

import { buildAdjacency, graphOf } from '../../../src/core/csr.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import {
  categoryIn,
  entriesOf,
  newBeliefs,
  setBelief,
  shareIn,
  WIDTH,
} from '../../../src/features/classify/beliefs.js';
import { newRelaxationState } from '../../../src/features/classify/links/state.js';
import { weightedGraphOf } from '../../../src/features/classify/links/weighted-graph.js';
import { listsToRows, SparseBuilder, upTo } from '../../../src/features/classify/sparse.js';
import { classifyStage } from '../../../src/features/classify/stage.js';
import { scramble } from '../../../src/features/rank/vectors.js';
import { withSession } from '../../../src/runtime/session.js';
import { StoredRun } from '../../../src/store/run.js';
import { folderWith, jsonLines, loadFiles } from '../../support/runs.js';

export function sparseOf(matrix) {
  const rows = new SparseBuilder();
  for (const values of matrix) {
    for (const [column, value] of values.entries()) if (value !== 0) rows.push(column, value);
    rows.endRow();
  }
  return rows.finish();
}

export function beliefsOf(rows) {
  const beliefs = newBeliefs(rows.length);
  for (const [page, shares] of rows.entries()) setBelief(beliefs, page, Float64Array.from(shares));
  return beliefs;
}

export function sharesOf(beliefs, page, categories) {
  const shares = new Array(categories).fill(0);
  for (const entry of entriesOf(beliefs, page)) shares[categoryIn(entry)] = shareIn(entry);
  return shares;
}

/** Every page has text and a site of its own. `labels` are pairs of a page and a category. */
export function stateOf({ text, links, labels = [], categories = 2 }) {
  const beliefs = beliefsOf(text);
  const count = beliefs.length / WIDTH;
  const rows = graphOf(
    buildAdjacency(count, (visit) => visit(Uint32Array.from(links.filter(([a, b]) => a !== b).flat()))),
  );
  const pages = Uint32Array.from(labels, ([page]) => page);
  const graph = weightedGraphOf(
    { inRows: rowsInMemory(rows.in), outRows: rowsInMemory(rows.out) },
    Uint32Array.from(upTo(count)),
    new Uint8Array(count).fill(1),
    pages,
  );
  return newRelaxationState(graph, categories, beliefs, {
    pages,
    labels: listsToRows(labels.map(([, category]) => [category])),
  });
}

/**
 * Page records, each with its true `category`. A word is on the page's topic with probability `signal`, and its links
 * go to the category that `linksTo` gives for its own.
 */
export function plant({
  categories = ['ant', 'bee', 'cod'],
  pages = 300,
  signal = 0.1,
  linksTo = (c) => c,
  seed = 1,
  host = 'site',
}) {
  let state = scramble(seed);
  const below = (limit) => scramble(state++) % limit;
  const count = categories.length;
  const urlOf = (page) => `http://${host}${scramble(page).toString(36)}.org/`;
  return upTo(pages).map((page) => {
    const c = page % count;
    const word = () => (below(1000) < 1000 * signal ? `topic${c}word${below(4)}` : `common${below(60)}`);
    const link = () => urlOf(count * below(Math.floor(pages / count)) + (linksTo(c) % count));
    return { url: urlOf(page), text: upTo(10).map(word).join(' '), links: upTo(3).map(link), category: categories[c] };
  });
}

export const labelFile = (pages) =>
  `${folderWith({ 'labels.tsv': `url\tcategory\n${pages.map(({ url, category }) => `${url}\t${category}\n`).join('')}` })}/labels.tsv`;

export const loadPlanted = async (pages) =>
  (await loadFiles({ 'pages.jsonl': jsonLines(pages.map(({ category: _, ...record }) => record)) })).folder;

export async function classifyRun(folder, options, control = { threads: 1 }) {
  const { summary, reused } = await withSession(folder, control, async (session) => ({
    summary: await session.stage(classifyStage, options),
    reused: session.reused.length > 0,
  }));
  return { summary, reused, folder, run: new StoredRun(folder) };
}

/** Learns from the first `learned` pages, and tests on the rest. */
export const classifyPlanted = async (pages, learned, options = {}) =>
  classifyRun(await loadPlanted(pages), {
    labels: labelFile(pages.slice(0, learned)),
    test: labelFile(pages.slice(learned)),
    ...options,
  });

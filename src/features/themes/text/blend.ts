// Brings text into the graph that is clustered. Links are weighted by the similarity of their ends, and edges are added
// between nodes of similar text. Those take the share trust^1.5 of all weight, where trust is the mean over the pages
// of terms / (terms + 16): about 0.7 on a wiki, and 0.15 where there are only titles.
import { NONE } from '../../../core/arrays.js';
import type { Workers } from '../../../runtime/workers.js';
import { Snapshot } from '../../load/index.js';
import { Pruned } from '../../prune/index.js';
import { type Edges, graphOfEdges, sumOf, type WeightedGraph } from '../graph/weighted-graph.js';
import { identity, nodesByLabel } from '../labels.js';
import { rangesOf, uniformOf } from '../sweep.js';
import { compareTexts, readTexts } from '../tasks.js';
import { textOf } from './page-text.js';
import { NEAREST, postingsOf, trustOf } from './similarity.js';
import { concatVectors, NODE_TERMS } from './vectors.js';
import { vocabularyOf } from './vocabulary.js';

/** These bound time and memory on any snapshot: the pages read, and the terms and edges kept for all nodes. */
const MOST = { pages: 2 ** 18, vocabularyPages: 2 ** 13, terms: 2 ** 22, edges: 2 ** 20 };
const TRUST_POWER = 1.5;
const PAGES_A_TASK = 4096;

export async function blendText(
  workers: Workers,
  links: WeightedGraph,
  nodeOf: Uint32Array,
  sizes: Float64Array,
): Promise<WeightedGraph> {
  const snapshot = workers.run.view(Snapshot);
  const nodes = sizes.length;
  workers.progress('choosing terms');
  const read = pagesToRead(nodeOf, sizes);
  const rate = MOST.vocabularyPages / read.targets.length;
  const sampled = read.targets.filter((page) => uniformOf(page, 1) <= rate).sort();
  const vocabulary = vocabularyOf(
    (function* () {
      for (const page of sampled) yield textOf(snapshot, page, false);
    })(),
  );
  if (!vocabulary.idf.some((idf) => idf > 0)) return links;

  const readNodes = Math.min(nodes, read.targets.length);
  const mostTerms = Math.min(NODE_TERMS, Math.floor(MOST.terms / readNodes));
  const ranges = rangesOf(nodes, (node) => read.offsets[node], PAGES_A_TASK);
  const small = ranges.length < 3;
  const texts = workers.share('theme-texts', { ...read, ...vocabulary });
  const vectors = concatVectors(
    await workers.map(
      readTexts,
      ranges.map((range) => ({ ...range, texts, mostTerms })),
      { step: 'reading text', small },
    ),
  );
  workers.unshare(texts);

  const shared = {
    vectors: workers.share('theme-vectors', vectors),
    postings: workers.share('theme-postings', postingsOf(vectors, vocabulary.hashes.length)),
    graph: workers.share('theme-links', { ...links, volume: undefined, siteOf: sitesOfNodes(workers, read) }),
  };
  const nearest = Math.min(NEAREST, Math.floor(MOST.edges / readNodes));
  const inputs = ranges.map((range) => ({ ...range, ...shared, nearest }));
  const found = await workers.map(compareTexts, inputs, { step: 'comparing text', small });
  for (const handle of Object.values(shared)) workers.unshare(handle);

  const trust = sumOf(sizes.map((size, node) => size * trustOf(vectors, node))) / sumOf(sizes);
  const share = trust ** TRUST_POWER;
  const total = sumOf(links.volume) / 2 || 1;
  return graphOfEdges(nodes, [
    ...scaleTo(
      found.map(({ linked }) => linked),
      (1 - share) * total,
    ),
    ...scaleTo(
      found.map(({ similar }) => similar),
      share * total,
    ),
  ]);
}

/** A row for each node: its pages, or a sample of them if there are too many in all. */
function pagesToRead(nodeOf: Uint32Array, sizes: Float64Array) {
  const rate = MOST.pages / sumOf(sizes);
  return nodesByLabel(
    nodeOf.map((node, page) => (uniformOf(page, 0) <= rate ? node : NONE)),
    sizes.length,
  );
}

/** The site of all a node's pages; or a number of its own, if they are on several or sites do not count. */
function sitesOfNodes({ run }: Workers, { offsets, targets }: ReturnType<typeof pagesToRead>): Uint32Array {
  const { siteOf } = run.view(Pruned);
  const own = identity(offsets.length - 1);
  if (!siteOf) return own;
  return own.map((node) => {
    const pages = targets.subarray(offsets[node], offsets[node + 1]);
    const isOneSite = pages.length > 0 && pages.every((page) => siteOf[page] === siteOf[pages[0]]);
    return isOneSite ? own.length + siteOf[pages[0]] : node;
  });
}

function scaleTo(lists: Edges[], total: number): Edges[] {
  const factor = total / sumOf(lists.map(({ weights }) => sumOf(weights)));
  for (const { weights } of lists) for (let k = 0; k < weights.length; k++) weights[k] *= factor;
  return lists;
}

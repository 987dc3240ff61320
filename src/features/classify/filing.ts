// Turns beliefs into answers: a node of the category tree for each page, how sure that is, and any further categories.
import { NONE, Uint32List } from '../../core/arrays.js';
import { type Adjacency, row } from '../../core/csr.js';
import { type Beliefs, categoryIn, entriesOf, isEmpty, shareIn } from './beliefs.js';
import type { Calibration } from './calibration.js';
import type { Labelled } from './links/state.js';
import type { Model } from './model.js';
import type { ByText } from './text/scorer.js';
import { CategoryTree, isWithin } from './tree.js';

export interface Filing {
  /** The categories and their ancestors, parents first. */
  readonly nodes: string[];
  /** Each page's node, or NONE. */
  readonly nodeOf: Uint32Array;
  /** 1 for a labelled page, and less for any other. */
  readonly confidence: Float32Array;
  /** Each page's further nodes. */
  readonly also: Adjacency;
  /** Over the model's categories. */
  readonly beliefs: Beliefs;
}

/** By default a page goes as deep as it is more likely right than wrong. */
const SURE_ENOUGH = 0.5;
/** A page that is in two categories has about half of each, and one that is in three a third. */
const FURTHER_SHARE = 0.3;

export interface Predictions {
  readonly beliefs: Beliefs;
  readonly calibration: ByText<Calibration>;
  readonly hasText: Uint8Array;
}

/** Pages under `minConfidence` even at the top of the tree get no node. */
export function filePages(model: Model, scored: Predictions, labelled: Labelled, minConfidence?: number): Filing {
  const { beliefs, calibration, hasText } = scored;
  const tree = new CategoryTree(model.categories);
  const pages = hasText.length;
  const nodeOf = new Uint32Array(pages).fill(NONE);
  const confidence = new Float32Array(pages);
  const offsets = new Uint32Array(pages + 1);
  const further = new Uint32List();
  const addFurther = (page: number, categories: Iterable<number>) => {
    for (const category of categories) {
      const [one, other] = [tree.nodes[nodeOf[page]], model.categories[category]];
      if (!isWithin(one, other) && !isWithin(other, one)) further.push(tree.nodeOf[category]);
    }
  };
  for (let page = 0, next = 0; page < pages; page++) {
    if (labelled.pages[next] === page) {
      const labels = row(labelled.labels, next++);
      // Of a label and its ancestor, the deeper says more.
      const deepest = labels.reduce((best, c) => (isWithin(model.categories[c], model.categories[best]) ? c : best));
      nodeOf[page] = tree.nodeOf[deepest];
      confidence[page] = 1;
      addFurther(page, labels);
    } else if (!isEmpty(beliefs, page)) {
      const node = tree.file(beliefs, page, calibration[hasText[page]], minConfidence ?? SURE_ENOUGH);
      confidence[page] = tree.confidence;
      if (tree.confidence >= (minConfidence ?? 0)) nodeOf[page] = node;
      if (model.several && nodeOf[page] !== NONE) addFurther(page, likelyCategories(beliefs, page, minConfidence));
    }
    offsets[page + 1] = further.length;
  }
  return { nodes: tree.nodes, nodeOf, confidence, also: { offsets, targets: further.view() }, beliefs };
}

const likelyCategories = (beliefs: Beliefs, page: number, minConfidence = 0): number[] =>
  entriesOf(beliefs, page)
    .filter((entry) => shareIn(entry) >= Math.max(FURTHER_SHARE, minConfidence / 2))
    .map(categoryIn);

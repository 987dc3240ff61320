// The features of a page's neighbourhood, for the logistic model of logit.ts. Each channel is a mean of the
// beliefs in one kind of neighbour. Saved models hold weights for this layout, so a change needs a new model format.

import { type Beliefs, CategorySums, categoryIn, shareIn, shareOfRest, WIDTH } from '../beliefs.js';
import { type Evidence, featureColumn, type LogitShape, type Prior } from '../logit.js';
import { SparseBuilder } from '../sparse.js';
import type { RowCursor } from './row-cursor.js';
import { addSpread } from './spread.js';
import type { Means, RelaxationState } from './state.js';
import { ENOUGH_NEIGHBOURS, eachAdjacentPage } from './weighted-graph.js';

/**
 * Links from and to other sites; the same within the site; pages cited together with it; pages that cite what it
 * cites; the pages beside it on its site; and labels spread over many links.
 */
export const Channel = {
  in: 0,
  out: 1,
  inSite: 2,
  outSite: 3,
  cocited: 4,
  coupled: 5,
  adjacent: 6,
  spread: 7,
} as const;
const CHANNELS = Object.keys(Channel).length;
const FEATURES_PER_CHANNEL = 2;
/** A smaller share of a channel is left out, to save time. */
const LEAST_SHARE = 0.02;
/** A channel's second category feature is the logarithm of a share, which levels off under this. */
const LOG_FLOOR = 0.05;

export const linkShape = (groupOf: Uint16Array): LogitShape => {
  const groups = groupOf.reduce((most, group) => Math.max(most, group + 1), 1);
  return {
    categoryFeatures: 1 + CHANNELS * FEATURES_PER_CHANNEL,
    pageFeatures: (1 + CHANNELS) * (groups + 1),
    groups,
    groupOf,
  };
};

/** Before any label is seen: the text is mostly right, and like links to like. */
const EXPECTED = { text: 0.7, link: 0.3, spread: 1 };
const PRECISION = { categoryFeatures: 4, biases: 4 };

export function linkPrior(groupPrecision: number): Prior {
  const categoryFeatures = [EXPECTED.text, ...new Array<number>(CHANNELS * FEATURES_PER_CHANNEL).fill(0)];
  for (const channel of [Channel.in, Channel.out, Channel.inSite, Channel.outSite])
    categoryFeatures[1 + channel * FEATURES_PER_CHANNEL] = EXPECTED.link;
  categoryFeatures[2 + Channel.spread * FEATURES_PER_CHANNEL] = EXPECTED.spread;
  return { categoryFeatures, precision: { ...PRECISION, pageFeatures: groupPrecision } };
}

/** Sets `into` to the mean belief over each page's row. */
export function summarise(
  { graph, beliefs, categories }: RelaxationState,
  rows: RowCursor,
  into: Means,
  from: number,
  to: number,
) {
  const sums = new CategorySums(categories);
  for (let page = from; page < to; page++) {
    if (graph.pageWeight[page] === 0) continue;
    for (let k = rows.seek(page), { targets, end } = rows; k < end; k++) {
      sums.addRow(beliefs, targets[k], graph.pageWeight[targets[k]]);
    }
    into.weight[page] = sums.weight;
    sums.moveTo(into.beliefs, page);
  }
}

export class EvidenceBuilder implements Evidence {
  readonly categoryFeatures = new SparseBuilder();
  readonly pageFeatures = new SparseBuilder();
  private readonly shape: LogitShape;
  private readonly sums: CategorySums;
  private readonly onSite: CategorySums;
  private readonly byGroup: CategorySums;

  constructor(shape: LogitShape) {
    this.shape = shape;
    this.sums = new CategorySums(shape.groupOf.length);
    this.onSite = new CategorySums(shape.groupOf.length);
    this.byGroup = new CategorySums(shape.groups);
  }

  /** Adds a row for a page, whose own words say `text`. The state's means must be current. */
  add(state: RelaxationState, page: number, text = state.text): void {
    const { graph, beliefs } = state;
    const { sums } = this;
    this.addText(text, page);
    this.addLinks(state, graph.in, page, Channel.in, Channel.inSite);
    this.addLinks(state, graph.out, page, Channel.out, Channel.outSite);
    this.addSiblings(state, graph.in, state.targets, page, Channel.cocited);
    this.addSiblings(state, graph.out, state.sources, page, Channel.coupled);
    eachAdjacentPage(graph, page, (other) => sums.addRow(beliefs, other, 1));
    this.addChannel(Channel.adjacent, sums);
    addSpread(sums, state, page, 1);
    this.addChannel(Channel.spread, sums);
    this.endRow();
  }

  endRow(): void {
    this.categoryFeatures.endRow();
    this.pageFeatures.endRow();
  }

  clear(): void {
    this.categoryFeatures.clear();
    this.pageFeatures.clear();
  }

  /** Adds the mean in `sums` to the open row, and clears it. */
  addChannel(channel: number, sums: CategorySums): void {
    const { categoryFeatures, shape } = this;
    if (sums.rows > 0 && sums.weight > 0) {
      const strength = Math.log2(1 + Math.min(sums.rows, ENOUGH_NEIGHBOURS));
      const feature = 1 + channel * FEATURES_PER_CHANNEL;
      for (let k = 0; k < sums.size; k++) {
        const category = sums.met[k];
        const share = sums.sums[category] / sums.weight;
        if (share < LEAST_SHARE) continue;
        categoryFeatures.push(featureColumn(feature, category), share * strength);
        categoryFeatures.push(featureColumn(feature + 1, category), Math.log(1 + share / LOG_FLOOR));
        this.byGroup.add(shape.groupOf[category], share);
      }
      this.addPageFeatures(1 + channel, strength / 4);
    }
    sums.clear();
  }

  private addText(text: Beliefs, place: number): void {
    const { groupOf } = this.shape;
    const rest = shareOfRest(text, place, groupOf.length);
    for (let at = place * WIDTH; at < (place + 1) * WIDTH; at++) {
      const share = shareIn(text[at]);
      if (share > rest) this.categoryFeatures.push(featureColumn(0, categoryIn(text[at])), Math.log(share / rest));
      if (share >= LEAST_SHARE) this.byGroup.add(groupOf[categoryIn(text[at])], share);
    }
    this.addPageFeatures(0, 0);
  }

  private addPageFeatures(block: number, strength: number): void {
    const { byGroup, pageFeatures } = this;
    const first = block * (this.shape.groups + 1);
    if (strength > 0) pageFeatures.push(first, strength);
    for (let k = 0; k < byGroup.size; k++) pageFeatures.push(first + 1 + byGroup.met[k], byGroup.sums[byGroup.met[k]]);
    byGroup.clear();
  }

  private addLinks(
    { graph, beliefs }: RelaxationState,
    rows: RowCursor,
    page: number,
    across: number,
    within: number,
  ): void {
    for (let k = rows.seek(page), { targets, end } = rows; k < end; k++) {
      const other = targets[k];
      (graph.siteOf[other] === graph.siteOf[page] ? this.onSite : this.sums).addRow(
        beliefs,
        other,
        graph.pageWeight[other],
      );
    }
    this.addChannel(across, this.sums);
    this.addChannel(within, this.onSite);
  }

  /** Pages two links away come from the means of those between, with the page's own part taken out. */
  private addSiblings(
    { graph, beliefs }: RelaxationState,
    rows: RowCursor,
    means: Means,
    page: number,
    channel: number,
  ): void {
    const own = beliefs[page * WIDTH] === 0 ? 0 : graph.pageWeight[page];
    let selfWeight = 0;
    for (let k = rows.seek(page), { targets, end } = rows; k < end; k++) {
      const between = targets[k];
      const others = means.weight[between] - own;
      if (others <= own / 100) continue;
      this.sums.addRow(means.beliefs, between, (graph.pageWeight[between] * means.weight[between]) / others);
      selfWeight += (graph.pageWeight[between] * own) / others;
    }
    this.sums.addRow(beliefs, page, -selfWeight);
    this.addChannel(channel, this.sums);
  }
}

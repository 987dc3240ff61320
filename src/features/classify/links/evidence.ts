// What a page's surroundings say of it, as the votes and traits of a logistic model. Each channel is a mean of the
// beliefs in one kind of neighbour. Saved models hold weights for this layout, so a change needs a new model format.
import type { Adjacency } from '../../../core/csr.js';
import { type Beliefs, categoryIn, shareIn, shareOfRest, Tally, WIDTH } from '../beliefs.js';
import { type Evidence, type LogitShape, type Prior, voteFor } from '../logit.js';
import { SparseBuilder } from '../sparse.js';
import type { Field, Means } from './field.js';
import { addSpread } from './spread.js';
import { ENOUGH_NEIGHBOURS, eachMate } from './web.js';

/**
 * Links from and to other sites; the same within the site; pages cited together with it; pages that cite what it
 * cites; the pages beside it on its site; and labels spread over many links.
 */
export const Channel = { in: 0, out: 1, inSite: 2, outSite: 3, cocited: 4, coupled: 5, mates: 6, spread: 7 } as const;
const CHANNELS = Object.keys(Channel).length;
const VOTES_A_CHANNEL = 2;
/** A smaller share of a channel is left out, to save time. */
const LEAST_SHARE = 0.02;
/** A channel's second vote is the logarithm of a share, which levels off under this. */
const LOG_FLOOR = 0.05;

export const linkShape = (groupOf: Uint16Array): LogitShape => {
  const groups = groupOf.reduce((most, group) => Math.max(most, group + 1), 1);
  return { votes: 1 + CHANNELS * VOTES_A_CHANNEL, traits: (1 + CHANNELS) * (groups + 1), groups, groupOf };
};

/** Before any label is seen: the text is mostly right, and like links to like. */
const EXPECTED = { text: 0.7, link: 0.3, spread: 1 };
const PRECISION = { votes: 4, biases: 4 };

export function linkPrior(traitPrecision: number): Prior {
  const votes = [EXPECTED.text, ...new Array<number>(CHANNELS * VOTES_A_CHANNEL).fill(0)];
  for (const channel of [Channel.in, Channel.out, Channel.inSite, Channel.outSite])
    votes[1 + channel * VOTES_A_CHANNEL] = EXPECTED.link;
  votes[2 + Channel.spread * VOTES_A_CHANNEL] = EXPECTED.spread;
  return { votes, precision: { ...PRECISION, traits: traitPrecision } };
}

/** Sets `into` to the mean belief over each page's row. */
export function summarise({ web, beliefs, categories }: Field, rows: Adjacency, into: Means, from: number, to: number) {
  const tally = new Tally(categories);
  for (let page = from; page < to; page++) {
    if (web.voice[page] === 0) continue;
    for (let k = rows.offsets[page]; k < rows.offsets[page + 1]; k++) {
      tally.addRow(beliefs, rows.targets[k], web.voice[rows.targets[k]]);
    }
    into.weight[page] = tally.weight;
    tally.moveTo(into.beliefs, page);
  }
}

export class EvidenceBuilder implements Evidence {
  readonly votes = new SparseBuilder();
  readonly traits = new SparseBuilder();
  private readonly shape: LogitShape;
  private readonly tally: Tally;
  private readonly onSite: Tally;
  private readonly byGroup: Tally;

  constructor(shape: LogitShape) {
    this.shape = shape;
    this.tally = new Tally(shape.groupOf.length);
    this.onSite = new Tally(shape.groupOf.length);
    this.byGroup = new Tally(shape.groups);
  }

  /** Adds a row for a page, whose own words say `text`. The field's means must be current. */
  add(field: Field, page: number, text = field.text): void {
    const { web, beliefs } = field;
    const { tally } = this;
    this.addText(text, page);
    this.addLinks(field, web.graph.in, page, Channel.in, Channel.inSite);
    this.addLinks(field, web.graph.out, page, Channel.out, Channel.outSite);
    this.addSiblings(field, web.graph.in, field.targets, page, Channel.cocited);
    this.addSiblings(field, web.graph.out, field.sources, page, Channel.coupled);
    eachMate(web, page, (mate) => tally.addRow(beliefs, mate, 1));
    this.addChannel(Channel.mates, tally);
    addSpread(tally, field, page, 1);
    this.addChannel(Channel.spread, tally);
    this.endRow();
  }

  endRow(): void {
    this.votes.endRow();
    this.traits.endRow();
  }

  clear(): void {
    this.votes.clear();
    this.traits.clear();
  }

  /** Adds the mean in `tally` to the open row, and clears the tally. */
  addChannel(channel: number, tally: Tally): void {
    const { votes, shape } = this;
    if (tally.rows > 0 && tally.weight > 0) {
      const strength = Math.log2(1 + Math.min(tally.rows, ENOUGH_NEIGHBOURS));
      const vote = 1 + channel * VOTES_A_CHANNEL;
      for (let k = 0; k < tally.size; k++) {
        const category = tally.met[k];
        const share = tally.sums[category] / tally.weight;
        if (share < LEAST_SHARE) continue;
        votes.push(voteFor(vote, category), share * strength);
        votes.push(voteFor(vote + 1, category), Math.log(1 + share / LOG_FLOOR));
        this.byGroup.add(shape.groupOf[category], share);
      }
      this.addTraits(1 + channel, strength / 4);
    }
    tally.clear();
  }

  private addText(text: Beliefs, place: number): void {
    const { groupOf } = this.shape;
    const rest = shareOfRest(text, place, groupOf.length);
    for (let at = place * WIDTH; at < (place + 1) * WIDTH; at++) {
      const share = shareIn(text[at]);
      if (share > rest) this.votes.push(voteFor(0, categoryIn(text[at])), Math.log(share / rest));
      if (share >= LEAST_SHARE) this.byGroup.add(groupOf[categoryIn(text[at])], share);
    }
    this.addTraits(0, 0);
  }

  private addTraits(block: number, strength: number): void {
    const { byGroup, traits } = this;
    const first = block * (this.shape.groups + 1);
    if (strength > 0) traits.push(first, strength);
    for (let k = 0; k < byGroup.size; k++) traits.push(first + 1 + byGroup.met[k], byGroup.sums[byGroup.met[k]]);
    byGroup.clear();
  }

  private addLinks({ web, beliefs }: Field, rows: Adjacency, page: number, across: number, within: number): void {
    for (let k = rows.offsets[page]; k < rows.offsets[page + 1]; k++) {
      const other = rows.targets[k];
      (web.siteOf[other] === web.siteOf[page] ? this.onSite : this.tally).addRow(beliefs, other, web.voice[other]);
    }
    this.addChannel(across, this.tally);
    this.addChannel(within, this.onSite);
  }

  /** Pages two links away come from the means of those between, with the page's own part taken out. */
  private addSiblings({ web, beliefs }: Field, rows: Adjacency, means: Means, page: number, channel: number): void {
    const own = beliefs[page * WIDTH] === 0 ? 0 : web.voice[page];
    let echo = 0;
    for (let k = rows.offsets[page]; k < rows.offsets[page + 1]; k++) {
      const between = rows.targets[k];
      const others = means.weight[between] - own;
      if (others <= own / 100) continue;
      this.tally.addRow(means.beliefs, between, (web.voice[between] * means.weight[between]) / others);
      echo += (web.voice[between] * own) / others;
    }
    this.tally.addRow(beliefs, page, -echo);
    this.addChannel(channel, this.tally);
  }
}

// Why a page got its category: how much each word and each neighbour adds to the score of some categories, the `own`
// ones, over the mean of the others'. For words this is exact, as the text model is linear. For neighbours it is the
// last round's weights applied to the final beliefs, and a channel's effect is shared out by what each one put in.
import { type Beliefs, CategorySums, categoryIn, entriesOf, shareIn } from './beliefs.js';
import { Channel, EvidenceBuilder, linkShape } from './links/evidence.js';
import { type LinkStatistics, likelihood } from './links/markov.js';
import type { LinkModel } from './links/relax.js';
import { Logit } from './logit.js';
import { PARTS, type PartName, partOf } from './text/bag.js';
import type { TextScorer, TextWeights } from './text/scorer.js';

export interface WordEffect {
  word: string;
  part: PartName;
  /** In log-odds; negative if it speaks against. */
  weight: number;
}

export interface Neighbour {
  readonly channel: keyof typeof Channel;
  /** One row. */
  readonly belief: Beliefs;
  readonly pageWeight: number;
}

/** The mean score of the `own` categories, less that of the others. */
function margin(own: readonly boolean[], scoreOf: (category: number) => number): number {
  const count = own.filter(Boolean).length;
  return own.reduce((sum, isOwn, c) => sum + scoreOf(c) / (isOwn ? count : count - own.length), 0);
}

/** For the page that `scorer` has read with `spellings` on; `keys` are the vocabulary's. */
export function wordEffects(
  { bag, vector }: TextScorer,
  keys: Uint32Array,
  text: TextWeights,
  own: readonly boolean[],
): WordEffect[] {
  const weights = text[Number(bag.hasText)];
  const effects = new Map<string, WordEffect>();
  for (let k = 1; k < vector.size; k++) {
    const key = keys[vector.columns[k]];
    const word = bag.spellings?.get(key) ?? '';
    const part = PARTS[partOf(key)] === 'opening' ? 'text' : PARTS[partOf(key)];
    const effect = effects.get(`${part} ${word}`) ?? { word, part, weight: 0 };
    effect.weight += vector.values[k] * margin(own, (c) => weights[vector.columns[k] * own.length + c]);
    effects.set(`${part} ${word}`, effect);
  }
  return [...effects.values()];
}

/** Each neighbour's effect, in log-odds. */
export function neighbourEffects(
  model: LinkModel,
  hasText: boolean,
  neighbours: Neighbour[],
  own: readonly boolean[],
): number[] {
  if ('statistics' in model) return neighbours.map((neighbour) => markovEffect(model.statistics, neighbour, own));
  const weights = model.rounds[model.rounds.length - 1][Number(hasText)];
  if (weights.length === 0) return neighbours.map(() => 0);
  const shape = linkShape(model.groupOf);
  const [evidence, logit, sums] = [new EvidenceBuilder(shape), new Logit(shape), new CategorySums(own.length)];
  const scoreWith = (channel: number, belief: Beliefs | undefined, rows: number) => {
    for (const entry of belief ? entriesOf(belief, 0) : []) sums.add(categoryIn(entry), shareIn(entry));
    Object.assign(sums, { weight: 1, rows });
    evidence.clear();
    evidence.addChannel(channel, sums);
    evidence.endRow();
    const scores = logit.score(weights, evidence, 0);
    return margin(own, (c) => scores[c]);
  };
  const effectIn = (channel: number, { belief, pageWeight }: Neighbour, all: Neighbour[]) =>
    ((scoreWith(channel, belief, all.length) - scoreWith(channel, undefined, all.length)) * pageWeight) /
    all.reduce((sum, other) => sum + other.pageWeight, 0);
  const isLinked = ({ channel }: Neighbour) => Channel[channel] <= Channel.outSite;
  const linked = neighbours.filter(isLinked);
  return neighbours.map((neighbour) => {
    const peers = neighbours.filter(({ channel }) => channel === neighbour.channel);
    // What is spread over many links reaches the page through its own.
    return (
      effectIn(Channel[neighbour.channel], neighbour, peers) +
      (isLinked(neighbour) ? effectIn(Channel.spread, neighbour, linked) : 0)
    );
  });
}

function markovEffect(
  { ofSources, ofTargets }: LinkStatistics,
  { channel, belief }: Neighbour,
  own: readonly boolean[],
): number {
  if (Channel[channel] > Channel.outSite) return 0;
  const table = channel === 'in' || channel === 'inSite' ? ofSources : ofTargets;
  return margin(own, (c) => Math.log(likelihood(table, own.length, belief, 0, c)));
}

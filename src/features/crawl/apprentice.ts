// Learns, as a crawl goes, which links lead to wanted pages: the apprentice of Chakrabarti, Punera and Subramanyam
// (2002). Without it a crawl trusts every link of a wanted page, and spends its budget on notes and comments.
//
// It departs from their naive Bayes over the words around a link. This is logistic regression on a link's three
// ratings and on its features: the words of its anchor and URL, its folder, and the page that it is on. Each fit starts
// from weights that trust the ratings alone, and makes a fixed number of passes of gradient descent.
import { hashOfTerm, termsOf, urlWords } from '../../text/tokens.js';

export interface Evidence {
  /** The best that any link to it says, from 0 to 1: by its own words, by the page it is on, and by that as a hub. */
  guess: number;
  inherited: number;
  hub: number;
  features: readonly number[];
}

interface TrainingExample {
  readonly evidence: Evidence;
  /** The value that the page turned out to have, from 0 to 1. */
  readonly value: number;
}

export const NO_EVIDENCE: Evidence = { guess: 0, inherited: 0, hub: 0, features: [] };

/** Features are hashed into this many weights. */
const SLOTS = 1 << 18;
/** A link's own words say the most, since even a page on the topic links mostly to pages that are not. */
const FIRST_WEIGHTS = { bias: -2, guess: 2, inherited: 1, hub: 1 };
const PASSES = 3;
const RATE = 0.2;
const MAX_WORDS = 12;
const MAX_EXAMPLES = 20_000;

/** All digits are alike, so that cs301 teaches about cs415. */
export function linkFeatures({ host, pathname, search }: URL, anchor: string, source: string): number[] {
  const folder = pathname.slice(0, pathname.lastIndexOf('/', pathname.length - 2) + 1);
  const words = (kind: string, terms: string[]) =>
    terms.slice(-MAX_WORDS).map((term) => `${kind} ${term.replace(/\d/g, '0')}`);
  const features = new Set([
    `source ${source}`,
    `host ${host}`,
    `folder ${host}${folder}`,
    `depth ${host} ${folder.split('/').length}`,
    ...words('anchor', termsOf(anchor)),
    ...words('folder', urlWords(folder)),
    ...words('name', urlWords(pathname.slice(folder.length) + search)),
  ]);
  return [...features].map((feature) => hashOfTerm(feature) & (SLOTS - 1));
}

export class Apprentice {
  private ratings = { ...FIRST_WEIGHTS };
  private readonly weights = new Float32Array(SLOTS);

  /** What the features add to the log of the odds. */
  weigh(features: readonly number[]): number {
    let sum = 0;
    for (const feature of features) sum += this.weights[feature];
    return sum;
  }

  /** The worth to be expected of the page, from 0 to 1. */
  expect({ guess, inherited, hub, features }: Evidence): number {
    const { ratings } = this;
    const sum = ratings.bias + ratings.guess * guess + ratings.inherited * inherited + ratings.hub * hub;
    return 1 / (1 + Math.exp(-sum - this.weigh(features)));
  }

  /** Forgets what it knew. The examples are in the order of the crawl. */
  learn(examples: readonly TrainingExample[]): void {
    this.ratings = { ...FIRST_WEIGHTS };
    const { ratings, weights } = this;
    weights.fill(0);
    for (let pass = 0; pass < PASSES; pass++) {
      for (const { evidence, value } of examples.slice(-MAX_EXAMPLES)) {
        const step = RATE * (value - this.expect(evidence));
        ratings.bias += step;
        for (const name of ['guess', 'inherited', 'hub'] as const) ratings[name] += step * evidence[name];
        for (const feature of evidence.features) weights[feature] += step;
      }
    }
  }
}

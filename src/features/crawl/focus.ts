// What a crawl is looking for: a model's category, some words, or pages like the seeds.

import { WebtrawlError } from '../../core/errors.js';
import type { HtmlPage } from '../../formats/html/parse.js';
import type { Seed } from '../../formats/seeds.js';
import { phraseOf } from '../../text/postings.js';
import { parseQuery } from '../../text/query.js';
import { urlWords } from '../../text/tokens.js';
import { isWithin, PageClassifier, readModel, withAncestors } from '../classify/index.js';
import { centroid, cosine, countWords, pathKey, Rarity, type WordVector } from '../directory/index.js';
import type { CrawlSettings } from './settings.js';

export interface Judgement {
  /** From 0 to 1. A page with a half or more is on the topic. */
  readonly relevance: number;
  readonly category?: string;
}

export interface Focus {
  readonly description: string;
  /** `seed` is given if the page is a seed, or a seed redirects to it. */
  judge(url: string, page: HtmlPage, seed: Seed | undefined): Judgement;
  /** The relevance to be expected of a page that is not fetched yet. */
  guess(url: string, anchor: string): number;
}

export const ON_TOPIC = 0.5;
/** Enough to tell a page's topic, and a bound on the time that it takes. */
const TEXT_LENGTH = 20_000;

/** Tells whether a category is one of the wanted ones, or below one. */
function wantedAmong(
  known: readonly string[],
  wanted: readonly string[],
  owner: string,
): (category: string) => boolean {
  const nodes = withAncestors(known);
  const unknown = wanted.find((name) => !nodes.some((node) => pathKey(node) === pathKey(name)));
  if (unknown !== undefined || wanted.length === 0) {
    const cause =
      unknown === undefined ? `say which category of ${owner} is wanted` : `${unknown} is no category of ${owner}`;
    const some = nodes.toSorted((a, b) => a.split('/').length - b.split('/').length).slice(0, 20);
    throw new WebtrawlError('usage', `${cause}. Give --category with one of: ${some.join(', ')}`);
  }
  return (category) => wanted.some((name) => isWithin(pathKey(category), pathKey(name)));
}

function modelFocus(file: string, wanted: string[]): Focus {
  const classifier = new PageClassifier(readModel(file));
  const { categories } = classifier;
  const isWanted = categories.map(wantedAmong(categories, wanted, file));
  const share = (probabilities: Float64Array) =>
    probabilities.reduce((sum, probability, k) => (isWanted[k] ? sum + probability : sum), 0);
  return {
    description: `in ${wanted.join(' or ')}, by the model`,
    judge(url, { title, text }) {
      const probabilities = classifier.probabilities({ url, title, text });
      return {
        relevance: share(probabilities),
        category: categories[probabilities.indexOf(Math.max(...probabilities))],
      };
    },
    guess: (url, anchor) => share(classifier.probabilities({ url, anchors: [anchor] })),
  };
}

/** A word in a title or an anchor counts as this many in the text. */
const HEADLINE = 3;

/** Each clause of the query gives up to 1 as it recurs. Relevance is halfway between their best and their mean. */
function wordFocus(topic: string): Focus {
  const spelt = (phrase: ReturnType<typeof phraseOf>) => ` ${phrase.map(({ term }) => term).join('  ')} `;
  const clauses = parseQuery(topic).map(({ phrase, need }) => ({ need, words: spelt(phrase) }));
  const sought = clauses.filter(({ need }) => need !== 'not');
  if (sought.length === 0) throw new WebtrawlError('usage', `--topic ${topic} has no word to look for. Give one`);
  const relevanceOf = (headline: string, text: string) => {
    const [inHeadline, inText] = [spelt(phraseOf(headline)), spelt(phraseOf(text.slice(0, TEXT_LENGTH)))];
    const times = (words: string) => HEADLINE * (inHeadline.split(words).length - 1) + inText.split(words).length - 1;
    if (clauses.some(({ need, words }) => need !== 'may' && times(words) > 0 === (need === 'not'))) return 0;
    const shares = sought.map(({ words }) => 1 - 1 / (1 + times(words)));
    return (Math.max(...shares) + shares.reduce((sum, share) => sum + share) / shares.length) / 2;
  };
  return {
    description: `about ${topic}`,
    judge: (_url, { title, text }) => ({ relevance: relevanceOf(title, text) }),
    guess: (url, anchor) => relevanceOf(`${anchor} ${urlWords(url).join(' ')}`, ''),
  };
}

/** The cosine that pages on different topics seldom pass. */
const UNRELATED = 0.12;
const MAX_EXAMPLES = 500;
/** How rare a word is has settled by then. */
const RARITY_PAGES = 2000;

/** Rocchio's classifier: a page is relevant if it is nearer the wanted seeds than the others, and near at all. */
function seedFocus(seeds: readonly Seed[], wanted: string[]): Focus {
  const labels = [...new Set(seeds.flatMap(({ category }) => category ?? []))];
  if (wanted.length > 0 && labels.length === 0)
    throw new WebtrawlError('usage', '--category needs a --model, or seeds with a column of categories. Give one');
  const isWanted = wanted.length > 0 || labels.length > 1 ? wantedAmong(labels, wanted, 'the seeds') : () => true;
  const rarity = new Rarity();
  const examples = { wanted: [] as WordVector[], others: [] as WordVector[] };
  let centroids: WordVector[] = [new Map(), new Map()];
  let nextRenewal = 0;
  let unlearned = 0;
  const relevanceOf = (words: WordVector) => {
    const vector = rarity.weigh(words);
    const [near, far] = centroids.map((center) => cosine(vector, center));
    return near ** 2 / (near ** 2 + Math.max(far, UNRELATED) ** 2);
  };
  return {
    description: wanted.length > 0 ? `like the seeds labelled ${wanted.join(' or ')}` : 'like the seeds',
    judge(_url, { title, text }, seed) {
      const words = countWords(`${title} ${title} ${text.slice(0, TEXT_LENGTH)}`);
      // Among labelled seeds, one without a label is only a place to start.
      const isExample = seed !== undefined && (labels.length === 0 || seed.category !== undefined);
      const side = isExample ? examples[isWanted(seed.category ?? '') ? 'wanted' : 'others'] : undefined;
      if (side && side.length < MAX_EXAMPLES && side.push(words)) unlearned++;
      if (rarity.pages < RARITY_PAGES) rarity.add(words);
      // While many seeds come in, they are learned in batches.
      if (unlearned > (side?.length ?? 0) / 10 || rarity.pages >= nextRenewal) {
        unlearned = 0;
        centroids = Object.values(examples).map((pages) => centroid(pages.map((each) => rarity.weigh(each))));
        nextRenewal = 1.5 * rarity.pages;
      }
      return { relevance: side ? Number(side === examples.wanted) : relevanceOf(words) };
    },
    guess: (url, anchor) => relevanceOf(countWords(`${anchor} ${urlWords(url).join(' ')}`)),
  };
}

export function focusOf({ model, topic, category }: CrawlSettings, seeds: readonly Seed[]): Focus {
  if (topic !== undefined && (model !== undefined || category.length > 0))
    throw new WebtrawlError('usage', `--topic and --${model ? 'model' : 'category'} each say what is wanted. Give one`);
  if (model !== undefined) return modelFocus(model, category);
  return topic === undefined ? seedFocus(seeds, category) : wordFocus(topic);
}

// From the pages that give a page its reputation to the words and phrases that it is known for.
//
// Reputation alone puts first any word that occurs on one neighbour and nowhere else. So by default
//
//   score = s * ln(max(LEAST_LIFT, s / b))
//
// where s is the weighted share of the neighbouring pages that use the term (pages of one site count for less), and
// b is the share of all pages with text that do.

import { phraseOf, TextField } from '../../text/postings.js';
import { countTerms, type TermCounts, type WeightedPage } from '../../text/term-counts.js';
import type { Snapshot } from '../load/index.js';
import { eachTextOf } from '../load/index.js';
import type { TextIndex } from '../text-index/index.js';

export interface KnownTopic {
  term: string;
  /** What the list is ordered by: the weight of the evidence, or with `raw` the reputation. */
  score: number;
  /** The chance that a walker in search of the term is at this page. */
  reputation: number;
  /** How many sites near the page use the term. */
  sites: number;
}

/** For each result, how many of the most widespread words and phrases are looked up in the index. */
const LOOKED_UP = { words: 100, phrases: 10 };
/** To count a phrase's pages takes reading its words' postings. The phrases together may read so many. */
const PHRASE_POSTINGS = 1_000_000;
/** Keeps a score above 0 for a term that is no commoner near the page than elsewhere. */
const LEAST_LIFT = 1.1;
const SEVERAL_SITES = 4;

function readPages(snapshot: Snapshot, weights: { page: number; weight: number }[]): WeightedPage[] {
  const pages = weights
    .toSorted((a, b) => a.page - b.page)
    .map(({ page, weight }) => {
      const texts: Uint8Array[] = [];
      eachTextOf(snapshot, page, (_about, field, text) => {
        if (field !== TextField.anchors && text.length > 0) texts.push(text);
      });
      // The square root keeps one page with a single link from outweighing many with a few dozen.
      return { texts, site: snapshot.siteNumber(page), weight, vote: Math.sqrt(weight) };
    });
  return pages.filter(({ texts }) => texts.length > 0).sort((a, b) => a.site - b.site || b.weight - a.weight);
}

/** Minimum support: two sites if the neighbourhood has several, else two pages; or one, if no term has two. */
function supportRule(words: TermCounts[], all: TermCounts): (counts: TermCounts) => boolean {
  const unit = all.sites >= SEVERAL_SITES ? 'sites' : 'pages';
  const needed = words.some((counts) => counts[unit] > 1) ? 2 : 1;
  return (counts) => counts[unit] >= needed;
}

/** Those that the budget allows, in order. A rare phrase that holds a very common word is passed over. */
function affordable(phrases: TermCounts[], index: TextIndex): TermCounts[] {
  let budget = PHRASE_POSTINGS;
  return phrases.filter(({ term }) => {
    const cost = phraseOf(term).reduce((total, word) => total + index.countPagesWith([word]), 0);
    if (cost > budget / 4) return false;
    budget -= cost;
    return true;
  });
}

export function topicsOf(
  snapshot: Snapshot,
  index: TextIndex,
  weights: { page: number; weight: number }[],
  { top, raw }: { top: number; raw: boolean },
): KnownTopic[] {
  const { words, phrases, all } = countTerms(readPages(snapshot, weights));
  const isSupported = supportRule(words, all);
  const widespread = (counted: TermCounts[], count: number) =>
    counted
      .filter((counts) => raw || isSupported(counts))
      .sort((a, b) => b.votes - a.votes)
      .slice(0, count * Math.max(10, top));
  const candidates = [
    ...(raw ? words : widespread(words, LOOKED_UP.words)),
    ...affordable(widespread(phrases, LOOKED_UP.phrases), index),
  ];
  const withText = Math.max(...[TextField.title, TextField.text].map((field) => index.summary.fields[field].pages));
  return candidates
    .flatMap(({ term, weight, sites, votes }): KnownTopic[] => {
      const documentFrequency = index.countPagesWith(phraseOf(term));
      if (documentFrequency === 0) return [];
      const [reputation, share] = [weight / documentFrequency, votes / all.votes];
      const score = raw ? reputation : share * Math.log(Math.max(LEAST_LIFT, (share * withText) / documentFrequency));
      return [{ term, score, reputation, sites }];
    })
    .sort((a, b) => b.score - a.score || (a.term < b.term ? -1 : 1))
    .slice(0, top);
}

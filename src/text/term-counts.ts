// Adds up, for each word and short phrase, the weights of the pages that contain it.
import { Uint32List } from '../core/arrays.js';
import { NameTable } from '../core/names.js';
import { isBoilerplate, isTopical } from './stop-words.js';
import { eachToken, isUnspaced } from './tokens.js';

export interface WeightedPage {
  readonly texts: Uint8Array[];
  readonly site: number;
  readonly weight: number;
  /** The page's vote for its terms. Where k pages of one site contain a term, they have √k votes, not k. */
  readonly vote: number;
}

export interface TermCounts {
  readonly term: string;
  weight: number;
  votes: number;
  pages: number;
  sites: number;
  /** Of the pages, how many are on the last site. */
  onSite: number;
  lastPage: number;
  lastSite: number;
}

const LONGEST = 3;
const LONGEST_UNSPACED = 5;
/** A phrase is no more widespread than its words, so only those between the most widespread words are counted. */
const PHRASE_WORDS = 400;

/** How a token follows the one before: after punctuation or a line's end, after a space, or overlapping it. */
const Joint = { none: 0, space: 1, overlap: 2 } as const;

const newCounts = (term: string): TermCounts => ({
  term,
  weight: 0,
  votes: 0,
  pages: 0,
  sites: 0,
  onSite: 0,
  lastPage: -1,
  lastSite: -1,
});

function count(counts: TermCounts, index: number, { site, weight, vote }: WeightedPage): void {
  if (counts.lastPage === index) return;
  counts.lastPage = index;
  counts.weight += weight;
  counts.pages++;
  if (counts.lastSite !== site) {
    counts.lastSite = site;
    counts.sites++;
    counts.onSite = 0;
  }
  counts.onSite++;
  counts.votes += vote * (Math.sqrt(counts.onSite) - Math.sqrt(counts.onSite - 1));
}

/** Every word's counts, and each page's tokens as the word's number, times four, plus its Joint. */
function countWords(pages: readonly WeightedPage[]): { words: TermCounts[]; streams: Uint32Array[] } {
  const names = new NameTable();
  const words: TermCounts[] = [];
  const stream = new Uint32List();
  const streams = pages.map((page, index) => {
    stream.length = 0;
    for (const text of page.texts) {
      let previousEnd = -2;
      eachToken(text, (token, length, _hash, start, end) => {
        const id = names.intern(token, 0, length);
        words[id] ??= newCounts(names.text(id));
        count(words[id], index, page);
        const isSpace = start === previousEnd + 1 && (text[previousEnd] === 0x20 || text[previousEnd] === 0x2d);
        stream.push(4 * id + (start < previousEnd ? Joint.overlap : isSpace ? Joint.space : Joint.none));
        previousEnd = end;
      });
    }
    return stream.view().slice();
  });
  return { words, streams };
}

function countPhrases(pages: readonly WeightedPage[], words: TermCounts[], streams: Uint32Array[]): TermCounts[] {
  const mayEnd = new Uint8Array(words.length);
  const widespread = [...words.keys()].filter((id) => isTopical(words[id].term));
  for (const id of widespread.sort((a, b) => words[b].votes - words[a].votes).slice(0, PHRASE_WORDS)) mayEnd[id] = 1;
  const phrases = new Map<string, TermCounts>();
  streams.forEach((stream, index) => {
    for (let first = 0; first < stream.length; first++) {
      if (!mayEnd[stream[first] >>> 2]) continue;
      let { term } = words[stream[first] >>> 2];
      const unspaced = isUnspaced(term);
      const end = Math.min(stream.length, first + (unspaced ? LONGEST_UNSPACED : LONGEST));
      for (let last = first + 1; last < end; last++) {
        const word = words[stream[last] >>> 2].term;
        if ((stream[last] & 3) !== (unspaced ? Joint.overlap : Joint.space) || isBoilerplate(word)) break;
        term += unspaced ? [...word].slice(1).join('') : ` ${word}`;
        if (!mayEnd[stream[last] >>> 2]) continue;
        if (!phrases.has(term)) phrases.set(term, newCounts(term));
        count(phrases.get(term) as TermCounts, index, pages[index]);
      }
    }
  });
  return [...phrases.values()];
}

/**
 * The words and phrases that could name a topic, and the counts that a term on every page would have. The pages of
 * one site must lie together.
 */
export function countTerms(pages: readonly WeightedPage[]): {
  words: TermCounts[];
  phrases: TermCounts[];
  all: TermCounts;
} {
  const { words, streams } = countWords(pages);
  const all = newCounts('');
  for (const [index, page] of pages.entries()) count(all, index, page);
  return { words: words.filter(({ term }) => isTopical(term)), phrases: countPhrases(pages, words, streams), all };
}

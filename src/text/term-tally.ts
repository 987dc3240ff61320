// Adds up, for each word and short phrase, the weights of the pages that contain it.
import { Uint32List } from '../core/arrays.js';
import { NameTable } from '../core/names.js';
import { isBoilerplate, isTopical } from './stop-words.js';
import { eachToken, isUnspaced } from './tokens.js';

export interface TalliedPage {
  readonly texts: Uint8Array[];
  readonly site: number;
  readonly weight: number;
  /** The page's say as a witness. Where k pages of one site contain a term, they have the say of √k. */
  readonly voice: number;
}

export interface Tally {
  readonly term: string;
  weight: number;
  voices: number;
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

const newTally = (term: string): Tally => ({
  term,
  weight: 0,
  voices: 0,
  pages: 0,
  sites: 0,
  onSite: 0,
  lastPage: -1,
  lastSite: -1,
});

function count(tally: Tally, index: number, { site, weight, voice }: TalliedPage): void {
  if (tally.lastPage === index) return;
  tally.lastPage = index;
  tally.weight += weight;
  tally.pages++;
  if (tally.lastSite !== site) {
    tally.lastSite = site;
    tally.sites++;
    tally.onSite = 0;
  }
  tally.onSite++;
  tally.voices += voice * (Math.sqrt(tally.onSite) - Math.sqrt(tally.onSite - 1));
}

/** Every word's tally, and each page's tokens as the word's number, times four, plus its Joint. */
function tallyWords(pages: readonly TalliedPage[]): { words: Tally[]; streams: Uint32Array[] } {
  const names = new NameTable();
  const words: Tally[] = [];
  const stream = new Uint32List();
  const streams = pages.map((page, index) => {
    stream.length = 0;
    for (const text of page.texts) {
      let previousEnd = -2;
      eachToken(text, (token, length, _hash, start, end) => {
        const id = names.intern(token, 0, length);
        words[id] ??= newTally(names.text(id));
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

function tallyPhrases(pages: readonly TalliedPage[], words: Tally[], streams: Uint32Array[]): Tally[] {
  const mayEnd = new Uint8Array(words.length);
  const widespread = [...words.keys()].filter((id) => isTopical(words[id].term));
  for (const id of widespread.sort((a, b) => words[b].voices - words[a].voices).slice(0, PHRASE_WORDS)) mayEnd[id] = 1;
  const phrases = new Map<string, Tally>();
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
        if (!phrases.has(term)) phrases.set(term, newTally(term));
        count(phrases.get(term) as Tally, index, pages[index]);
      }
    }
  });
  return [...phrases.values()];
}

/**
 * The words and phrases that could name a topic, and the tally that a term on every page would have. The pages of
 * one site must lie together.
 */
export function tallyTerms(pages: readonly TalliedPage[]): { words: Tally[]; phrases: Tally[]; all: Tally } {
  const { words, streams } = tallyWords(pages);
  const all = newTally('');
  for (const [index, page] of pages.entries()) count(all, index, page);
  return { words: words.filter(({ term }) => isTopical(term)), phrases: tallyPhrases(pages, words, streams), all };
}

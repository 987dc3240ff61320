// Scores a group's phrases, and makes a name of the best. docs/names.md has the formulas.
// The constants were chosen by reading the names of a wiki, of curated link lists and of search results of 2002.
import { poissonLogRatio } from '../../core/log-likelihood-ratio.js';
import type { SharedPhrase } from './shared-phrases.js';

export const TERMS = 10;
const NAME_LENGTH = 48;
/** What further words add, so "vintage cars" beats "cars" if it is half as common. Running text has chance pairs. */
const FURTHER_WORDS = { inLabel: 0.8, inText: 0.5 };
/** A phrase that is all of some title or anchor is what people call a thing. */
const WHOLE_LABEL = 1.25;
/** For a phrase that both hubs and authorities use, and for one of words such as "resources". */
const BOTH_SIDES = 1.25;
const VAGUE = 0.3;
/** Added to the expected share. Of two phrases that are rarer than this, the one that more members use is better. */
const RARE = 0.005;
/** A lone word that less of the group uses is given an example. */
const SELF_EVIDENT = 1 / 2;
/** A phrase that this share of a group uses, twice as often as the snapshot does, can lead a name in any small group. */
const WIDESPREAD = 1 / 3;
/** A group with this share of the snapshot's pages is too much of the background to stand out from it. */
const DOMINANT = 1 / 4;
/** A phrase that less of a group uses is true of one corner, and would mislead. */
const MIN_COVERAGE = 0.06;
/** A second phrase joins the name with this share of the first one's score. */
const WORTH_ADDING = { toWord: 0.4, toPhrase: 0.7 };

/** Two terms give way to a phrase that has both, if it has this share of the rarer one's uses. */
const JOINED = 0.2;

export interface Term {
  /** As it is mostly written. */
  readonly text: string;
  readonly stems: number[];
  readonly phrase: SharedPhrase;
}

export interface GroupSize {
  readonly speakers: number;
  /** Its share of the snapshot's pages. */
  readonly share: number;
}

/** weight * ln(coverage / expected), with a preference for whole phrases. `expected` is the share that chance gives. */
export function scoreOf(phrase: SharedPhrase, expected: number): number {
  if (phrase.isOneCiters) return 0;
  const length = 1 + FURTHER_WORDS[phrase.inLabel ? 'inLabel' : 'inText'] * Math.sqrt(phrase.furtherWords);
  const factor =
    (phrase.isLabel ? WHOLE_LABEL : 1) * (phrase.sides === 3 ? BOTH_SIDES : 1) * (phrase.isVague ? VAGUE : 1);
  return phrase.weight * Math.log(phrase.coverage / (expected + RARE)) * length * factor;
}

/** The share of the group that uses a phrase, a use in running text or a URL counting a quarter. */
export const supportOf = ({ coverage, labelCoverage }: SharedPhrase): number =>
  labelCoverage + (coverage - labelCoverage) / 4;

/** Whether a phrase is common enough in the group, and beyond chance among `vocabulary` phrases, to lead its name. */
export function canLead(phrase: SharedPhrase, expected: number, group: GroupSize, vocabulary: number): boolean {
  const { coverage, speakers } = phrase;
  if (phrase.isVague && coverage < WIDESPREAD) return false;
  if (coverage >= WIDESPREAD && (coverage >= 2 * expected || group.share >= DOMINANT)) return true;
  const isSignificant =
    speakers >= 3 && poissonLogRatio(speakers, expected * group.speakers) >= Math.log(vocabulary) / 3;
  return coverage >= MIN_COVERAGE && isSignificant;
}

/** Whether two terms have a word in common, or words that look like forms of one: random and randomized. */
export function overlap(a: Term, b: Term): boolean {
  if (a.stems.some((stem) => b.stems.includes(stem))) return true;
  const [ours, theirs] = [a, b].map(({ text }) => text.toLowerCase().match(/\p{sc=Han}|[\p{L}\p{N}]+/gu) ?? []);
  return ours.some((word) => theirs.some((other) => isAlike(word, other)));
}

function isAlike(a: string, b: string): boolean {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return (a === b && /\p{sc=Han}/u.test(a)) || (shared >= 4 && shared >= Math.min(a.length, b.length) - 2);
}

export interface ScoredTerm extends Term {
  readonly score: number;
  readonly canLead: boolean;
}

export interface NameSources {
  /** A phrase of the group that has the words of both terms, as "vintage cars" has those of "cars" and "vintage". */
  joined(a: Term, b: Term): Term | undefined;
  example(): string | undefined;
}

/** One phrase; two if the second is nearly as good. A lone word may get an example. `terms` are best first. */
export function nameFrom(terms: ScoredTerm[], sources: NameSources): string | undefined {
  const [lead, second] = terms.filter((term) => term.canLead);
  if (!lead) return undefined;
  const isWord = lead.phrase.furtherWords === 0;
  const name = capitalised(lead.text);
  if (second && second.score >= WORTH_ADDING[isWord ? 'toWord' : 'toPhrase'] * lead.score) {
    const both = sources.joined(lead, second);
    const isCommon = both && both.phrase.coverage >= JOINED * Math.min(lead.phrase.coverage, second.phrase.coverage);
    return isCommon ? capitalised(both.text) : listed([name, capitalised(second.text)]);
  }
  const example = isWord && lead.phrase.coverage < SELF_EVIDENT ? sources.example() : undefined;
  return example && !example.toLowerCase().includes(name.toLowerCase()) ? `${name} (${example})` : name;
}

/** As many of the first three parts as a short name has room for. */
export function listed(parts: string[]): string {
  return parts
    .slice(0, 3)
    .reduce((name, part) => (name.length + part.length + 2 > NAME_LENGTH ? name : `${name}, ${part}`));
}

/** A word with capitals of its own, like iPod, is left alone. */
export const capitalised = (text: string): string =>
  text.replace(/^\p{Ll}(?!\S*\p{Lu})/u, (letter) => letter.toUpperCase());

// Picks the phrases that set a group apart, and makes names of them.

import { surprise } from '../../core/log-likelihood-ratio.js';
import { MAX_NAME_BYTES, NameTable } from '../../core/names.js';
import { termsOf } from '../../text/tokens.js';
import type { Background } from './background.js';
import type { Phrase, Word } from './phrases.js';

const TERMS = 10;
const NAME_PHRASES = 3;
const NAME_LENGTH = 44;
/** A phrase joins the name only with this share of the first one's score. */
const WORTH_NAMING = 1 / 3;
/** What a second word adds, so "vintage cars" beats "cars" if it is half as common. Running text has chance pairs. */
const SECOND_WORD = { inLabel: 1, inText: 1 / 4 };
/** A phrase that is all of some title or anchor is what people call a thing. */
const WHOLE_LABEL = 3 / 2;
/** A phrase that this share of the sites use, twice as often as the snapshot does, is telling in any small group. */
const WIDESPREAD = 1 / 3;
/** A group with this share of the snapshot's pages is too much of the background to stand out from it. */
const DOMINANT = 1 / 4;

export interface Term {
  readonly text: string;
  readonly score: number;
  /** Whether it is beyond chance, and so can lead a name. Other terms only add to one. */
  readonly telling: boolean;
}

/** Best first, no two with a word in common. `sites` had a say, and the group has `share` of all pages. */
export function distinctiveTerms(phrases: Phrase[], sites: number, share: number, background: Background): Term[] {
  // With so many words to choose from, one is bound to be this surprising in any group.
  const bar = Math.log(background.vocabulary);
  const scored = phrases
    .flatMap(({ words, text, uses, inLabel, isLabel, sites: users }) => {
      const topical = words.filter(({ kind }) => kind === 'topical');
      // A phrase is no commoner than its rarest word.
      const expected = sites * Math.min(...topical.map(({ hash }) => background.share(hash)));
      const nats = surprise(uses, expected);
      const widespread = users >= WIDESPREAD * sites && (uses >= 2 * expected || share >= DOMINANT);
      const telling = (widespread && nats > 0) || (users >= 3 && nats >= bar);
      if (!telling && nats < bar / 2) return [];
      const further = (topical.length - 1) / (words[0].unspaced ? 2 : 1);
      const length = 1 + SECOND_WORD[inLabel ? 'inLabel' : 'inText'] * Math.sqrt(further);
      return [{ topical, text, telling, score: nats * length * (isLabel ? WHOLE_LABEL : 1) * (telling ? 1 : 1 / 2) }];
    })
    .sort((a, b) => b.score - a.score);
  const used: Word[] = [];
  const terms: Term[] = [];
  for (const { topical, ...term } of scored) {
    if (topical.some((word) => used.some((other) => isAlike(word, other)))) continue;
    used.push(...topical);
    if (terms.push(term) === TERMS) break;
  }
  return terms;
}

/** Whether two words look like forms of one, in any language that inflects endings: car and cars, city and cities. */
function isAlike({ term: a, unspaced }: Word, { term: b }: Word): boolean {
  if (unspaced) return [...a].some((character) => b.includes(character));
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return (
    a === b || (shared >= 3 && shared >= Math.min(a.length, b.length) - 1 && shared >= Math.max(a.length, b.length) - 3)
  );
}

/** `leaders` are what the group's best pages are called. They name it if no term can, and fill out a lone word. */
export function nameOf(terms: Term[], leaders: string[]): string {
  const lead = terms.find(({ telling }) => telling);
  if (!lead) return listed(leaders);
  const others = terms.filter((term) => term !== lead && term.score >= WORTH_NAMING * lead.score);
  const name = listed([lead, ...others].map(({ text }) => capitalised(text)));
  const example = termsOf(name).length === 1 && leaders.find((leader) => leader.toLowerCase() !== name.toLowerCase());
  return example ? `${name} (${example})` : name;
}

/** As many of the parts as a short name has room for. */
function listed(parts: string[]): string {
  return parts
    .slice(0, NAME_PHRASES)
    .reduce((name, part) => (name.length + part.length + 2 > NAME_LENGTH ? name : `${name}, ${part}`));
}

/** A word with capitals of its own, like iPod, is left alone. */
const capitalised = (text: string): string => text.replace(/^\p{Ll}(?!\S*\p{Lu})/u, (letter) => letter.toUpperCase());

export interface Naming {
  readonly name: string;
  readonly terms: string[];
  readonly sites: string[];
}

/** Hands out names, telling one that is taken apart by a further term, a site or a number. */
export class NameBook {
  private readonly taken = new NameTable();

  /** `naming` is asked for only if the name is taken. */
  claim(name: string, naming: () => Omit<Naming, 'name'>): string {
    if (this.take(name)) return name;
    const { terms, sites } = naming();
    const unsaid = [...terms.map(capitalised), ...sites].filter(
      (more) => !name.toLowerCase().includes(more.toLowerCase()),
    );
    const longer = unsaid.map((more) => `${name}, ${more}`).find((choice) => this.take(choice));
    if (longer) return longer;
    const numbered = `${name} (${this.taken.size + 1})`;
    this.take(numbered);
    return numbered;
  }

  /** The same phrases in another order or case are the same name. */
  private take(name: string): boolean {
    const before = this.taken.size;
    return (
      this.taken.internText(
        name
          .toLowerCase()
          .split(', ')
          .sort()
          .join()
          .slice(0, MAX_NAME_BYTES / 4),
      ) === before
    );
  }
}

export function distinctNames(namings: readonly Naming[]): string[] {
  const book = new NameBook();
  return namings.map((naming) => book.claim(naming.name, () => naming));
}

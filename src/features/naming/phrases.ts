// Finds the phrases of some texts, as hashes. A phrase is a few words in a row with no punctuation between them, of
// which the first and the last could name a topic. The singular and the plural of an English word are one word.
import { Uint32List } from '../../core/arrays.js';
import { IdTable } from '../../core/id-table.js';
import { isBoilerplate, isTopical } from '../../text/stop-words.js';
import { eachToken, hashOfTerm, isUnspaced } from '../../text/tokens.js';
import { LISTED_PLATFORMS } from '../../url/platform-list.js';
import { type Text, TextKind } from './texts.js';

/** In topical words and in all words. Scripts without spaces come as overlapping pairs of characters. */
const LONGEST = { topical: 3, words: 5, unspaced: 7 };
/** Past this many words the vocabulary starts afresh. */
const VOCABULARY = 1 << 16;
/** Chinese and Japanese particles and function words. A pair with one lies across two words, or is no noun. */
const PARTICLES =
  /[的了是和与與在这這那のをにはがとでへ]|一[个個些只]|可以|[如任]何|知道|我们|什么|没有|欢迎|迎来|来到/u;
/** The function words that occur inside names. Any other makes a clause: "Paris is a city". */
const CONNECTIVES = new Set('of the in for and s de du des la le del di da von der und fur van'.split(' '));
/** Common in any prose, and never a topic. */
const FILLERS = new Set(
  'yes used uses called means made known like often usually sometimes include includes'.split(' '),
);
/** In a URL these say where a page is kept. */
const HOSTING_WORDS = new Set([
  ...LISTED_PLATFORMS.flatMap((pattern) => pattern.match(/[a-z]+/g) ?? []),
  ...'blogspot netlify vercel herokuapp readthedocs wiki blob master tree docs watch tag category article archive archives'.split(
    ' ',
  ),
]);

/** These say what kind of page it is or praise it. Alone, they name a group only for want of anything else. */
const VAGUE_WORDS = new Set(
  `archive best collection cool directory favorite favourite free general good great guide information internet list
  misc new open other popular related resource search service simple tool useful using world`.split(/\s+/),
);

const Flag = { topical: 1, connective: 2, unspaced: 4, hosting: 8, short: 16, vague: 32, joinsPrevious: 64 } as const;

const stemOf = (term: string): string =>
  term.length < 4 || term === 'news' || !'sey'.includes(term[term.length - 1])
    ? term
    : term.replace(/(?<![su])s$/, '').replace(/(?<=...)(?:ie|y)$/, 'i');

function flagsOf(term: string): number {
  if (isUnspaced(term)) return Flag.unspaced | (PARTICLES.test(term) || isBoilerplate(term) ? 0 : Flag.topical);
  if (CONNECTIVES.has(term)) return Flag.connective;
  // Measures and serial numbers (10s, 200ms, 3rd), and the character references that titles from tables often hold.
  if (!isTopical(term) || FILLERS.has(term) || /^(?:\d{1,3}(?:m?s|px|[kmg]b?|st|nd|rd|th)|amp|quot|[lg]t)$/.test(term))
    return 0;
  const isVague = VAGUE_WORDS.has(term.replace(/s$/, '')) && term !== 'news';
  const short = term.length <= 2 ? Flag.short : 0;
  return Flag.topical | short | (HOSTING_WORDS.has(term) ? Flag.hosting : 0) | (isVague ? Flag.vague : 0);
}

/** Serial numbers are most of the distinct words of URLs. They name no topic, and are kept out of the vocabulary. */
function isNumber(token: Buffer, length: number): boolean {
  for (let k = 0; k < length; k++) if (token[k] < 0x30 || token[k] > 0x39) return false;
  return true;
}

/** Gets a phrase's hash, and its first and last token. */
export type PhraseVisitor = (hash: number, first: number, last: number) => void;

export class PhraseReader {
  /** For each token of the texts read since `clear`. */
  private readonly stems = new Uint32List();
  private readonly flags = new Uint32List();
  private readonly starts = new Uint32List();
  private readonly ends = new Uint32List();
  /** Each word's stem and flags, by the tokeniser's hash. */
  private readonly known = new IdTable();
  private readonly knownStems = new Uint32List();
  private readonly knownFlags = new Uint32List();
  private text!: Text;
  private previousEnd = 0;

  get tokens(): number {
    return this.stems.length;
  }

  clear(): void {
    this.stems.length = this.flags.length = this.starts.length = this.ends.length = 0;
    if (this.known.size < VOCABULARY) return;
    this.known.clear();
    this.knownStems.length = this.knownFlags.length = 0;
  }

  /** Adds a text's tokens. */
  read(text: Text): void {
    this.text = text;
    this.previousEnd = -2;
    eachToken(text.bytes, this.addToken);
  }

  /** Visits the phrases within the tokens `[from, to)`, in the order of their first tokens. */
  eachPhrase(from: number, to: number, visit: PhraseVisitor): void {
    const stems = this.stems.array;
    const flags = this.flags.array;
    for (let first = from; first < to; first++) {
      if (!(flags[first] & Flag.topical)) continue;
      const unspaced = flags[first] & Flag.unspaced;
      const end = Math.min(to, first + (unspaced ? LONGEST.unspaced : LONGEST.words));
      let hash = stems[first];
      visit(hash, first, first);
      for (let last = first + 1, topical = 1; last < end && (unspaced || topical < LONGEST.topical); last++) {
        const flag = flags[last];
        if (!(flag & Flag.joinsPrevious) || !(flag & (Flag.topical | Flag.connective))) break;
        if (stems[last] === stems[first] && !unspaced) break;
        hash = (Math.imul(hash, 0x2c1b3c6d) + stems[last]) >>> 0;
        if (!(flag & Flag.topical)) continue;
        topical++;
        visit(hash, first, last);
      }
    }
  }

  /** The phrase as it is written. */
  quote(text: Text, first: number, last: number): string {
    return text.bytes.toString('utf8', this.starts.array[first], this.ends.array[last]);
  }

  /** The stems of a phrase's topical words. */
  stemsOf(first: number, last: number): number[] {
    const stems: number[] = [];
    for (let k = first; k <= last; k++) if (this.flags.array[k] & Flag.topical) stems.push(this.stems.array[k]);
    return stems;
  }

  isVague(first: number, last: number): boolean {
    for (let k = first; k <= last; k++)
      if ((this.flags.array[k] & (Flag.topical | Flag.vague)) === Flag.topical) return false;
    return true;
  }

  /** About how many words a phrase has after its first. */
  furtherWords(first: number, last: number): number {
    if (first === last) return 0;
    return this.flags.array[first] & Flag.unspaced ? (last - first) / 2 : this.stemsOf(first, last).length - 1;
  }

  private readonly addToken = (token: Buffer, length: number, hash: number, start: number, end: number): void => {
    const id = isNumber(token, length) ? -1 : this.wordOf(token, length, hash);
    const { previousEnd, text } = this;
    let flags = id < 0 ? 0 : this.knownFlags.array[id];
    if (text.kind === TextKind.url && flags & (Flag.hosting | Flag.short)) flags = 0;
    // In running text, two letters are a word only as an acronym: AI, but not the Mo and Tu of a calendar.
    if (text.kind === TextKind.opening && flags & Flag.short && text.bytes[end - 1] >= 0x61) flags = 0;
    const joint = start === previousEnd + 1 ? text.bytes[previousEnd] : 0;
    const isSpaced = (joint === 0x20 || joint === 0x2d || joint === 0x27) && !(this.lastFlags() & Flag.unspaced);
    if (flags & Flag.unspaced ? start < previousEnd : isSpaced) flags |= Flag.joinsPrevious;
    this.stems.push(id < 0 ? hash : this.knownStems.array[id]);
    this.flags.push(flags);
    this.starts.push(start);
    this.ends.push(end);
    this.previousEnd = end;
  };

  /** The word's place in the vocabulary. */
  private wordOf(token: Buffer, length: number, hash: number): number {
    const id = this.known.intern(hash);
    if (id < this.knownStems.length) return id;
    const term = token.toString('utf8', 0, length);
    const stem = stemOf(term);
    this.knownStems.push(stem === term ? hash : hashOfTerm(stem));
    this.knownFlags.push(flagsOf(term));
    return id;
  }

  private lastFlags(): number {
    return this.flags.array[this.flags.length - 1];
  }
}

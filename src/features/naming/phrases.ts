// Counts the phrases of a group's texts. A phrase is a few words in a row with no punctuation between them, of which
// the first and the last could name a topic. It counts once for each site that uses it.
import { IdTable } from '../../core/id-table.js';
import { isBoilerplate, isTopical } from '../../text/stop-words.js';
import { eachToken, isUnspaced } from '../../text/tokens.js';

/** In words. Scripts without spaces come as pairs of characters, of which a word is up to three. */
const LONGEST = 3;
const LONGEST_UNSPACED = 7;
/** What may lie between two words of a phrase: a space, a hyphen or an apostrophe. */
const JOINTS = new Set([0x20, 0x2d, 0x27]);
/** Chinese and Japanese particles. A pair with one lies across two words, or is no noun. */
const PARTICLES = /[的了是和与與在のをにはがとでへ]/u;
/** Running text says less of a page than its title or an anchor does. */
const RUNNING_TEXT = 1 / 2;

export interface Word {
  readonly term: string;
  readonly hash: number;
  readonly kind: 'topical' | 'filler' | 'boilerplate';
  readonly unspaced: boolean;
}

export interface Phrase {
  readonly words: Word[];
  /** As a page wrote it. */
  readonly text: string;
  /** The sites that use it, those that do so only in running text counting less. */
  readonly uses: number;
  readonly sites: number;
  /** Whether a title or an anchor has it, and whether one is nothing else. */
  readonly inLabel: boolean;
  readonly isLabel: boolean;
}

export interface Text {
  readonly bytes: Buffer;
  /** A title or an anchor, and not running text. */
  readonly isLabel: boolean;
}

interface Token {
  readonly word: Word;
  readonly start: number;
  readonly end: number;
}

interface Tally {
  sites: number;
  uses: number;
  lastSite: number;
  isLabel: boolean;
  /** The best place to quote it from. */
  text: Text;
  tokens: Token[];
  first: number;
  last: number;
}

/** Past this many words the vocabulary starts afresh. */
const VOCABULARY = 1 << 18;

export class PhraseCounter {
  private readonly known = new IdTable();
  private readonly words: Word[] = [];
  private readonly found = new IdTable();

  /** The phrases that at least two of the sites use. Each site's texts must start with its labels. */
  shared(sites: Text[][]): Phrase[] {
    const tallies: Tally[] = [];
    this.found.clear();
    sites.forEach((texts, site) => {
      for (const text of texts) this.count(text, site, tallies);
    });
    return tallies
      .filter((tally) => tally.sites >= 2)
      .map(({ sites, uses, isLabel, text, tokens, first, last }) => ({
        words: tokens.slice(first, last + 1).map(({ word }) => word),
        text: text.bytes.toString('utf8', tokens[first].start, tokens[last].end),
        uses,
        sites,
        inLabel: text.isLabel,
        isLabel,
      }));
  }

  private count(text: Text, site: number, tallies: Tally[]): void {
    const tokens = this.tokensOf(text.bytes);
    for (let first = 0; first < tokens.length; first++) {
      if (tokens[first].word.kind !== 'topical') continue;
      const end = Math.min(tokens.length, first + (tokens[first].word.unspaced ? LONGEST_UNSPACED : LONGEST));
      for (let last = first, hash = 0; last < end; last++) {
        const { word } = tokens[last];
        if (last > first && (word.kind === 'boilerplate' || !adjoin(text.bytes, tokens[last - 1], tokens[last]))) break;
        hash = (Math.imul(hash, 0x2c1b3c6d) + word.hash) >>> 0;
        if (word.kind !== 'topical') continue;
        const id = this.found.intern(hash);
        tallies[id] ??= { sites: 0, uses: 0, lastSite: -1, isLabel: false, text, tokens, first, last };
        const tally = tallies[id];
        tally.isLabel ||= text.isLabel && last - first + 1 === tokens.length;
        if (tally.lastSite === site) continue;
        if (text.isLabel === tally.text.isLabel ? isShouted(tally) : text.isLabel)
          Object.assign(tally, { text, tokens, first, last });
        tally.lastSite = site;
        tally.sites++;
        tally.uses += text.isLabel ? 1 : RUNNING_TEXT;
      }
    }
  }

  private tokensOf(bytes: Buffer): Token[] {
    const { known, words } = this;
    if (words.length > VOCABULARY) {
      known.clear();
      words.length = 0;
    }
    const tokens: Token[] = [];
    eachToken(bytes, (token, length, hash, start, end) => {
      const id = known.intern(hash);
      words[id] ??= wordOf(token.toString('utf8', 0, length), hash);
      tokens.push({ word: words[id], start, end });
    });
    return tokens;
  }
}

function wordOf(term: string, hash: number): Word {
  const kind = isBoilerplate(term) ? 'boilerplate' : isTopical(term) && !PARTICLES.test(term) ? 'topical' : 'filler';
  return { term, hash, kind, unspaced: isUnspaced(term) };
}

function adjoin(bytes: Buffer, before: Token, after: Token): boolean {
  if (before.word.unspaced || after.word.unspaced) return after.start < before.end;
  return after.start === before.end + 1 && JOINTS.has(bytes[before.end]);
}

/** Whether its last word ends in an ASCII capital. An acronym does everywhere, and so stays as it is. */
function isShouted({ text, tokens, last }: Tally): boolean {
  const letter = text.bytes[tokens[last].end - 1];
  return letter >= 0x41 && letter <= 0x5a;
}

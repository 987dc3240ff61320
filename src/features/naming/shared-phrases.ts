// Counts the phrases that two or more of a group's speakers (its sites, or on one site its pages) have in common.
import { Uint32List } from '../../core/arrays.js';
import { IdTable } from '../../core/id-table.js';
import type { PhraseReader } from './phrases.js';
import { type Text, TextKind } from './texts.js';

/** How much a use counts, by TextKind. Running text and URLs say less of a page than its title or an anchor does. */
const KIND_WEIGHTS = [1, 1, 0.6, 0.6];
/** Occurrences of a phrase that are compared to choose its spelling. */
const QUOTES = 16;

export interface GroupTexts {
  readonly texts: Text[];
  /** Each speaker's weight. They sum to 1. */
  readonly weights: number[];
  /** The speakers from this one on are hubs. */
  readonly firstHub: number;
}

export interface SharedPhrase {
  readonly hash: number;
  speakers: number;
  /** The weight of those speakers, and the same with each use weighted by its kind. */
  coverage: number;
  weight: number;
  /** The part of `coverage` that titles and anchors give. */
  labelCoverage: number;
  /** Whether a title or an anchor has it, and whether one is nothing else. */
  inLabel: boolean;
  isLabel: boolean;
  /** Whether it occurs only in the anchors of one of several citers: a status, a date or "more". */
  isOneCiters: boolean;
  /** 1 if an authority uses it, plus 2 if a hub does. */
  sides: number;
  readonly isVague: boolean;
  readonly furtherWords: number;
  /** Its last occurrence. */
  occurrence: number;
}

/** The fields of an occurrence. PREVIOUS is the same phrase's occurrence before it, or 0. */
const TEXT = 0;
const FIRST = 1;
const LAST = 2;
const PREVIOUS = 3;
const FIELDS = 4;

export class SharedPhrases {
  private readonly reader: PhraseReader;
  private readonly ids = new IdTable();
  /** For each phrase. */
  private readonly latest = new Uint32List();
  private readonly speakers = new Uint32List();
  private readonly occurrences = new Uint32List();
  private readonly textStarts = new Uint32List();
  private texts: Text[] = [];

  constructor(reader: PhraseReader) {
    this.reader = reader;
  }

  /** `spelling` and `stems` work on the result until the next call. */
  count(group: GroupTexts): SharedPhrase[] {
    const { texts } = group;
    const { reader, ids, latest, speakers, occurrences, textStarts } = this;
    this.texts = texts.sort((a, b) => a.speaker - b.speaker || a.kind - b.kind);
    reader.clear();
    ids.clear();
    latest.length = speakers.length = textStarts.length = 0;
    occurrences.length = FIELDS;
    textStarts.push(0);
    let index = 0;
    const add = (hash: number, first: number, last: number) => {
      const id = ids.intern(hash);
      if (id === latest.length) {
        latest.push(0);
        speakers.push(0);
      }
      const previous = latest.array[id];
      if (previous === 0 || texts[occurrences.array[previous + TEXT]].speaker !== texts[index].speaker) {
        speakers.array[id]++;
      }
      latest.array[id] = occurrences.length;
      occurrences.push(index);
      occurrences.push(first);
      occurrences.push(last);
      occurrences.push(previous);
    };
    for (; index < texts.length; index++) {
      reader.read(texts[index]);
      reader.eachPhrase(textStarts.array[index], reader.tokens, add);
      textStarts.push(reader.tokens);
    }
    const firstCiter = texts.find(({ citer }) => citer !== undefined)?.citer;
    const hasCiters = texts.some(({ citer }) => citer !== undefined && citer !== firstCiter);
    const shared: SharedPhrase[] = [];
    for (let id = 0; id < ids.size; id++) if (speakers.array[id] >= 2) shared.push(this.sum(id, group, hasCiters));
    return shared;
  }

  /** How the phrase is mostly written. Titles and anchors come first, and plurals, which suit a group; capitals last. */
  spelling(phrase: SharedPhrase): string {
    const fields = this.occurrences.array;
    const votes = new Map<string, number>();
    for (let at = phrase.occurrence, k = 0; at > 0 && k < 4 * QUOTES; at = fields[at + PREVIOUS], k++) {
      const text = this.texts[fields[at + TEXT]];
      if (k >= QUOTES && text.kind > TextKind.anchor) continue;
      const quote = this.reader.quote(text, fields[at + FIRST], fields[at + LAST]);
      const isShouted = quote === quote.toUpperCase() && quote.length > 4;
      const vote = [1, 1, 0.5, 0.01][text.kind] * (isShouted ? 0.2 : 1) * (quote.endsWith('s') ? 3 : 1);
      votes.set(quote, (votes.get(quote) ?? 0) + vote);
    }
    return [...votes].reduce((best, other) => (other[1] >= best[1] ? other : best))[0];
  }

  stems({ occurrence }: SharedPhrase): number[] {
    const fields = this.occurrences.array;
    return this.reader.stemsOf(fields[occurrence + FIRST], fields[occurrence + LAST]);
  }

  private sum(id: number, { weights, firstHub }: GroupTexts, hasCiters: boolean): SharedPhrase {
    const { texts } = this;
    const fields = this.occurrences.array;
    const starts = this.textStarts.array;
    const occurrence = this.latest.array[id];
    const { citer } = texts[fields[occurrence + TEXT]];
    const phrase: SharedPhrase = {
      hash: this.ids.keys.array[id],
      speakers: this.speakers.array[id],
      coverage: 0,
      weight: 0,
      labelCoverage: 0,
      inLabel: false,
      isLabel: false,
      isOneCiters: hasCiters && citer !== undefined,
      sides: 0,
      isVague: this.reader.isVague(fields[occurrence + FIRST], fields[occurrence + LAST]),
      furtherWords: this.reader.furtherWords(fields[occurrence + FIRST], fields[occurrence + LAST]),
      occurrence,
    };
    for (let at = occurrence; at > 0; at = fields[at + PREVIOUS]) {
      const index = fields[at + TEXT];
      const previous = fields[at + PREVIOUS];
      const text = texts[index];
      phrase.isOneCiters &&= text.citer === citer;
      if (text.kind <= TextKind.anchor) {
        phrase.inLabel = true;
        phrase.isLabel ||= fields[at + FIRST] === starts[index] && fields[at + LAST] === starts[index + 1] - 1;
      }
      // A speaker's first use is its strongest, as its texts are in the order of their kinds.
      if (previous > 0 && texts[fields[previous + TEXT]].speaker === text.speaker) continue;
      phrase.sides |= text.speaker < firstHub ? 1 : 2;
      phrase.coverage += weights[text.speaker];
      if (text.kind <= TextKind.anchor) phrase.labelCoverage += weights[text.speaker];
      phrase.weight += weights[text.speaker] * KIND_WEIGHTS[text.kind];
    }
    return phrase;
  }
}

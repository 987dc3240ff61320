// How common each phrase is in the snapshot at large, from a sample of its pages. Counts are kept by hash with no
// keys, in 4 MB at most; a collision only makes a rare phrase seem a little less rare.
import { IdTable } from '../../core/id-table.js';
import type { PhraseReader } from './phrases.js';
import type { Text } from './texts.js';

/** A page's texts have about 60 phrases, so about one counter in eight is taken. */
const COUNTERS_PER_PAGE = 512;

export class Background {
  /** About the number of distinct phrases. */
  readonly vocabulary: number = 2;
  private readonly pagesWith: Uint16Array;
  private readonly shift: number;
  private readonly pages: number = 0;

  constructor(sample: number[], textsOf: (page: number) => Text[], reader: PhraseReader) {
    this.shift = Math.clz32(Math.max(1 << 16, sample.length * COUNTERS_PER_PAGE) - 1);
    this.pagesWith = new Uint16Array(2 ** (32 - this.shift));
    const phrases = new IdTable();
    const add = (hash: number) => phrases.intern(hash);
    for (const page of sample) {
      reader.clear();
      phrases.clear();
      for (const text of textsOf(page)) reader.read(text);
      reader.eachPhrase(0, reader.tokens, add);
      if (phrases.size > 0) this.pages++;
      for (let id = 0; id < phrases.size; id++)
        if (this.pagesWith[this.slotOf(phrases.keys.array[id])]++ === 0) this.vocabulary++;
    }
  }

  /** The share of pages that use a phrase. One that the sample lacks is rare, not impossible. */
  share(hash: number): number {
    return (this.pagesWith[this.slotOf(hash)] + 1 / 2) / (this.pages + 10);
  }

  /** The same for a sample that may be tiny, where `prior` counts as ten more pages. */
  shareGiven(hash: number, prior: number): number {
    return (this.pagesWith[this.slotOf(hash)] + 10 * prior) / (this.pages + 10);
  }

  private slotOf(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> this.shift;
  }
}

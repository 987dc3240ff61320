// How common each word is in the snapshot at large, from a sample of its pages.
import { Uint32List } from '../../core/arrays.js';
import { IdTable } from '../../core/id-table.js';
import { eachToken } from '../../text/tokens.js';

export class Background {
  private readonly words = new IdTable();
  private readonly pagesWith = new Uint32List();
  private readonly lastPage = new Uint32List();
  private pages = 0;

  /** Each item is the texts of one page. */
  constructor(sample: Iterable<Uint8Array[]>) {
    const count = (_token: Buffer, _length: number, hash: number) => {
      const id = this.words.intern(hash);
      if (id === this.pagesWith.length) {
        this.pagesWith.push(0);
        this.lastPage.push(0);
      }
      if (this.lastPage.array[id] !== this.pages) this.pagesWith.array[id]++;
      this.lastPage.array[id] = this.pages;
    };
    for (const texts of sample) {
      if (texts.every((text) => text.length === 0)) continue;
      this.pages++;
      for (const text of texts) eachToken(text, count);
    }
  }

  get vocabulary(): number {
    return this.words.size;
  }

  /** The share of pages that use a word. One that the sample lacks is rare, not impossible. */
  share(hash: number): number {
    const id = this.words.find(hash);
    return ((id < 0 ? 0 : this.pagesWith.array[id]) + 1 / 2) / (this.pages + 10);
  }
}

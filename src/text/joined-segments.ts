// The same buckets of several segments, as one list of terms in the order of their hashes.
import { NONE, Uint32List } from '../core/arrays.js';
import { NameTable } from '../core/names.js';
import { orderByKey } from './segment.js';

import { hashOfToken } from './tokens.js';
import { VarintReader } from './varint.js';

type BytesVisitor = (bytes: Uint8Array, start: number, end: number) => void;

export class JoinedSegments {
  /** By rank: each term's hash, and the number of pages whose title or text has it. */
  readonly hashes: Uint32Array;
  readonly pages: Uint32Array;
  private readonly terms = new NameTable();
  private readonly order: Uint32Array;
  private readonly readers: VarintReader[];
  /** By term: its first entry. By entry: its segment, where its postings are, and the term's next entry. */
  private readonly first = new Uint32List();
  private readonly entries = new Uint32List();

  constructor(segments: Uint8Array[]) {
    const { terms, first, entries } = this;
    const pages = new Uint32List();
    this.readers = segments.map((bytes) => new VarintReader(bytes));
    // Backwards, so that each term's chain of entries runs forwards.
    for (let segment = segments.length - 1; segment >= 0; segment--) {
      for (const reader = this.readers[segment]; !reader.done; ) {
        const id = terms.intern(reader.bytes, reader.skipCounted(), reader.at);
        if (id === first.length) {
          first.push(NONE);
          pages.push(0);
        }
        pages.array[id] += reader.number();
        entries.push(segment);
        entries.push(reader.at);
        entries.push(first.array[id]);
        first.array[id] = entries.length - 3;
        reader.skipCounted();
        reader.skipCounted();
      }
    }
    const hashes = new Uint32Array(terms.size).map((_, id) => hashOfToken(terms.scratch, terms.read(id)));
    this.order = orderByKey(terms.size, (id) => hashes[id]);
    this.hashes = this.order.map((id) => hashes[id]);
    this.pages = this.order.map((id) => pages.array[id]);
  }

  /** Visits the pieces that, put together, are one term's text, postings or positions. */
  eachPiece(rank: number, of: 'terms' | 'postings' | 'positions', visit: BytesVisitor): void {
    const id = this.order[rank];
    if (of === 'terms') {
      visit(this.terms.scratch, 0, this.terms.read(id));
      return;
    }
    const entries = this.entries.array;
    for (let entry = this.first.array[id]; entry !== NONE; entry = entries[entry + 2]) {
      const reader = this.readers[entries[entry]];
      reader.at = entries[entry + 1];
      if (of === 'positions') reader.skipCounted();
      visit(reader.bytes, reader.skipCounted(), reader.at);
    }
  }
}

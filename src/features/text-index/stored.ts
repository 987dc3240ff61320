// The text index. Terms are shared out over the files terms-0.bin, terms-1.bin and so on by their hashes, so that
// one term costs one look-up and one read, however large the snapshot. In each, by rising hash:
//
//   hashes     32 bits for each term (see text/tokens.ts)
//   pages      32 bits for each term: how many pages have it in their title or text
//   terms, postings, positions     byte strings (see text/postings.ts)
//
// lengths.bin has one section, `lengths`, with a byte for each field of each page: 12 log2(1 + its terms), rounded.
import { join } from 'node:path';
import { Blobs } from '../../store/blobs.js';
import type { StoredRun } from '../../store/run.js';
import type { Section, SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import type { Searchable } from '../../text/bm25.js';
import type { JoinedSegments } from '../../text/joined-segments.js';
import {
  eachPhrasePosting,
  type Phrase,
  PostingCursor,
  type PostingVisitor,
  slotOf,
  TextField,
} from '../../text/postings.js';
import { BUCKETS, bucketOf } from '../../text/segment.js';
import { hashOfTerm } from '../../text/tokens.js';
import { Snapshot } from '../load/index.js';

export interface IndexSummary {
  /** Pages with any words in their title, their text or the anchors that lead to them. */
  documents: number;
  terms: number;
  /** For titles, texts and incoming anchors: how many pages have words there, and how many words those are. */
  fields: { pages: number; words: number }[];
  /** The number of terms-N.bin files, a power of two. */
  parts: number;
  bytes: number;
}

const STEPS_PER_DOUBLING = 12;
const LENGTH_OF_BYTE = Float64Array.from({ length: 256 }, (_, byte) => 2 ** (byte / STEPS_PER_DOUBLING) - 1);

export const partFile = (part: number): string => `terms-${part}.bin`;

export function writePart(path: string, joined: JoinedSegments): void {
  writeSections(path, (writer) => {
    writer.add('hashes', joined.hashes);
    writer.add('pages', joined.pages);
    const append = writer.appendBytes.bind(writer);
    const offsets = new Float64Array(joined.hashes.length + 1);
    for (const name of ['terms', 'postings', 'positions'] as const) {
      for (let rank = 0; rank < joined.hashes.length; rank++) {
        joined.eachPiece(rank, name, append);
        offsets[rank + 1] = writer.length;
      }
      writer.end(`${name}.bytes`);
      writer.add(`${name}.offsets`, offsets);
    }
  });
}

/** `lengths` has the number of terms in each slot. */
export function writeLengths(folder: string, lengths: Uint32Array): void {
  const bytes = new Uint8Array(lengths.length);
  for (let slot = 0; slot < lengths.length; slot++) {
    if (lengths[slot] > 0) bytes[slot] = Math.min(255, Math.round(STEPS_PER_DOUBLING * Math.log2(1 + lengths[slot])));
  }
  writeSections(join(folder, 'lengths.bin'), { lengths: bytes });
}

export class TextIndex implements Searchable {
  readonly pages: number;
  readonly documents: number;
  readonly summary: IndexSummary;
  private readonly run: StoredRun;
  private readonly folder: string;
  private readonly meanLengths: number[];
  private lengths: Uint8Array | undefined;

  /** By default, the run's own index. */
  constructor(run: StoredRun, folder = run.stageFolder('index'), summary = run.summary<IndexSummary>('index')) {
    this.run = run;
    this.folder = folder;
    this.summary = summary;
    this.pages = run.view(Snapshot).pages;
    this.documents = summary.documents;
    this.meanLengths = summary.fields.map(({ pages, words }) => words / pages);
  }

  relativeLength(page: number, field: number): number {
    this.lengths ??= this.run.open(join(this.folder, 'lengths.bin')).section('lengths').uint8();
    return LENGTH_OF_BYTE[this.lengths[slotOf(page, field)]] / this.meanLengths[field];
  }

  eachPosting(phrase: Phrase, visit: PostingVisitor): void {
    const places = phrase.flatMap(({ term }) => this.find(term) ?? []);
    if (places.length === 0 || places.length < phrase.length) return;
    const cursors = places.map(({ file, rank }) => {
      const positions = phrase.length > 1 ? new Blobs(file, 'positions').bytes(rank) : undefined;
      return new PostingCursor(new Blobs(file, 'postings').bytes(rank), positions);
    });
    eachPhrasePosting(phrase, cursors, visit);
  }

  /** Visits, once each, the pages whose title or text has the phrase. */
  eachPageWith(phrase: Phrase, visit: (page: number) => void): void {
    let previous = -1;
    this.eachPosting(phrase, (page, field) => {
      if (field === TextField.anchors || page === previous) return;
      previous = page;
      visit(page);
    });
  }

  /** How many those are. For one word, that is stored. */
  countPagesWith(phrase: Phrase): number {
    if (phrase.length === 1) {
      const place = this.find(phrase[0].term);
      return place ? place.file.section('pages').uint32At(place.rank) : 0;
    }
    let count = 0;
    this.eachPageWith(phrase, () => count++);
    return count;
  }

  private find(term: string): { file: SectionFile; rank: number } | undefined {
    if (this.summary.terms === 0) return undefined;
    const hash = hashOfTerm(term);
    const file = this.run.open(
      join(this.folder, partFile(Math.floor((bucketOf(hash) * this.summary.parts) / BUCKETS))),
    );
    const hashes = file.section('hashes');
    const terms = new Blobs(file, 'terms');
    for (let rank = firstAtLeast(hashes, hash); rank < terms.count && hashes.uint32At(rank) === hash; rank++) {
      if (terms.text(rank) === term) return { file, rank };
    }
    return undefined;
  }
}

function firstAtLeast(sorted: Section, value: number): number {
  let low = 0;
  for (let high = sorted.length / 4; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted.uint32At(middle) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

// A shard is a section file with what one task parsed, under that task's own numbering of names. Page text and
// anchors stay in their shards for the life of the run; the merge only records where each page's are.
//
//   text       titles, page text and anchors, as UTF-8
//   names.*    the normalised names as a sorted run (names/name-run.ts); a name that cannot be used is empty
//   positions  for each name's number, its place in that run
//   records    RECORD_WORDS numbers for each record;  dates: one 64-bit float for each, NaN if it has none
//   keys       KEY_WORDS numbers for each record, for the merge (record-keys.ts); absent in format 1
//   links      LINK_WORDS numbers for each link of a record, in document order
//   pairs.*    the bare links (pairs/pair-list.ts). Each end is a name's number, or NUMBER plus a written number
//   nodes      pages declared without links, in the same form
//   vertices   written number, name's number
import type { Section, SectionFile } from '../../store/section-file.js';
import { KEY_WORDS, Key } from './record-keys.js';

export const NUMBER = 2 ** 30;
/** The names that are kept as numbers. `007` is a name of its own. */
export const PLAIN_NUMBER = /^(?:0|[1-9]\d{0,8})$/;

export const RECORD_WORDS = 10;
/** The words of a record. Its title, text and loose anchors follow each other in `text`. */
export const Field = {
  name: 0,
  flags: 1,
  firstLink: 2,
  endLink: 3,
  titleStart: 4,
  textStart: 5,
  textEnd: 6,
  digest: 7, // two words
  /** Where a redirect leads, or what a revisit repeats. */
  other: 9,
} as const;

export const Has = {
  capture: 1,
  title: 2,
  text: 4,
  links: 8,
  digest: 16,
  redirect: 32,
  revisit: 64,
  /** A request that is not a GET, and (set by the merge) its answer. */
  request: 128,
  notGet: 256,
  /** Left out by the user's filters, and read only as the original of a revisit. */
  filtered: 512,
  temporary: 1024,
  notModified: 2048,
  emptyTitle: 4096,
  emptyText: 8192,
} as const;

/** A link is its target's number with its marks above MARK_SHIFT, then where its anchor starts and ends in `text`. */
export const LINK_WORDS = 3;
export const MARK_SHIFT = 28;
export const TARGET_MASK = 2 ** MARK_SHIFT - 1;

/** As in proto/run.proto. */
export interface ShardRecord {
  file: string;
  names: number;
  records: number;
  numberLimit: number;
  links: number;
  sortedNames: number;
  nameBytes: number;
  hasWebAddress: boolean;
  isAllLinked: boolean;
}

/** Reads single records of a shard. */
export class Shard {
  readonly text: Section;
  private readonly records: Section;
  private readonly links: Section;
  private readonly dates: Section;
  private readonly keys: Section | undefined;

  constructor(file: SectionFile) {
    this.text = file.section('text');
    this.records = file.section('records');
    this.links = file.section('links');
    this.dates = file.section('dates');
    this.keys = file.has('keys') ? file.section('keys') : undefined;
  }

  contentHash(index: number): number | undefined {
    return this.keys?.uint32At(KEY_WORDS * index + Key.content);
  }

  /** NaN if the record has none. */
  date(index: number): number {
    return this.dates.float64At(index);
  }

  record(index: number): Uint32Array {
    return this.records.uint32Range(RECORD_WORDS * index, RECORD_WORDS * (index + 1));
  }

  linksOf(record: Uint32Array): Uint32Array {
    return this.links.uint32Range(LINK_WORDS * record[Field.firstLink], LINK_WORDS * record[Field.endLink]);
  }
}

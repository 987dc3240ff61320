// Reads every link of a shard that counts, with each end replaced by its URL's value in a table.
import { BitSet } from '../../../core/bit-set.js';
import { gather } from '../../../core/gather.js';
import { arraysOf, type Shared } from '../../../runtime/shared-arrays.js';
import type { TaskPlace } from '../../../runtime/task.js';
import type { SectionFile } from '../../../store/section-file.js';
import { PairList } from '../pairs/pair-list.js';
import { Field, LINK_WORDS, MARK_SHIFT, NUMBER, RECORD_WORDS, TARGET_MASK } from '../shard.js';
import { type MergeShard, wordSpans } from './context.js';
import { type SortedNames, spellingsOfRun } from './sorted-names.js';

const BATCH = 1 << 11;

/** How the shards' names become URLs. In a graph of numbers alone there is no `sorted`: a number's rank is its URL. */
export interface UrlLookup {
  readonly arrays: Shared<{
    /** The written numbers, as a counted BitSet. */
    words: Int32Array;
    before: Uint32Array;
    ofRank?: Uint32Array;
    urlOf?: Uint32Array;
    /** CSR arrays: for each record, the URLs whose links it gives. One, none if it lost, more if it was revisited. */
    ownerOffsets?: Uint32Array;
    owners?: Uint32Array;
  }>;
  readonly sorted?: SortedNames;
  /** Set if the written numbers follow each other from this one. */
  readonly firstNumber?: number;
}

/** A value for each URL as a link's target, and as its source if that differs. Without `target`, the URL itself. */
export type EndTables = { target?: Uint32Array; source?: Uint32Array };

export interface LinkedShard extends Pick<MergeShard, 'path' | 'index' | 'firstRecord' | 'records' | 'links'> {
  /** The file with its sorted run. */
  readonly run: string;
}

/** Gets `source, target, ...` and the marks of each of those links. It may overwrite the pairs. */
export type VisitLinks = (pairs: Uint32Array, marks: Uint8Array | undefined) => void;

interface End {
  readonly ofName: Uint32Array;
  readonly ofUrl: Uint32Array | undefined;
}

export function lookUp(values: Uint32Array, table: Uint32Array): void {
  gather(table, values, 0, values.length, values);
}

export class ShardLinks {
  private readonly shard: LinkedShard;
  private readonly file: SectionFile;
  private readonly arrays: NonNullable<UrlLookup['arrays']['arrays']>;
  private readonly numbers: BitSet;
  private readonly firstNumber: number;
  private readonly source: End;
  private readonly target: End;

  constructor(place: TaskPlace, shard: LinkedShard, lookup: UrlLookup, tables: Shared<EndTables>) {
    this.shard = shard;
    this.file = place.run.open(shard.path);
    this.arrays = arraysOf(lookup.arrays, place);
    this.numbers = new BitSet(0, this.arrays);
    this.firstNumber = lookup.firstNumber ?? -1;
    const { sorted } = lookup;
    const { urlOf } = this.arrays;
    const endOf = (ofUrl: Uint32Array | undefined): End => {
      const translate = (spellings: Uint32Array) => {
        for (const table of [urlOf, ofUrl]) if (table) lookUp(spellings, table);
      };
      const ofName = sorted ? spellingsOfRun(place.run, sorted, shard.index, shard.run, translate) : new Uint32Array();
      return { ofName, ofUrl };
    };
    const { source, target } = arraysOf(tables, place);
    this.target = endOf(target);
    this.source = source ? endOf(source) : this.target;
  }

  /** The pages that the shard declares without a link, as sources. */
  eachNode(visit: (value: number) => void): void {
    for (const [section, first, step] of [
      ['nodes', 0, 1],
      ['vertices', 1, 2],
    ] as const) {
      for (const names of wordSpans(this.file, section)) {
        this.translate(names, first, step, this.source);
        for (let k = first; k < names.length; k += step) visit(names[k]);
      }
    }
  }

  each(visit: VisitLinks): void {
    const { ofName, ofUrl } = this.target;
    // Numbers that follow each other are their own pages, less the first.
    const arePages = this.firstNumber >= 0 && ofName.length === 0 && !this.arrays.ofRank && !ofUrl;
    if (arePages && this.source === this.target)
      new PairList(this.file, NUMBER + this.firstNumber).each((pairs) => visit(pairs, undefined));
    else new PairList(this.file).each((pairs) => visit(this.translatePairs(pairs), undefined));
    if (this.shard.records > 0) this.eachInRecords(visit);
  }

  private translatePairs(pairs: Uint32Array): Uint32Array {
    if (this.source === this.target) this.translate(pairs, 0, 1, this.target);
    else {
      this.translate(pairs, 0, 2, this.source);
      this.translate(pairs, 1, 2, this.target);
    }
    return pairs;
  }

  /** Replaces `names[first]`, `names[first + step]` and so on, which are the shard's names or written numbers. */
  private translate(names: Uint32Array, first: number, step: number, { ofName, ofUrl }: End): void {
    const { numbers, firstNumber } = this;
    const { ofRank } = this.arrays;
    for (let k = first; k < names.length; k += step) {
      const number = (names[k] - NUMBER) | 0;
      if (number < 0) names[k] = ofName[names[k]];
      else {
        const rank = firstNumber >= 0 ? number - firstNumber : numbers.rank(number);
        const url = ofRank ? ofRank[rank] : rank;
        names[k] = ofUrl ? ofUrl[url] : url;
      }
    }
  }

  private eachInRecords(visit: VisitLinks): void {
    const { file, shard } = this;
    const { ownerOffsets: offsets, owners } = this.arrays as Required<typeof this.arrays>;
    const records = new Uint32Array(file.section('records').copy());
    const links = new Uint32Array(file.section('links').copy());
    const { ofName } = this.target;
    const pairs = new Uint32Array(2 * BATCH);
    const marks = new Uint8Array(BATCH);
    let size = 0;
    for (let record = 0, id = shard.firstRecord; record < shard.records; record++, id++) {
      const first = LINK_WORDS * records[RECORD_WORDS * record + Field.firstLink];
      const end = LINK_WORDS * records[RECORD_WORDS * record + Field.endLink];
      for (let owner = offsets[id]; owner < offsets[id + 1]; owner++) {
        const source = this.source.ofUrl?.[owners[owner]] ?? owners[owner];
        for (let at = first; at < end; at += LINK_WORDS) {
          pairs[2 * size] = source;
          pairs[2 * size + 1] = ofName[links[at] & TARGET_MASK];
          marks[size++] = links[at] >>> MARK_SHIFT;
          if (size < BATCH) continue;
          visit(pairs, marks);
          size = 0;
        }
      }
    }
    visit(pairs.subarray(0, 2 * size), marks);
  }
}

/** Drops the links with an end that is NONE, and puts each one's mark below its target. */
export function packLinks(pairs: Uint32Array, marks: Uint8Array | undefined): Uint32Array {
  let kept = 0;
  for (let k = 0; k < pairs.length; k += 2) {
    const source = pairs[k] | 0;
    const target = pairs[k + 1] | 0;
    // As a signed number, NONE is -1.
    if ((source | target) < 0) continue;
    pairs[kept++] = source;
    pairs[kept++] = (target << 1) | (marks !== undefined && marks[k >>> 1] !== 0 ? 1 : 0);
  }
  return pairs.subarray(0, kept);
}

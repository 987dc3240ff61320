// Reads every link of a shard that counts, with each end replaced by its URL's value in a table.
import { BitSet } from '../../../core/bit-set.js';
import { gather } from '../../../core/gather.js';
import { arraysOf, type Shared } from '../../../runtime/shared-arrays.js';
import type { TaskPlace } from '../../../runtime/task.js';
import type { SectionFile } from '../../../store/section-file.js';
import type { LinkKernel } from '../pairs/link-kernel.js';
import { PairList } from '../pairs/pair-list.js';
import { Field, LINK_WORDS, MARK_SHIFT, NUMBER, RECORD_WORDS, TARGET_MASK } from '../shard.js';
import { type MergeShard, wordSpans } from './context.js';
import { type SortedNames, spellingsOfRun } from './sorted-names.js';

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

export interface LinkedShard
  extends Pick<MergeShard, 'path' | 'index' | 'firstRecord' | 'records' | 'links' | 'numberLimit'> {
  /** The file with its sorted run. */
  readonly run: string;
}

/** The links are the kernel's batch, which it may overwrite. */
export type VisitLinks = (groups: number, hasMarks: boolean) => void;

/** Replaces some of the ends in the kernel's batch. */
type Translate = (names: Uint32Array, end: End) => void;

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

  each(kernel: LinkKernel, visit: VisitLinks): void {
    const mark = kernel.top;
    const translate = this.translation(kernel);
    new PairList(this.file).each(kernel, (groups, links) => {
      translate(kernel.sources.subarray(0, groups), this.source);
      translate(kernel.targets.subarray(0, links), this.target);
      visit(groups, false);
    });
    kernel.release(mark);
    if (this.shard.records > 0) this.eachInRecords(kernel, visit);
  }

  /** Most shards have only names or only numbers, and then no end needs a test of which it is. */
  private translation(kernel: LinkKernel): Translate {
    if (this.shard.numberLimit === 0) return (names, { ofName }) => lookUp(names, ofName);
    const rank = this.target.ofName.length === 0 ? this.ranking(kernel) : undefined;
    if (!rank) return (names, end) => this.translate(names, 0, 1, end);
    const { ofRank } = this.arrays;
    return (names, { ofUrl }) => {
      rank(names);
      if (ofRank) lookUp(names, ofRank);
      if (ofUrl) lookUp(names, ofUrl);
    };
  }

  /** Nothing if the kernel would need a copy of the set of numbers that is larger than the shard's links. */
  private ranking(kernel: LinkKernel): ((numbers: Uint32Array) => void) | undefined {
    const { wasm } = kernel;
    const { firstNumber, shard, arrays } = this;
    if (firstNumber >= 0) return ({ byteOffset, length }) => wasm.addToAll(byteOffset, length, -NUMBER - firstNumber);
    const size = Math.ceil(shard.numberLimit / 32);
    if (2 * size > shard.links) return undefined;
    const [words, before] = [arrays.words, arrays.before].map((array) => kernel.pushRange(array, 0, size));
    return ({ byteOffset, length }) => wasm.rankNumbers(byteOffset, length, words, before);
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

  private eachInRecords({ sources, ends, targets, marks }: LinkKernel, visit: VisitLinks): void {
    const { file, shard } = this;
    const { ownerOffsets: offsets, owners } = this.arrays as Required<typeof this.arrays>;
    const records = new Uint32Array(file.section('records').copy());
    const links = new Uint32Array(file.section('links').copy());
    const { ofName } = this.target;
    let groups = 0;
    let size = 0;
    for (let record = 0, id = shard.firstRecord; record < shard.records; record++, id++) {
      const first = LINK_WORDS * records[RECORD_WORDS * record + Field.firstLink];
      const end = LINK_WORDS * records[RECORD_WORDS * record + Field.endLink];
      for (let owner = offsets[id]; owner < offsets[id + 1]; owner++) {
        for (let at = first; at < end; ) {
          for (; at < end && size < targets.length; at += LINK_WORDS) {
            targets[size] = ofName[links[at] & TARGET_MASK];
            marks[size++] = links[at] >>> MARK_SHIFT;
          }
          sources[groups] = this.source.ofUrl?.[owners[owner]] ?? owners[owner];
          ends[groups++] = size;
          if (size < targets.length) continue;
          visit(groups, true);
          groups = size = 0;
        }
      }
    }
    visit(groups, true);
  }
}

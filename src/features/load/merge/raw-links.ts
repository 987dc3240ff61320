// Every link that counts, read from the shards in batches, with each end looked up in a table over the URLs.
import { type Adjacency, buildAdjacency } from '../../../core/csr.js';
import { Field, LINK_WORDS, MARK_SHIFT, NUMBER, RECORD_WORDS, TARGET_MASK } from '../shard.js';
import { type OpenShard, type Spellings, wordSpans } from './spellings.js';
import type { Urls } from './urls.js';

const BATCH = 1 << 16;

/** Gets `source, target, ...` and the marks of each of those links. It may overwrite the pairs. */
export type VisitLinks = (pairs: Uint32Array, marks: Uint8Array | undefined) => void;

function compose(first: Uint32Array, second: Uint32Array, into = new Uint32Array(first.length)): Uint32Array {
  for (let k = 0; k < first.length; k++) into[k] = second[first[k]];
  return into;
}

/**
 * A table over the URLs, composed with the shards' own numbering beforehand: that leaves one lookup for each end of
 * a link, mostly in a table small enough for the processor's cache.
 */
export class Lookup {
  readonly ofUrl: Uint32Array;
  private readonly spellings: Spellings;
  private readonly ofSpelling: Uint32Array;
  /** Absent when each written number's rank is its value here, as in a graph of numbers alone. */
  private readonly ofRank: Uint32Array | undefined;
  private shard = -1;
  private ofName: Uint32Array = new Uint32Array();

  constructor(spellings: Spellings, urls: Urls, ofUrl: Uint32Array) {
    this.spellings = spellings;
    this.ofUrl = ofUrl;
    this.ofSpelling = compose(urls.groupOf, ofUrl);
    const ofRank = compose(spellings.ofRank, this.ofSpelling);
    this.ofRank = ofRank.every((value, rank) => value === rank) ? undefined : ofRank;
  }

  namesOf(shard: number): Uint32Array {
    if (shard !== this.shard) this.ofName = compose(this.spellings.ofShard[shard], this.ofSpelling);
    this.shard = shard;
    return this.ofName;
  }

  /** Replaces `names[first]`, `names[first + step]` and so on, which are a shard's names or written numbers. */
  translate(shard: number, names: Uint32Array, first: number, step: number): void {
    const { ofRank } = this;
    const { numbers } = this.spellings;
    const ofName = this.namesOf(shard);
    for (let k = first; k < names.length; k += step) {
      if (names[k] < NUMBER) names[k] = ofName[names[k]];
      else {
        const rank = numbers.rank(names[k] - NUMBER);
        names[k] = ofRank ? ofRank[rank] : rank;
      }
    }
  }
}

export interface Ends {
  readonly source: Lookup;
  /** Without it the targets are left meaningless, which is quicker. */
  readonly target?: Lookup;
}

export class RawLinks {
  private readonly shards: OpenShard[];
  private readonly spellings: Spellings;
  private readonly urls: Urls;
  /** For each record, the URLs whose links it gives: one, none if it lost, or more if it was revisited. */
  private readonly owners: Adjacency;

  constructor(shards: OpenShard[], spellings: Spellings, urls: Urls, linkRecords: Uint32Array) {
    this.shards = shards;
    this.spellings = spellings;
    this.urls = urls;
    const swapped = linkRecords.map((_, k) => linkRecords[k ^ 1]);
    this.owners = buildAdjacency(
      shards.reduce((sum, shard) => sum + shard.records, 0),
      (visit) => visit(swapped),
    );
  }

  /** From the value of each URL as a source, and as a target; often they are one table. */
  ends(asSource: Uint32Array, asTarget: Uint32Array): Required<Ends> {
    const target = new Lookup(this.spellings, this.urls, asTarget);
    return { source: asSource === asTarget ? target : new Lookup(this.spellings, this.urls, asSource), target };
  }

  /** The pages that inputs declare without a link. */
  eachNode(lookup: Lookup, visit: (value: number) => void): void {
    this.shards.forEach((shard, index) => {
      for (const [section, first, step] of [
        ['nodes', 0, 1],
        ['vertices', 1, 2],
      ] as const) {
        for (const names of wordSpans(shard, section)) {
          lookup.translate(index, names, first, step);
          for (let k = first; k < names.length; k += step) visit(names[k]);
        }
      }
    });
  }

  each(ends: Ends, visit: VisitLinks, onShard: (done: number) => void): void {
    let firstRecord = 0;
    this.shards.forEach((shard, index) => {
      onShard(index);
      for (const pairs of wordSpans(shard, 'pairs')) {
        ends.source.translate(index, pairs, 0, 2);
        ends.target?.translate(index, pairs, 1, 2);
        visit(pairs, undefined);
      }
      if (shard.records > 0) this.eachInRecords(index, firstRecord, ends, visit);
      firstRecord += shard.records;
    });
  }

  private eachInRecords(
    index: number,
    firstRecord: number,
    { source, target = source }: Ends,
    visit: VisitLinks,
  ): void {
    const { sections, records: count } = this.shards[index];
    const records = new Uint32Array(sections.section('records').copy());
    const links = new Uint32Array(sections.section('links').copy());
    const ofName = target.namesOf(index);
    const { offsets, targets: owners } = this.owners;
    const pairs = new Uint32Array(2 * BATCH);
    const marks = new Uint8Array(BATCH);
    let size = 0;
    for (let record = 0; record < count; record++) {
      const first = LINK_WORDS * records[RECORD_WORDS * record + Field.firstLink];
      const end = LINK_WORDS * records[RECORD_WORDS * record + Field.endLink];
      for (let owner = offsets[firstRecord + record]; owner < offsets[firstRecord + record + 1]; owner++) {
        for (let at = first; at < end; at += LINK_WORDS) {
          pairs[2 * size] = source.ofUrl[owners[owner]];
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

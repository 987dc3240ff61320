// Step 1 of the merge: one number for each distinct spelling in all the shards.

import { NONE } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { MAX_PAGES } from '../../../core/csr.js';
import { WebtrawlError } from '../../../core/errors.js';
import { NameTable } from '../../../core/names.js';
import type { SectionFile } from '../../../store/section-file.js';
import { NUMBER, type ShardRecord } from '../shard.js';

export interface OpenShard extends ShardRecord {
  readonly sections: SectionFile;
}

export function* wordSpans(shard: OpenShard, section: string): Generator<Uint32Array> {
  for (const span of shard.sections.section(section).spans()) yield new Uint32Array(span);
}

/** Page numbers written out in the inputs need no hashing: a bit for each, and a running count, rank them. */
function writtenNumbers(shards: OpenShard[]): BitSet {
  const numbers = new BitSet(shards.reduce((most, shard) => Math.max(most, shard.numberLimit), 0));
  for (const shard of shards.filter(({ numberLimit }) => numberLimit > 0)) {
    for (const section of ['pairs', 'nodes']) {
      for (const names of wordSpans(shard, section)) {
        for (let k = 0; k < names.length; k++) if (names[k] >= NUMBER) numbers.add(names[k] - NUMBER);
      }
    }
  }
  return numbers;
}

export class Spellings {
  readonly names: NameTable;
  /** For each shard, the spelling of each of its names. */
  readonly ofShard: Uint32Array[];
  readonly numbers: BitSet;
  /** The spelling of each written number, by its rank: the name that a vertex file gives it, or its digits. */
  readonly ofRank: Uint32Array;
  /** Written numbers that no vertex file names, though there are such files. */
  readonly unnamedVertices: number;

  constructor(shards: OpenShard[], onShard: (done: number) => void) {
    this.numbers = writtenNumbers(shards);
    const numberCount = this.numbers.count();
    const words = shards.reduce((sum, shard) => sum + shard.sections.section('names').length / 4, 0);
    this.names = new NameTable(
      Math.min(words + 5 * numberCount + 8, 2 ** 30),
      shards.reduce((most, shard) => Math.max(most, shard.names), 0),
    );
    const entries = new Int32Array(
      shards.reduce((most, shard) => Math.max(most, shard.sections.section('names').length / 4), 0),
    );
    this.ofShard = shards.map((shard, done) => {
      onShard(done);
      const ids = new Uint32Array(shard.names);
      const section = shard.sections.section('names');
      section.copyTo(entries.buffer);
      this.names.internAll(entries.subarray(0, section.length / 4), ids);
      return ids;
    });
    const firstNumber = this.names.size;
    if (firstNumber + numberCount >= MAX_PAGES) {
      throw new WebtrawlError(
        'resources',
        `the inputs name more than the ${MAX_PAGES} pages that a run holds. Load fewer files`,
      );
    }
    this.spellNumbers();
    const vertexOf = this.readVertices(shards, numberCount);
    this.unnamedVertices = vertexOf?.reduce((sum, spelling) => sum + Number(spelling === NONE), 0) ?? 0;
    this.ofRank = new Uint32Array(numberCount);
    for (let rank = 0; rank < this.ofRank.length; rank++) {
      this.ofRank[rank] = vertexOf && vertexOf[rank] !== NONE ? vertexOf[rank] : firstNumber + rank;
    }
  }

  private spellNumbers(): void {
    const bits = this.numbers.words;
    const digits = new Uint8Array(10);
    for (let word = 0; word < bits.length; word++) {
      for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
        let value = 32 * word + 31 - Math.clz32(rest & -rest);
        let start = digits.length;
        do {
          digits[--start] = 0x30 + (value % 10);
          value = (value / 10) | 0;
        } while (value > 0);
        this.names.push(digits, start, digits.length);
      }
    }
  }

  private readVertices(shards: OpenShard[], numberCount: number): Uint32Array | undefined {
    if (shards.every((shard) => shard.sections.section('vertices').length === 0)) return undefined;
    const vertexOf = new Uint32Array(numberCount).fill(NONE);
    shards.forEach((shard, index) => {
      for (const vertices of wordSpans(shard, 'vertices')) {
        for (let k = 0; k < vertices.length; k += 2) {
          if (!this.numbers.bit(vertices[k])) continue;
          const rank = this.numbers.rank(vertices[k]);
          const spelling = this.ofShard[index][vertices[k + 1]];
          if (vertexOf[rank] !== NONE && vertexOf[rank] !== spelling) {
            const both = `${this.names.text(vertexOf[rank])} and ${this.names.text(spelling)}`;
            throw new WebtrawlError(
              'input',
              `vertex ${vertices[k]} is both ${both}: the inputs mix two numbered graphs. Load one at a time`,
            );
          }
          vertexOf[rank] = spelling;
        }
      }
    });
    return vertexOf;
  }
}

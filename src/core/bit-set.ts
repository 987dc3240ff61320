// A set of page numbers at a bit each. Long loops look pages up at random, and bits stay in the processor's cache where
// an array with a byte or a number for each page would not. mnemonist's BitSet has no rank in constant time.
import { sharedInt32, sharedUint32, Uint32List } from './arrays.js';

/** Counts the set bits by adding them in pairs, then nibbles, then bytes. */
export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export class BitSet {
  readonly words: Int32Array;
  /** For each word, the members before it. */
  readonly before: Uint32Array;

  /** For numbers below `limit`; or the set that another one's arrays hold. */
  constructor(limit: number, arrays?: Pick<BitSet, 'words' | 'before'>) {
    this.words = arrays?.words ?? new Int32Array(Math.ceil(limit / 32));
    this.before = arrays?.before ?? new Uint32Array(this.words.length);
  }

  /** On shared memory. */
  static shared(limit: number): BitSet {
    const length = Math.ceil(limit / 32);
    return new BitSet(limit, { words: sharedInt32(length), before: sharedUint32(length) });
  }

  /** The places that hold 1. */
  static ofFlags(flags: Uint8Array): BitSet {
    const set = new BitSet(flags.length);
    for (let at = flags.indexOf(1); at >= 0; at = flags.indexOf(1, at + 1)) set.add(at);
    return set;
  }

  add(value: number): void {
    this.words[value >>> 5] |= 1 << value;
  }

  remove(value: number): void {
    this.words[value >>> 5] &= ~(1 << value);
  }

  /** `index, word` for each word that is not zero: a sparse set in little room. */
  pack(): Uint32Array {
    const packed = new Uint32List();
    const { words } = this;
    for (let index = 0; index < words.length; index++) {
      if (words[index] === 0) continue;
      packed.push(index);
      packed.push(words[index]);
    }
    return packed.view().slice();
  }

  addPacked(packed: Uint32Array): void {
    for (let k = 0; k < packed.length; k += 2) this.words[packed[k]] |= packed[k + 1];
  }

  /** In ascending order. */
  members(): Uint32Array {
    return this.membersBetween(0, 32 * this.words.length, new Uint32Array(this.count()));
  }

  /** Those in `[from, to)`, in ascending order, as a view of `into`, which must have room for them. */
  membersBetween(from: number, to: number, into: Uint32Array): Uint32Array {
    const { words } = this;
    let length = 0;
    for (let index = from >>> 5; 32 * index < to; index++) {
      for (let rest = words[index]; rest !== 0; rest &= rest - 1) {
        const member = 32 * index + lowestBit(rest);
        if (member >= from && member < to) into[length++] = member;
      }
    }
    return into.subarray(0, length);
  }

  /** After `count`: the smallest member, if there are members and no gaps between them. */
  startOfRange(): number | undefined {
    const { words } = this;
    let [low, high] = [0, words.length - 1];
    while (high >= 0 && words[high] === 0) high--;
    if (high < 0) return undefined;
    while (words[low] === 0) low++;
    const first = 32 * low + lowestBit(words[low]);
    const last = 32 * high + 31 - Math.clz32(words[high]);
    return this.rank(last) === last - first ? first : undefined;
  }

  /** 1 for a member, else 0. */
  bit(value: number): number {
    return (this.words[value >>> 5] >>> value) & 1;
  }

  /** Prepares `rank`, and returns the number of members. */
  count(): number {
    const { words, before } = this;
    let count = 0;
    for (let word = 0; word < words.length; word++) {
      if (words[word] === 0) continue;
      before[word] = count;
      count += popcount(words[word]);
    }
    return count;
  }

  /** How many members are smaller than this member. */
  rank(value: number): number {
    return this.before[value >>> 5] + popcount(this.words[value >>> 5] & ~(-1 << value));
  }
}

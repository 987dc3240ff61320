// A set of page numbers at a bit each. Long loops look pages up at random, and bits stay in the processor's cache where
// an array with a byte or a number for each page would not. mnemonist's BitSet has no rank in constant time.

/** Counts the set bits by adding them in pairs, then nibbles, then bytes. */
function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class BitSet {
  readonly words: Int32Array;
  /** For each word, the members before it. */
  private readonly before: Uint32Array;

  /** For numbers below `limit`. */
  constructor(limit: number) {
    this.words = new Int32Array(Math.ceil(limit / 32));
    this.before = new Uint32Array(this.words.length);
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

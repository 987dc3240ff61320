// Decodes successor lists as in Boldi and Vigna, "The WebGraph Framework I" (2004): each is an out-degree, blocks
// copied from a recent list, intervals, and gaps between the remaining successors.
import { Uint32List } from '../../core/arrays.js';
import { BadBits, type BitInput } from './bit-input.js';
import type { BvProperties, Code } from './bv-properties.js';

/** 0, 1, 2, 3, 4 stand for 0, -1, 1, -2, 2. */
const signed = (value: number): number => (value % 2 === 0 ? value / 2 : -(value + 1) / 2);

export class BvLists {
  private readonly input: BitInput;
  private readonly properties: BvProperties;
  /** The lists that can still be copied from, by node modulo their number, and whose each one is. */
  private readonly recent: Uint32List[];
  private readonly owners: Int32Array;
  private readonly run = new Uint32List();

  constructor(input: BitInput, properties: BvProperties) {
    this.input = input;
    this.properties = properties;
    this.recent = Array.from({ length: properties.window + 1 }, () => new Uint32List(64));
    this.owners = new Int32Array(properties.window + 1).fill(-1);
  }

  /**
   * The sorted successors of `node`, good until the window has passed; or what is wrong with its list. The list
   * starts at the bit `start`, and must stop at `end` if that is known.
   */
  tryToRead(node: number, start: number, end: number | undefined): Uint32List | string {
    const { input } = this;
    if (input.position !== start) input.seek(start);
    try {
      const list = this.read(node);
      if (input.isPastEnd) return 'the file ends early';
      if (end !== undefined && input.position !== end) return 'a list does not end where the offsets say';
      this.owners[node % this.recent.length] = node;
      return list;
    } catch (error) {
      if (error instanceof BadBits) return error.message;
      throw error;
    }
  }

  private read(node: number): Uint32List {
    const { codes, window, minInterval, nodes } = this.properties;
    const list = this.recent[node % this.recent.length];
    const degree = this.number(codes.OUTDEGREES);
    if (degree > nodes) throw new BadBits('an out-degree is larger than the graph');
    list.length = 0;
    list.reserve(degree);
    if (degree > 0) {
      const reference = window > 0 ? this.number(codes.REFERENCES) : 0;
      if (reference > 0) this.copyBlocks(list, degree, node, reference);
      if (list.length < degree && minInterval > 0) this.addIntervals(list, degree, node);
      if (list.length < degree) this.addResiduals(list, degree, node);
    }

    return list;
  }

  private number(code: Code): number {
    const { input } = this;
    if (code === 'ZETA') return input.zeta(this.properties.zetaK);
    if (code === 'GAMMA') return input.gamma();
    if (code === 'UNARY') return input.unary();
    return code === 'DELTA' ? input.delta() : input.nibble();
  }

  /** Blocks are copied and skipped in turn; the last one is implied, and runs to the end. */
  private copyBlocks(list: Uint32List, degree: number, node: number, reference: number): void {
    const { codes, window } = this.properties;
    if (reference > window || reference > node) throw new BadBits('a list copies from outside its window');
    const slot = (node - reference) % this.recent.length;
    if (this.owners[slot] !== node - reference) throw new BadBits('a list copies from a damaged one');
    const { array: from, length } = this.recent[slot];
    const { array: to } = list;
    const blocks = this.number(codes.BLOCK_COUNT);
    let count = 0;
    for (let block = 0, at = 0; block <= blocks; block++) {
      const end = block === blocks ? length : at + this.number(codes.BLOCKS) + (block > 0 ? 1 : 0);
      const isCopied = block % 2 === 0;
      if (end > length || (isCopied && count + end - at > degree)) throw new BadBits('a list copies too much');
      if (isCopied) while (at < end) to[count++] = from[at++];
      at = end;
    }
    list.length = count;
  }

  private addIntervals(list: Uint32List, degree: number, node: number): void {
    const { input, run } = this;
    run.length = 0;
    for (let k = 0, count = input.gamma(), end = 0; k < count; k++) {
      const start = k === 0 ? node + signed(input.gamma()) : end + input.gamma() + 1;
      end = start + input.gamma() + this.properties.minInterval;
      if (list.length + run.length + end - start > degree) throw new BadBits('a list is longer than its out-degree');
      this.checkRange(start, end - 1);
      for (let target = start; target < end; target++) run.push(target);
    }
    mergeInto(list, run);
  }

  private addResiduals(list: Uint32List, degree: number, node: number): void {
    const { run } = this;
    const code = this.properties.codes.RESIDUALS;
    const first = node + signed(this.number(code));
    let target = first;
    run.length = 0;
    run.push(first);
    for (let left = degree - list.length - 1; left > 0; left--) {
      target += this.number(code) + 1;
      run.push(target);
    }
    this.checkRange(first, target);
    mergeInto(list, run);
  }

  private checkRange(first: number, last: number): void {
    if (first < 0 || last >= this.properties.nodes) throw new BadBits('a link leads outside the graph');
  }
}

/** Merges from the back, so that nothing in `list` is overwritten before it has moved. */
function mergeInto(list: Uint32List, run: Uint32List): void {
  const { array } = list;
  let kept = list.length - 1;
  list.length += run.length;
  for (let to = list.length - 1, added = run.length - 1; added >= 0; to--) {
    array[to] = kept >= 0 && array[kept] > run.array[added] ? array[kept--] : run.array[added--];
  }
}

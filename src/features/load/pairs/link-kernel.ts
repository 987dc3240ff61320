// The module of assembly/links.wasm.ts, and views of its batch of links (see assembly/batch.ts).
import { Kernel } from '../../../core/kernel.js';
import type { Constant } from '../../../core/wasm.js';

type Sizes = 'BATCH_LINKS' | 'INPUT_BYTES' | 'MOST_CHUNK_BYTES';
type Areas = 'sources' | 'ends' | 'targets' | 'marks' | 'pairs' | 'input';
type Variables = 'largest' | 'groups' | 'links' | 'rowSources' | 'rowOffsets' | 'rowTargets';

interface Exports extends Record<Sizes | Areas | Variables, Constant> {
  groupPairs(count: number): number;
  encodeChunk(groups: number, targets: number, output: number): number;
  decodeChunk(start: number): number;
  addToAll(list: number, length: number, amount: number): void;
  markNumbers(list: number, length: number, words: number): void;
  listMembers(words: number, length: number, first: number, members: number): number;
  rankNumbers(list: number, length: number, words: number, before: number): void;
  reserve(links: number, groups: number): void;
  clear(): void;
  addBatch(groups: number, hasMarks: boolean): void;
  addRange(groups: number, low: number, high: number): void;
  sortLinks(): void;
  countBySource(shift: number, counts: number): void;
  encodeSorted(start: number, output: number): number;
  unpack(first: number, rows: number, offsets: number, marks: number): number;
}

export class LinkKernel extends Kernel<Exports> {
  readonly batchLinks = this.wasm.BATCH_LINKS.value;
  /** Group g of the batch has the links from `sources[g]` to `targets[ends[g - 1], ends[g])`. */
  readonly sources = this.view(Uint32Array, this.wasm.sources.value, this.batchLinks);
  readonly ends = this.view(Uint32Array, this.wasm.ends.value, this.batchLinks);
  readonly targets = this.view(Uint32Array, this.wasm.targets.value, this.batchLinks);
  readonly marks = this.view(Uint8Array, this.wasm.marks.value, this.batchLinks);

  constructor() {
    super('links', 'a few neighbouring pages have more links than a partition holds. Load a part of the graph');
  }
}

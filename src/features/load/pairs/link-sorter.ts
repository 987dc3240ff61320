// Sorts links by source and then by target, and drops repeats: see assembly/sorter.ts.
import type { Partition } from '../../../core/rows.js';
import type { Bands } from '../../../store/rows/layout.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import { LinkKernel } from './link-kernel.js';
import { ChunkTable } from './pair-list.js';

/** Row k belongs to `sources[k]`, and is `targets[offsets[k], offsets[k + 1])`. A target is doubled, plus its mark. */
export interface SortedLinks {
  readonly sources: Uint32Array;
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

export interface MarkedPartition extends Partition {
  readonly marks: Uint8Array;
  readonly markedLinks: number;
}

/** Links are added from the kernel's batch, by its `addBatch` and `addRange`. */
export class LinkSorter {
  readonly kernel = new LinkKernel();
  private mostLinks = 0;
  private mostGroups = 0;

  get links(): number {
    return this.kernel.wasm.links.value;
  }

  get groups(): number {
    return this.kernel.wasm.groups.value;
  }

  /** Frees the kernel's memory, and makes room there. The room never shrinks, so that the same memory is touched. */
  reserve(links: number, groups: number): void {
    this.mostLinks = Math.max(this.mostLinks, links);
    this.mostGroups = Math.max(this.mostGroups, groups);
    this.kernel.release();
    this.kernel.wasm.reserve(Math.min(2 ** 30, this.mostLinks), Math.min(2 ** 30, this.mostGroups));
    this.kernel.wasm.clear();
  }

  /** The links are valid during `use`, in which the methods below may be called. The sorter is empty afterwards. */
  withSorted<T>(use: (sorted: SortedLinks) => T): T {
    const { kernel } = this;
    const { wasm } = kernel;
    const mark = kernel.top;
    wasm.sortLinks();
    const result = use({
      sources: kernel.view(Uint32Array, wasm.rowSources.value, this.groups),
      offsets: kernel.view(Uint32Array, wasm.rowOffsets.value, this.groups + 1),
      targets: kernel.view(Uint32Array, wasm.rowTargets.value, this.links),
    });
    kernel.release(mark);
    wasm.clear();
    return result;
  }

  /** Adds the links from each band of sources, less self-links. */
  countBySource({ shift, counts }: Bands): void {
    const { kernel } = this;
    const own = kernel.view(Uint32Array, kernel.zeros(4 * counts.length), counts.length);
    kernel.wasm.countBySource(shift, own.byteOffset);
    for (let band = 0; band < counts.length; band++) counts[band] += own[band];
  }

  /** Writes the links as a list (pair-list.ts). */
  write(writer: SectionWriter): void {
    const { kernel, links } = this;
    const output = kernel.allocate(kernel.wasm.MOST_CHUNK_BYTES.value);
    const chunks = new ChunkTable();
    while (chunks.links < links) {
      const bytes = kernel.wasm.encodeSorted(chunks.links, output);
      writer.append(kernel.view(Uint8Array, output, bytes));
      chunks.add(bytes, Math.min(kernel.batchLinks, links - chunks.links), kernel.sources[0]);
    }
    chunks.write(writer);
  }

  /** The rows `[first, end)`, which hold all the links, less self-links. It overwrites the sorted targets. */
  partition(first: number, end: number): MarkedPartition {
    const { kernel, links } = this;
    const offsets = kernel.view(Uint32Array, kernel.allocate(4 * (end - first + 1)), end - first + 1);
    const marks = kernel.view(Uint8Array, kernel.allocate(links + 8), links);
    const markedLinks = kernel.wasm.unpack(first, end - first, offsets.byteOffset, marks.byteOffset);
    const targets = kernel.view(Uint32Array, kernel.wasm.rowTargets.value, offsets[end - first]);
    return { first, offsets, targets, marks, markedLinks };
  }
}

export const newSorter = (): LinkSorter => new LinkSorter();

// Applies a `LinkFilter` to one partition after another, with a copy of its byte for each page at the links' far ends.
import { Kernel } from '../../../../core/kernel.js';
import type { Partition } from '../../../../core/rows.js';
import type { LinkFilter } from '../../../prune/index.js';

interface Exports {
  keepLinks(rows: number, offsets: number, targets: number, own: number, far: number, flip: number): void;
}

export class KeptLinks {
  private readonly kernel = new Kernel<Exports>(
    'kept-links',
    'a few neighbouring pages have more links than a partition holds. Load a part of the graph',
  );
  /** The array that has been copied, where to, and where the copy ends. */
  private far: Uint8Array | undefined = undefined;
  private farAt = 0;
  private farEnd = 0;

  /** The rows are fans' or, in the transpose, centers'. The result is valid until the next call. */
  of({ first, offsets, targets }: Partition, { fanClass, centerLimit }: LinkFilter, areFans: boolean): Partition {
    const { kernel } = this;
    const [own, far] = areFans ? [fanClass, centerLimit] : [centerLimit, fanClass];
    if (far !== this.far) {
      kernel.release();
      this.farAt = kernel.push(far);
      this.farEnd = kernel.top;
      this.far = far;
    }
    kernel.release(this.farEnd);
    const rows = offsets.length - 1;
    const offsetsAt = kernel.push(offsets);
    const targetsAt = kernel.push(targets.subarray(0, offsets[rows]));
    const ownAt = kernel.push(own.subarray(first, first + rows));
    kernel.wasm.keepLinks(rows, offsetsAt, targetsAt, ownAt, this.farAt, areFans ? 255 : 0);
    const kept = kernel.view(Uint32Array, offsetsAt, rows + 1);
    return { first, offsets: kept, targets: kernel.view(Uint32Array, targetsAt, kept[rows]) };
  }
}

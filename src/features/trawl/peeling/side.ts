// The fans, or the centers, while they are peeled. Each side has a kernel of its own, since both sides of a billion
// pages would not fit one.
import { copyInto, lowerBound, sharedUint8, Uint32List } from '../../../core/arrays.js';
import { Kernel } from '../../../core/kernel.js';
import type { Partition, Rows } from '../../../core/rows.js';
import type { Constant } from '../../../core/wasm.js';
import { TOO_DENSE } from '../bipartite.js';
import { MOST_LINKS } from '../ranks.js';

interface Exports extends Record<'degrees' | 'longRows' | 'longCount' | 'ranks' | 'linked' | 'droppedCount', Constant> {
  begin(pages: number, links: number, least: number): number;
  addPages(first: number, count: number, offsets: number): void;
  lose(pages: number, length: number): void;
  loseRows(rows: number, count: number, offsets: number, targets: number): void;
  listDropped(from: number, most: number, list: number): number;
  finish(): number;
}

/** Reading one stored row takes about as long as decoding this many links of a partition. */
const LINKS_A_READ = 200;
/** Degrees and links go to a kernel about this many at a time, which stay in the cache. */
const CHUNK = 1 << 15;
/** Dropped pages are listed this many at a time. A partition that two lists share is read twice. */
const MOST_LISTED = 1 << 22;
/** A WebAssembly memory never shrinks, so one that grew past this is not used again. */
const KEPT_BYTES = 1 << 25;

const idle: Kernel<Exports>[] = [];

export class Side {
  /** The pages that have been taken out. */
  gone = 0;
  private readonly rows: Rows;
  /** Each entry is a link that its page has yet to lose. */
  private readonly pending = new Uint32List();
  private readonly kernel = idle.pop() ?? new Kernel<Exports>('peel', TOO_DENSE);

  /** A page goes once it has fewer than `least` links. `isHeld` says that the rows are in memory, or soon will be. */
  constructor(rows: Rows, least: number, isHeld: boolean) {
    const { kernel } = this;
    this.rows = rows;
    const mostLinks = kernel.wasm.begin(rows.count, rows.links, least);
    kernel.view(Uint32Array, mostLinks, MOST_LINKS.length).set(MOST_LINKS);
    const staged = kernel.view(Uint32Array, kernel.allocate(4 * (CHUNK + 1)), CHUNK + 1);
    const { cuts } = rows;
    for (let k = 0; k + 1 < cuts.length; k++) {
      const offsets = isHeld ? rows.partition(k).offsets : undefined;
      for (let first = cuts[k]; first < cuts[k + 1]; first += CHUNK) {
        const count = Math.min(CHUNK, cuts[k + 1] - first);
        if (offsets) copyInto(staged, offsets.subarray(first - cuts[k], first - cuts[k] + count + 1));
        else sumDegrees(rows, first, count, staged);
        kernel.wasm.addPages(first, count, staged.byteOffset);
      }
    }
    kernel.release(staged.byteOffset);
  }

  /** The pages that had a link at the start. */
  get linked(): number {
    return this.kernel.wasm.linked.value;
  }

  /** Takes the links of the dropped pages from the other side. Returns whether that dropped any there. */
  drain(other: Side): boolean {
    const { kernel } = this;
    const { droppedCount } = kernel.wasm;
    const most = Math.min(MOST_LISTED, droppedCount.value + 32);
    const list = kernel.allocate(4 * most);
    this.gone += droppedCount.value;
    for (let from = 0; droppedCount.value > 0; ) {
      const pages = kernel.view(Uint32Array, list, kernel.wasm.listDropped(from, most, list));
      this.takeOut(pages, other);
      from = (pages.at(-1) ?? from) + 1;
    }
    kernel.release(list);
    return other.kernel.wasm.droppedCount.value > 0;
  }

  /** Ends the peeling, and returns the links that stay. */
  finish(): number {
    return this.kernel.wasm.finish();
  }

  /** Each page's degree in what is left. */
  degrees(): Uint32Array {
    const { kernel } = this;
    const { wasm } = kernel;
    const degrees = new Uint32Array(kernel.view(Uint16Array, wasm.degrees.value, this.rows.count));
    const long = kernel.view(Uint32Array, wasm.longRows.value, 2 * wasm.longCount.value);
    for (let at = 0; at < long.length; at += 2) degrees[long[at]] = long[at + 1];
    return degrees;
  }

  /** As ranks.ts has them, on shared memory. */
  ranks(): Uint8Array {
    const ranks = sharedUint8(this.rows.count);
    copyInto(ranks, this.kernel.view(Uint8Array, this.kernel.wasm.ranks.value, ranks.length));
    return ranks;
  }

  /** It must not be used afterwards. */
  close(): void {
    if (this.kernel.wasm.memory.buffer.byteLength <= KEPT_BYTES) idle.push(this.kernel);
  }

  /** The pages ascend, so that rows on disk are read block by block, or a partition at a time where many are wanted. */
  private takeOut(pages: Uint32Array, other: Side): void {
    const { rows } = this;
    const { cuts } = rows;
    for (let next = 0, end = 0; next < pages.length; next = end) {
      const k = lowerBound(cuts, pages[next] + 1) - 1;
      end = lowerBound(pages, cuts[k + 1], next);
      const isMany = LINKS_A_READ * (end - next) * (cuts.length - 1) > rows.links + rows.count;
      if (isMany) other.loseRows(rows.partition(k), pages.subarray(next, end));
      else for (let at = next; at < end; at++) other.loseLater(rows.row(pages[at]));
    }
    other.losePending();
  }

  private loseLater(pages: Uint32Array): void {
    this.pending.append(pages);
    if (this.pending.length >= CHUNK) this.losePending();
  }

  private losePending(): void {
    const { kernel, pending } = this;
    const list = kernel.push(pending.view());
    kernel.wasm.lose(list, pending.length);
    kernel.release(list);
    pending.length = 0;
  }

  /** The `wanted` rows of the partition, which ascend. */
  private loseRows({ first, offsets, targets }: Partition, wanted: Uint32Array): void {
    const { kernel } = this;
    const mark = kernel.top;
    for (let next = 0, end = 0; next < wanted.length; next = end) {
      const from = wanted[next] - first;
      const beyond = lowerBound(offsets, offsets[from] + CHUNK, from + 1, Math.min(offsets.length, from + CHUNK));
      end = lowerBound(wanted, first + beyond, next);
      const to = wanted[end - 1] - first + 1;
      kernel.wasm.loseRows(
        kernel.push(wanted.subarray(next, end)),
        end - next,
        kernel.pushRange(offsets, from, to + 1) - 4 * first,
        kernel.pushRange(targets, offsets[from], offsets[to]),
      );
      kernel.release(mark);
    }
  }
}

/** The sums may wrap round, since only their differences are used. */
function sumDegrees(rows: Rows, first: number, count: number, offsets: Uint32Array): void {
  offsets[0] = 0;
  for (let k = 0, sum = 0; k < count; k++) {
    sum = (sum + rows.degree(first + k)) | 0;
    offsets[k + 1] = sum;
  }
}

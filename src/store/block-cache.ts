// The blocks of sections that this thread read lately. Its memory is used again and again, since touching a fresh
// page costs more than reading and checking it: a block is valid until the next is loaded.
import { cacheBytes } from './residency.js';

const NONE = -1;
/** The cache starts this small, and doubles only while blocks that it dropped are asked for again. */
const FIRST_BYTES = 2 ** 20;
const DROPPED_SLOTS = 1 << 14;

export class BlockCache {
  private readonly blockBytes: number;
  private readonly slots: Buffer<ArrayBuffer>[] = [];
  private readonly blockIn: number[] = [];
  private readonly slotOf = new Map<number, number>();
  /** Blocks dropped lately, by their low bits. */
  private readonly dropped = new Float64Array(DROPPED_SLOTS).fill(NONE);
  private capacity: number;
  private readAgain = 0;
  private oldest = 0;
  private numbered = 0;

  constructor(blockBytes: number) {
    this.blockBytes = blockBytes;
    this.capacity = FIRST_BYTES / blockBytes;
  }

  /** Sets numbers aside for the blocks of a section, and returns the first. */
  number(bytes: number): number {
    const first = this.numbered;
    this.numbered += Math.ceil(bytes / this.blockBytes);
    return first;
  }

  find(block: number): Buffer | undefined {
    const slot = this.slotOf.get(block);
    return slot === undefined ? undefined : this.slots[slot];
  }

  /** Takes the place of the oldest block. If `fill` throws, nothing is kept. */
  load(block: number, fill: (memory: Buffer) => void): Buffer {
    if (this.dropped[block % DROPPED_SLOTS] === block && ++this.readAgain > this.capacity / 2) this.grow();
    const slot = this.slots.length < this.capacity ? this.slots.length : this.oldest++ % this.capacity;
    if (slot === this.slots.length) this.slots.push(Buffer.allocUnsafeSlow(this.blockBytes));
    else if (this.slotOf.delete(this.blockIn[slot]))
      this.dropped[this.blockIn[slot] % DROPPED_SLOTS] = this.blockIn[slot];
    this.blockIn[slot] = NONE;
    fill(this.slots[slot]);
    this.blockIn[slot] = block;
    this.slotOf.set(block, slot);
    return this.slots[slot];
  }

  private grow(): void {
    this.readAgain = 0;
    // There is a cache for each of two sizes of block.
    const most = Math.floor(cacheBytes() / 2 / this.blockBytes);
    this.capacity = Math.max(this.capacity, Math.min(most, 2 * this.capacity));
  }
}

const caches = new Map<number, BlockCache>();

export function blockCache(blockBytes: number): BlockCache {
  if (!caches.has(blockBytes)) caches.set(blockBytes, new BlockCache(blockBytes));
  return caches.get(blockBytes) as BlockCache;
}

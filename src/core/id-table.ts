import { Uint32List } from './arrays.js';

/**
 * Numbers a few of a snapshot's pages or sites from 0, by open addressing. Unlike a Map it is emptied without
 * garbage, and unlike an array over all pages it stays in the cache.
 */
export class IdTable {
  /** The keys, in the order of their numbers. */
  readonly keys = new Uint32List();
  /** Each is a key's number plus one, or 0. At most a quarter are taken. */
  private slots = new Int32Array(1 << 10);
  private shift = 22;

  get size(): number {
    return this.keys.length;
  }

  /** The key's number, or -1. */
  find(key: number): number {
    return this.slots[this.slotOf(key)] - 1;
  }

  intern(key: number): number {
    const slot = this.slotOf(key);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.keys.push(key);
    this.slots[slot] = this.size;
    if (4 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Last in, first out, so that no search for a key meets a gap. */
  clear(): void {
    const { keys } = this;
    for (; keys.length > 0; keys.length--) this.slots[this.slotOf(keys.array[keys.length - 1])] = 0;
  }

  private slotOf(key: number): number {
    const { slots } = this;
    const keys = this.keys.array;
    let slot = Math.imul(key, 0x9e3779b1) >>> this.shift;
    while (slots[slot] > 0 && keys[slots[slot] - 1] !== key) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    this.shift--;
    for (let id = 0; id < this.size; id++) this.slots[this.slotOf(this.keys.array[id])] = id + 1;
  }
}

import { Uint32List } from '../../../core/arrays.js';

/** A map from strings to numbers that keeps 64 bits of each string's hash: about 24 bytes a site, not 60. */
export class HashedNumbers {
  /** Two hashes and a number for each string. */
  private readonly entries = new Uint32List();
  /** Each is an entry's end in `entries`, or 0. At most half are taken. */
  private slots = new Uint32Array(1 << 10);

  /** The string's number; `next` if it had none. */
  intern(text: string, next: number): number {
    let [a, b] = [0x811c9dc5, text.length];
    for (let at = 0; at < text.length; at++) {
      a = Math.imul(a ^ text.charCodeAt(at), 0x9e3779b1);
      a ^= a >>> 15;
      b = Math.imul(b + text.charCodeAt(at), 0x85ebca6b);
      b ^= b >>> 13;
    }
    const { entries } = this;
    const slot = this.slotOf(a >>> 0, b >>> 0);
    if (this.slots[slot] > 0) return entries.array[this.slots[slot] - 1];
    entries.push(a >>> 0);
    entries.push(b >>> 0);
    entries.push(next);
    this.slots[slot] = entries.length;
    if (2 * entries.length > 3 * this.slots.length) {
      this.slots = new Uint32Array(2 * this.slots.length);
      for (let at = 0; at < entries.length; at += 3) {
        this.slots[this.slotOf(entries.array[at], entries.array[at + 1])] = at + 3;
      }
    }
    return next;
  }

  private slotOf(a: number, b: number): number {
    const { slots } = this;
    const { array } = this.entries;
    let slot = a & (slots.length - 1);
    while (slots[slot] > 0 && (array[slots[slot] - 3] !== a || array[slots[slot] - 2] !== b)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}

// Numbers sites in the order in which they are met. It keeps 64 bits of each name's hash: about 20 bytes a site, not 60.
import { Uint32List } from '../../../core/arrays.js';

/** A site's entry: two hashes, both 0 for a site that is never met again. */
const ENTRY_WORDS = 2;

/** What one table hands to another. */
export interface ListedSites {
  readonly hashes: Uint32Array;
  /** `site, pattern` for each site that a pattern gave, with the pattern as a place in `patterns`. */
  readonly byPattern: Uint32Array;
  readonly patterns: string[];
}

export class SiteTable {
  /** For each pattern that has matched a page: its place among those, and how many sites it was the first to give. */
  readonly patterns = new Map<string, { place: number; sites: number }>();
  count = 0;
  private readonly hashes = new Uint32List();
  private readonly byPattern = new Uint32List();
  /** Each is a site plus one, or 0. At most half are taken. */
  private slots = new Uint32Array(1 << 10);
  private named = 0;

  /** For a page that is a site of its own. */
  addUnnamed(): number {
    this.hashes.push(0);
    this.hashes.push(0);
    return this.count++;
  }

  intern(name: string, pattern?: string): number {
    let a = 0x811c9dc5 | 0;
    let b = name.length;
    for (let at = 0; at < name.length; at++) {
      a = Math.imul(a ^ name.charCodeAt(at), 0x9e3779b1);
      a ^= a >>> 15;
      b = Math.imul(b + name.charCodeAt(at), 0x85ebca6b);
      b ^= b >>> 13;
    }
    const before = this.count;
    const site = this.internHash(a, b || 1);
    if (pattern === undefined) return site;
    const known = this.notePattern(pattern);
    if (site < before) return site;
    known.sites++;
    this.byPattern.push(site);
    this.byPattern.push(known.place);
    return site;
  }

  list(): ListedSites {
    const patterns = [...this.patterns.keys()];
    return { hashes: this.hashes.view().slice(), byPattern: this.byPattern.view().slice(), patterns };
  }

  /** Takes the sites of later pages, and returns the number that each has here. */
  addAll({ hashes, byPattern, patterns }: ListedSites): Uint32Array {
    const before = this.count;
    const numbers = new Uint32Array(hashes.length / ENTRY_WORDS);
    for (let site = 0, at = 0; site < numbers.length; site++, at += ENTRY_WORDS)
      numbers[site] = hashes[at + 1] === 0 ? this.addUnnamed() : this.internHash(hashes[at] | 0, hashes[at + 1] | 0);
    const known = patterns.map((pattern) => this.notePattern(pattern));
    for (let k = 0; k < byPattern.length; k += 2) if (numbers[byPattern[k]] >= before) known[byPattern[k + 1]].sites++;
    return numbers;
  }

  private notePattern(pattern: string) {
    const known = this.patterns.get(pattern) ?? { place: this.patterns.size, sites: 0 };
    this.patterns.set(pattern, known);
    return known;
  }

  private internHash(a: number, b: number): number {
    const slot = this.slotOf(a, b);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.hashes.push(a);
    this.hashes.push(b);
    this.slots[slot] = ++this.count;
    if (2 * ++this.named > this.slots.length) this.grow();
    return this.count - 1;
  }

  private grow(): void {
    const hashes = this.hashes.array;
    this.slots = new Uint32Array(2 * this.slots.length);
    for (let site = 0, at = 0; site < this.count; site++, at += ENTRY_WORDS)
      if (hashes[at + 1] !== 0) this.slots[this.slotOf(hashes[at] | 0, hashes[at + 1] | 0)] = site + 1;
  }

  private slotOf(a: number, b: number): number {
    const { slots } = this;
    const hashes = this.hashes.array;
    let slot = a & (slots.length - 1);
    for (; slots[slot] > 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = ENTRY_WORDS * (slots[slot] - 1);
      if ((hashes[at] | 0) === a && (hashes[at + 1] | 0) === b) break;
    }
    return slot;
  }
}

// Makes names distinct.
import { capitalised } from './choose.js';

export interface Naming {
  readonly name: string;
  readonly terms: string[];
  /** Those of the leading members. */
  readonly sites: string[];
}

/**
 * Hands out names, telling one that is taken apart by a further term, a site or a number. It keeps a 32-bit hash of
 * each, in 5 to 11 bytes; a collision only makes a name longer than it need be.
 */
export class NameBook {
  private slots = new Uint32Array(1 << 6);
  private size = 0;

  /** `naming` is asked for only if the name is taken. */
  claim(name: string, naming: () => Omit<Naming, 'name'>): string {
    if (this.take(name)) return name;
    const { terms, sites } = naming();
    for (const more of [...terms.map(capitalised), ...sites]) {
      const longer = `${name}, ${more}`;
      if (!name.toLowerCase().includes(more.toLowerCase()) && this.take(longer)) return longer;
    }
    let number = this.size + 1;
    while (!this.take(`${name} (${number})`)) number++;
    return `${name} (${number})`;
  }

  private take(name: string): boolean {
    if (!insert(this.slots, hashOfName(name))) return false;
    if (4 * ++this.size > 3 * this.slots.length) {
      const old = this.slots;
      this.slots = new Uint32Array(2 * old.length);
      for (let at = 0; at < old.length; at++) if (old[at] !== 0) insert(this.slots, old[at]);
    }
    return true;
  }
}

/** Whether the hash was new. */
function insert(slots: Uint32Array, hash: number): boolean {
  let slot = hash & (slots.length - 1);
  while (slots[slot] !== 0 && slots[slot] !== hash) slot = (slot + 1) & (slots.length - 1);
  const isNew = slots[slot] === 0;
  slots[slot] = hash;
  return isNew;
}

/** Never 0. It is a sum over the comma-separated parts, so the same parts in another order or case are one name. */
function hashOfName(name: string): number {
  const text = name.toLowerCase();
  let sum = 0;
  for (let at = 0, part = 1; at <= text.length; at++) {
    if (at === text.length || (text.charCodeAt(at) === 0x2c && text.charCodeAt(at + 1) === 0x20)) {
      sum = (sum + Math.imul(part, 0x85ebca6b)) | 0;
      part = 1;
      at++;
    } else {
      part = Math.imul(part ^ text.charCodeAt(at), 0x9e3779b1);
      part ^= part >>> 15;
    }
  }
  return (sum ^ (sum >>> 16)) >>> 0 || 1;
}

export function distinctNames(namings: readonly Naming[]): string[] {
  const book = new NameBook();
  return namings.map((naming) => book.claim(naming.name, () => naming));
}

// A page as counted words. A word's key is its part of the page in the top 3 bits and a hash of it in the rest.
// Saved models hold these keys, so a change here needs a new model format.
import { eachToken, hashOfTerm, type TokenVisitor, urlWords } from '../../../text/tokens.js';

/** Those before `title` are known of a page that was never fetched. */
export const PARTS = ['constant', 'shape', 'url', 'anchor', 'title', 'opening', 'text'] as const;
export type PartName = (typeof PARTS)[number];
export const Part = Object.fromEntries(PARTS.map((name, part) => [name, part])) as Record<PartName, number>;

export const keyOf = (part: number, hash: number): number => ((part << 29) | (hash >>> 3)) >>> 0;
export const partOf = (key: number): number => key >>> 29;

/** Further text seldom changes what a page is, and some pages are books. */
export const MAX_TEXT_BYTES = 16_384;
const MAX_ANCHOR_BYTES = 128;
/** A page's first words tend to say what it is, so they count again as a part of their own. */
const OPENING_WORDS = 30;
const MAX_WORDS = 1 << 13;
const MAX_SHAPE_STEPS = 6;

const URL_PARTS = /^[a-z][a-z0-9+.-]*:\/\/[^/?]*([^?]*)(\?)?/i;

/** The outline of a URL's path: `/~ann/papers/one.ps` has the shape `/~x/x/x.ps`. */
function shapeOf(path: string, query = ''): string {
  const steps = path.split('/').slice(1);
  const ending = /\.[a-z]{1,5}$/i.exec(path)?.[0].toLowerCase() ?? '';
  const outline = steps.map((step) => (step === '' ? '/' : step[0] === '~' ? '/~x' : '/x'));
  return outline.slice(-MAX_SHAPE_STEPS).join('') + ending + query;
}

/** The keys that `Bag.addAnchor` would add. */
export const eachAnchorKey = (anchor: Uint8Array, visit: (key: number) => void): void =>
  eachToken(
    anchor,
    (_token, _length, hash) => visit(keyOf(Part.anchor, hash)),
    0,
    Math.min(anchor.length, MAX_ANCHOR_BYTES),
  );

export class Bag {
  readonly keys = new Uint32Array(MAX_WORDS);
  readonly counts = new Uint32Array(MAX_WORDS);
  size = 0;
  /** Whether the page has a title or text. */
  hasText = false;
  /** If set, it is told how each key is spelt. */
  spellings: Map<number, string> | undefined;
  /** Open addressing: a place in `keys` plus one. */
  private readonly slots = new Uint16Array(2 * MAX_WORDS);
  private readonly slotOf = new Uint16Array(MAX_WORDS);
  private part = 0;
  private position = 0;

  /** Starts on a new page. Its incoming anchors can then be added. */
  fill(url: string, title: Uint8Array, text: Uint8Array): void {
    for (let k = 0; k < this.size; k++) this.slots[this.slotOf[k]] = 0;
    this.size = 0;
    this.hasText = title.length + text.length > 0;
    this.addUrl(url);
    this.addWords(Part.title, title, MAX_TEXT_BYTES);
    this.addWords(Part.text, text, MAX_TEXT_BYTES);
  }

  addAnchor(anchor: Uint8Array): void {
    this.addWords(Part.anchor, anchor, MAX_ANCHOR_BYTES);
  }

  add(key: number): void {
    const { slots, keys } = this;
    let slot = key & (slots.length - 1);
    while (slots[slot] !== 0 && keys[slots[slot] - 1] !== key) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] !== 0) {
      // Many links with the same words are one site's menu more often than many opinions.
      if (partOf(key) !== Part.anchor) this.counts[slots[slot] - 1]++;
    } else if (this.size < MAX_WORDS) {
      keys[this.size] = key;
      this.counts[this.size] = 1;
      this.slotOf[this.size] = slot;
      slots[slot] = ++this.size;
    }
  }

  private addUrl(url: string): void {
    const [, path, query] = URL_PARTS.exec(url) ?? [];
    if (url.includes('%')) for (const word of urlWords(url)) this.addTerm(Part.url, word);
    else this.addWords(Part.url, Buffer.from(url), MAX_TEXT_BYTES);
    if (path === undefined) return;
    this.addTerm(Part.shape, shapeOf(path, query));
    this.addTerm(Part.shape, `…/${path.slice(path.lastIndexOf('/') + 1).toLowerCase()}`);
  }

  private addTerm(part: number, term: string): void {
    const key = keyOf(part, hashOfTerm(term));
    this.add(key);
    this.spellings?.set(key, term);
  }

  private addWords(part: number, bytes: Uint8Array, limit: number): void {
    this.part = part;
    this.position = 0;
    eachToken(bytes, this.addToken, 0, Math.min(bytes.length, limit));
  }

  private readonly addToken: TokenVisitor = (token, length, hash) => {
    const opens = this.part === Part.text && this.position++ < OPENING_WORDS;
    for (let part = opens ? Part.opening : this.part; part <= this.part; part++) {
      this.add(keyOf(part, hash));
      this.spellings?.set(keyOf(part, hash), token.toString('utf8', 0, length));
    }
  };
}

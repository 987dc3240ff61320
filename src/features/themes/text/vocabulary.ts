// The terms by which texts are compared, chosen from a sample of pages. A term is the hash of a word less a final s.
import { isTopical } from '../../../text/stop-words.js';
import { eachToken, hashOfToken } from '../../../text/tokens.js';

/** What is known of a page: its title and opening, or if it has neither, the anchor text of a few links to it. */
export interface PageText {
  readonly title: Uint8Array;
  readonly body: Uint8Array;
}

/** An open-addressed table, in which a term's slot is its number; and the hashes of stock texts, ascending. */
export type Vocabulary = { readonly hashes: Uint32Array; readonly idf: Float32Array; readonly stock: Uint32Array };

/** A rarer word ties few pages, and would take the place of one that says what kind of page this is. */
const LEAST_PAGES = 3;
/** A text that so many pages of the sample have, such as "Untitled Document", says nothing of any. */
const STOCK_PAGES = 12;
const LETTER_S = 0x73;

export const termOf = (token: Uint8Array, length: number, hash: number): number =>
  (length > 3 && token[length - 1] === LETTER_S ? hashOfToken(token, length - 1) : hash) || 1;

export const hashOfText = ({ title, body }: PageText): number =>
  (hashOfToken(title, title.length) + 31 * hashOfToken(body, Math.min(body.length, 256)) + body.length) >>> 0;

/** The slot of a term, or the empty one where it would be. An empty slot has an idf of 0. */
export function slotOf(hashes: Uint32Array, term: number): number {
  let slot = term & (hashes.length - 1);
  while (hashes[slot] !== term && hashes[slot] !== 0) slot = (slot + 1) & (hashes.length - 1);
  return slot;
}

/**
 * idf = sqrt(ln(pages / pages with the term)). The root keeps weight on common words such as "river" or "born", which
 * tell a page's kind: on two wikis it gains 4 to 9% of F1 over the plain logarithm.
 */
export function vocabularyOf(sample: Iterable<PageText>): Vocabulary {
  const terms = new Map<number, { pages: number; last: number; isTopical: boolean }>();
  const copies = new Map<number, number>();
  let pages = 0;
  const count = (token: Buffer, length: number, hash: number) => {
    const term = termOf(token, length, hash) | 0;
    const known = terms.get(term);
    if (!known) terms.set(term, { pages: 1, last: pages, isTopical: isTopical(token.toString('utf8', 0, length)) });
    else if (known.last !== pages) {
      known.pages++;
      known.last = pages;
    }
  };
  for (const text of sample) {
    if (text.title.length + text.body.length === 0) continue;
    const hash = hashOfText(text);
    copies.set(hash, (copies.get(hash) ?? 0) + 1);
    pages++;
    eachToken(text.title, count);
    eachToken(text.body, count);
  }
  const kept = [...terms].filter(([, term]) => term.isTopical && term.pages >= LEAST_PAGES && term.pages < pages);
  const hashes = new Uint32Array(2 ** (32 - Math.clz32(2 * kept.length + 1)));
  const idf = new Float32Array(hashes.length);
  for (const [term, known] of kept) {
    const slot = slotOf(hashes, term >>> 0);
    hashes[slot] = term;
    idf[slot] = Math.sqrt(Math.log(pages / known.pages));
  }
  const stock = Uint32Array.from(copies.keys()).filter((hash) => (copies.get(hash) as number) >= STOCK_PAGES);
  return { hashes, idf, stock: stock.sort() };
}

// Which words belong to a page of a snapshot. The stage and the explanation of one page both go by this.

import { lowerBound } from '../../core/arrays.js';
import type { Snapshot } from '../load/index.js';
import { type Bag, MAX_TEXT_BYTES } from './text/bag.js';

/** The anchors of this many linking pages, taken at even steps, say what a page is called. */
const ANCHOR_SOURCES = 32;

export const hasWords = (snapshot: Snapshot, page: number): boolean =>
  snapshot.textBytes(page, 1).length > 0 || snapshot.title(page) !== '';

export const fillBag = (bag: Bag, snapshot: Snapshot, page: number): void =>
  bag.fill(
    snapshot.url(page),
    snapshot.content?.title(page) ?? Buffer.alloc(0),
    snapshot.textBytes(page, MAX_TEXT_BYTES),
  );

/** Whether the anchors of `source` count, where `sources[start, end)` are the pages that link to the same page. */
export function isHeard(source: number, sources: Uint32Array, start: number, end: number): boolean {
  const step = Math.ceil((end - start) / ANCHOR_SOURCES);
  return step <= 1 || (lowerBound(sources, source, start, end) - start) % step === 0;
}

/** Fills a bag with all the words of one page. The stage gathers anchors in bulk instead. */
export function fillBagWithAnchors(bag: Bag, snapshot: Snapshot, page: number): void {
  fillBag(bag, snapshot, page);
  const sources = snapshot.inRows.row(page);
  for (const source of sources.filter((other) => isHeard(other, sources, 0, sources.length))) {
    snapshot.eachLink(source, (link) => {
      if (link.target === page) bag.addAnchor(link.anchorBytes());
    });
  }
}

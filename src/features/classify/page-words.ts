// Which words belong to a page of a snapshot. The stage and the explanation of one page both go by this.

import type { Snapshot } from '../load/index.js';
import { type Bag, MAX_TEXT_BYTES } from './text/bag.js';

/** The anchors of about this many linking pages say what a page is called. */
const ANCHOR_SOURCES = 32;

export const hasWords = (snapshot: Snapshot, page: number): boolean =>
  snapshot.textBytes(page, 1).length > 0 || snapshot.title(page) !== '';

export const fillBag = (bag: Bag, snapshot: Snapshot, page: number): void =>
  bag.fill(
    snapshot.url(page),
    snapshot.content?.title(page) ?? Buffer.alloc(0),
    snapshot.textBytes(page, MAX_TEXT_BYTES),
  );

/** Whether a link's anchor is in the sample. It goes by a hash, so that the target's other in-links need not be read. */
export function isSampled(source: number, target: number, inDegree: number): boolean {
  const hash = Math.imul(source + Math.imul(target, 0x85ebca6b), 0x9e3779b1) >>> 0;
  return (hash / 2 ** 32) * inDegree < ANCHOR_SOURCES;
}

/** Fills a bag with all the words of one page. The stage gathers anchors in bulk instead. */
export function fillBagWithAnchors(bag: Bag, snapshot: Snapshot, page: number): void {
  fillBag(bag, snapshot, page);
  const sources = snapshot.inRows.row(page);
  for (const source of sources.filter((other) => isSampled(other, page, sources.length))) {
    snapshot.eachLink(source, (link) => {
      if (link.target === page) bag.addAnchor(link.anchorBytes());
    });
  }
}

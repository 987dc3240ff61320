// The page's links in order, each with the range of the text that is its anchor.
import { SPACE } from './bytes';
import { Attribute, valueEnd, valueStart } from './tags';
import { addSpace, addValue, textEnd, trimmedEnd } from './text';

export const MAX_LINKS: u32 = 100_000;
/** An anchor that is never closed would otherwise be the rest of the page. */
const MAX_ANCHOR_BYTES: usize = 1000;
export const LINK_BYTES = 28;

/** Seven words a link: the start and end of its reference, its `rel` and its anchor, and 1 if it is an iframe. */
export const links = memory.data(LINK_BYTES * MAX_LINKS, 8);
/** Those past MAX_LINKS are counted and not kept. */
export let linkCount: u32 = 0;

let open: usize = 0;
let altStart: usize = 0;
let altEnd: usize = 0;
let lastClosedAt: usize = 0;

/** Forgets all links but the first `count`. */
export function keepLinks(count: u32): void {
  linkCount = count;
  open = 0;
  lastClosedAt = 0;
}

/** Adds the link of the tag just read, with no anchor, and returns it; 0 if there is none. */
export function addLink(attribute: Attribute, isEmbedded: bool): usize {
  if (valueStart(attribute) === 0 || linkCount++ >= MAX_LINKS) return 0;
  const link = links + LINK_BYTES * (linkCount - 1);
  store<usize>(link, valueStart(attribute));
  store<usize>(link, valueEnd(attribute), 4);
  store<usize>(link, valueStart(Attribute.Rel), 8);
  store<usize>(link, valueEnd(Attribute.Rel), 12);
  store<usize>(link, textEnd, 16);
  store<usize>(link, textEnd, 20);
  store<u32>(link, isEmbedded as u32, 24);
  return link;
}

export function openAnchor(reference: Attribute): void {
  closeAnchor();
  // Links that touch are set apart by a style sheet, and are not one word.
  if (textEnd === lastClosedAt) addSpace();
  open = addLink(reference, false);
  altStart = 0;
  altEnd = 0;
}

/** An image's description stands in for an anchor that turns out to have no text. */
export function noteAlt(): void {
  if (altEnd > altStart) return;
  altStart = valueStart(Attribute.Alt);
  altEnd = valueEnd(Attribute.Alt);
}

export function isInAnchor(): bool {
  return open !== 0;
}

export function hasAnchorText(): bool {
  return open !== 0 && trimmedEnd(load<usize>(open, 16)) > load<usize>(open, 16);
}

export function closeAnchor(): void {
  if (open === 0) return;
  if (!hasAnchorText() && altEnd > altStart) {
    addSpace();
    addValue(altStart, altEnd);
    addSpace();
  }
  let start = load<usize>(open, 16);
  let end = trimmedEnd(start);
  if (start < end && load<u8>(start) === SPACE) start++;
  if (end > start + MAX_ANCHOR_BYTES) {
    end = start + MAX_ANCHOR_BYTES;
    while ((load<u8>(end) & 0xc0) === 0x80) end--;
  }
  store<usize>(open, start, 16);
  store<usize>(open, end, 20);
  lastClosedAt = textEnd;
  open = 0;
}

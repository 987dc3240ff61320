import type { Snapshot } from '../../load/index.js';
import type { PageText } from './vocabulary.js';

/** About 250 words. Reading on gains nothing on two wikis. */
const OPENING_BYTES = 1600;
const LABEL_BYTES = 256;
/** Finding an anchor takes a walk over its page's links, so few are read, and none from a long list. */
const ANCHORS = { most: 3, sourceLinks: 300 };
const NOTHING = new Uint8Array();

/** Without `anchors`, a page that was not captured has no text. */
export function textOf(snapshot: Snapshot, page: number, anchors: boolean): PageText {
  const title = snapshot.content?.title(page).subarray(0, LABEL_BYTES) ?? NOTHING;
  const body = snapshot.textBytes(page, OPENING_BYTES);
  if (title.length + body.length > 0 || !anchors) return { title, body };
  const said = Array.from(snapshot.inRows.row(page).subarray(0, ANCHORS.most))
    .filter((source) => snapshot.outRows.degree(source) <= ANCHORS.sourceLinks)
    .map((source) => snapshot.anchor(source, page).slice(0, LABEL_BYTES));
  return { title: Buffer.from(said.join(' ').trim()), body };
}

// The words of the snapshot's pages, as the text index sees them.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { NONE, Uint32List } from '../../core/arrays.js';
import { readAdjacency } from '../../store/adjacency.js';
import type { StoredRun } from '../../store/run.js';
import { TextField } from '../../text/postings.js';
import { orderByKey } from '../../text/segment.js';

import type { LinkCursor } from './page-content.js';
import { Field } from './shard.js';
import type { Snapshot } from './snapshot.js';

/** An anchor that was never closed can hold the rest of its page. */
const MAX_ANCHOR_BYTES = 512;

/**
 * Visits a page's title and text, and each of its anchors as a text about the link's target. An anchor that was
 * given apart from the text, as in a link table, is a part of the page's text too, as it would be in HTML.
 */
export function eachTextOf(
  snapshot: Snapshot,
  page: number,
  visit: (about: number, field: number, text: Buffer) => void,
): void {
  const { content } = snapshot;
  if (!content) return;
  visit(page, TextField.title, content.title(page));
  visit(page, TextField.text, snapshot.textBytes(page));
  content.eachLink(page, (link) => {
    if (!link.hasAnchor) return;
    const whole = link.anchorBytes();
    const anchor = whole.length > MAX_ANCHOR_BYTES ? whole.subarray(0, MAX_ANCHOR_BYTES) : whole;
    visit(link.target, TextField.anchors, anchor);
    if (link.end > link.record[Field.textEnd]) visit(page, TextField.text, anchor);
  });
}

/** The pages that have a title, text or anchors, in the order in which those lie on disk. */
export function pagesInStoredOrder(run: StoredRun): Uint32Array {
  const file = run.file('load', 'pages.bin');
  if (!file.has('textRecord')) return new Uint32Array();
  const texts = file.section('textRecord').uint32();
  const titles = file.section('titleRecord').uint32();
  const { offsets, targets } = readAdjacency(file, 'linkRecords');
  const recordOf = (page: number) => {
    if (texts[page] !== NONE) return texts[page];
    return offsets[page + 1] > offsets[page] ? targets[offsets[page]] : titles[page];
  };
  const pages = new Uint32List();
  for (let page = 0; page < texts.length; page++) if (recordOf(page) !== NONE) pages.push(page);
  return orderByKey(pages.length, (k) => recordOf(pages.array[k])).map((k) => pages.array[k]);
}

/** The size of the files that hold the titles, text and anchors. */
export const storedTextBytes = (run: StoredRun): number =>
  run
    .stage('load')
    .files.filter((file) => file.endsWith('.shard'))
    .reduce((total, file) => total + statSync(join(run.stageFolder('load'), file)).size, 0);

/** An anchor with up to `reach` bytes of its page's text on each side. */
export function bytesAround(link: LinkCursor, reach: number): Buffer {
  const [textStart, textEnd] = [link.record[Field.textStart], link.record[Field.textEnd]];
  const end = Math.min(link.end, link.start + MAX_ANCHOR_BYTES);
  if (link.end > textEnd || link.start < textStart) return link.text.bytes(link.start, end);
  return link.text.bytes(Math.max(textStart, link.start - reach), Math.min(textEnd, end + reach));
}

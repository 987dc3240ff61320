// The order in which a page's links are visited. Readers take the first anchor of a link, or the links near one, so
// the order must not follow that of the input files or of a table's rows. Captures come first, by a hash of their
// content, each in document order. Then come the links that only describe the page, by target, anchor and marks.
import type { LinkCursor } from './page-content.js';
import { Has } from './shard.js';

/** What ordering needs of a page's records, which are known by their numbers. */
export interface LinkRecords {
  flags(record: number): number;
  /** Undefined in a run of format 1, whose links keep their stored order. */
  contentHash(record: number): number | undefined;
  /** Visits a record's links in stored order, reusing one cursor. */
  eachLink(record: number, visit: (link: LinkCursor) => void): void;
}

export function eachLinkInOrder(ids: Uint32Array, records: LinkRecords, visit: (link: LinkCursor) => void): void {
  if (ids.length === 0) return;
  const isCapture = (id: number) => (records.flags(id) & Has.capture) !== 0;
  if ((ids.length === 1 && isCapture(ids[0])) || records.contentHash(ids[0]) === undefined) {
    for (const id of ids) records.eachLink(id, visit);
    return;
  }
  const captures = ids.filter(isCapture);
  const hashes = captures.map((id) => records.contentHash(id) as number);
  for (const k of captures.map((_, k) => k).sort((a, b) => hashes[a] - hashes[b])) records.eachLink(captures[k], visit);

  const described: LinkCursor[] = [];
  for (const id of ids) if (!isCapture(id)) records.eachLink(id, (link) => described.push(link.copy()));
  described.sort((a, b) => a.target - b.target || b.anchorBytes().compare(a.anchorBytes()) || a.marks - b.marks);
  for (const link of described) visit(link);
}

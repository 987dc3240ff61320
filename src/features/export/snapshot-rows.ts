// The pages and links of a snapshot, by URL, in the order of the pages.
import { LinkLines } from '../../formats/write/link-lines.js';
import type { Chunks, LineFormat } from '../../formats/write/table.js';
import type { StoredRun } from '../../store/run.js';
import { namesOfMarks } from '../../url/link-marks.js';
import { Snapshot } from '../load/index.js';

export interface PageRow {
  url: string;
  title: string;
  site: string;
  captured: boolean;
  inDegree: number;
  outDegree: number;
}

export interface LinkRow {
  source: string;
  target: string;
  /** The first anchor text with which the source links there. */
  anchor?: string;
  /** `nofollow`, `sponsored`, `ugc` or `embed`, for a link that is marked wherever it occurs. */
  rel?: string;
}

type Details = Pick<LinkRow, 'anchor' | 'rel'>;

/** So that a hub with a million links does not make one huge chunk. */
const LINKS_AT_ONCE = 1024;

export function* pageRows(run: StoredRun): Generator<PageRow> {
  const snapshot = run.view(Snapshot);
  for (let page = 0; page < snapshot.pages; page++) {
    const url = snapshot.url(page);
    yield {
      url,
      title: snapshot.title(page),
      site: snapshot.identity.site(url),
      captured: snapshot.captured(page),
      inDegree: snapshot.inRows.degree(page),
      outDegree: snapshot.outRows.degree(page),
    };
  }
}

export function* linkRows(run: StoredRun): Generator<LinkRow> {
  const snapshot = run.view(Snapshot);
  for (let page = 0; page < snapshot.pages; page++) {
    const targets = snapshot.outRows.row(page);
    if (targets.length > 0) yield* rowsOf(snapshot, page, targets, detailsOf(snapshot, page, targets));
  }
}

/** The lines of `linkRows`, made without a row or a string for each bare link. `onLinks` counts them. */
export function* linkChunks(run: StoredRun, format: LineFormat, onLinks: (count: number) => void): Chunks {
  const snapshot = run.view(Snapshot);
  const lines = new LinkLines(format, snapshot.pages, (page) => snapshot.url(page));
  for (let page = 0; page < snapshot.pages; page++) {
    const all = snapshot.outRows.row(page);
    const details = detailsOf(snapshot, page, all);
    for (let at = 0; at < all.length; at += LINKS_AT_ONCE) {
      const targets = all.length > LINKS_AT_ONCE ? all.subarray(at, at + LINKS_AT_ONCE) : all;
      if (details) for (const row of rowsOf(snapshot, page, targets, details)) lines.addLine(format.line(row));
      else lines.addLinks(page, targets);
      onLinks(targets.length);
      if (lines.isFull) yield lines.take();
    }
  }
  yield lines.end();
}

function* rowsOf(snapshot: Snapshot, page: number, targets: Uint32Array, details?: Map<number, Details>) {
  const source = snapshot.url(page);
  for (const target of targets) yield { source, target: snapshot.url(target), ...details?.get(target) };
}

/** By target. Nothing if all the page's links are bare. */
function detailsOf(snapshot: Snapshot, page: number, targets: Uint32Array): Map<number, Details> | undefined {
  if (!snapshot.content || targets.length === 0) return undefined;
  const details = new Map<number, Details>();
  const marks = new Map<number, number>();
  snapshot.eachLink(page, (link) => {
    const anchor = link.hasAnchor && !details.has(link.target) ? link.anchor() : '';
    if (anchor) details.set(link.target, { anchor });
    if (link.marks) marks.set(link.target, link.marks | (marks.get(link.target) ?? 0));
  });
  snapshot.markedRow(page)?.forEach((isMarked, k) => {
    if (!isMarked) return;
    const rel = namesOfMarks(marks.get(targets[k]) ?? 0).join(' ') || 'nofollow';
    details.set(targets[k], { ...details.get(targets[k]), rel });
  });
  return details.size > 0 ? details : undefined;
}

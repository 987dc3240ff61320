// The pages and links of a snapshot, by URL, in the order of the pages.
import { WebtrawlError } from '../../core/errors.js';
import { memoryBudget } from '../../core/memory-budget.js';
import type { Rows } from '../../core/rows.js';
import { LinkLines } from '../../formats/write/link-lines.js';
import type { Chunks, LineFormat } from '../../formats/write/table.js';
import type { StoredRun } from '../../store/run.js';
import { namesOfMarks } from '../../url/link-marks.js';
import { type PageLinks, Snapshot } from '../load/index.js';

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

export interface FoldedLinkRow extends LinkRow {
  /** How many links between pages it stands for, and a few of them. */
  pageLinks: number;
  examples: PageLinks['examples'];
}

type LinkDetails = Pick<LinkRow, 'anchor' | 'rel'>;

/** So that a hub with a million links does not make one huge chunk. */
const LINKS_AT_ONCE = 1024;
/** The share of the memory budget for escaped names, beside the half that stored data may take; and a Buffer's limit. */
const NAME_SHARE = 1 / 4;
const MAX_NAME_BYTES = 2 ** 30;
const SAMPLED_NAMES = 1000;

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

/** `linkRows` of a run at host or domain grain. */
export function* foldedLinkRows(run: StoredRun): Generator<FoldedLinkRow> {
  const snapshot = run.view(Snapshot);
  for (let page = 0; page < snapshot.pages; page++) {
    const targets = snapshot.outRows.row(page);
    let place = 0;
    for (const row of rowsOf(snapshot, page, targets, detailsOf(snapshot, page, targets))) {
      const folded = snapshot.pageLinks(page, targets[place++]);
      if (!folded) throw new WebtrawlError('run', `${run.name} was stored without its page links. Load it again`);
      yield { ...row, pageLinks: folded.count, examples: folded.examples };
    }
  }
}

/**
 * The lines of `linkRows`, made without a row or a string for each bare link. `onLinks` counts them. If the names of all
 * pages do not fit the memory budget, the links go in batches of partitions, for each of which the names that it needs
 * are read in order.
 */
export function* linkChunks(run: StoredRun, format: LineFormat, onLinks: (count: number) => void): Chunks {
  const snapshot = run.view(Snapshot);
  const { pages, outRows } = snapshot;
  const lines = new LinkLines(format, pages, (page) => snapshot.url(page));
  const samples = Math.min(pages, SAMPLED_NAMES);
  let pageBytes = 0;
  for (let k = 0; k < samples; k++) pageBytes += lines.bytesOf(Math.floor((k * pages) / samples)) / samples;
  const mostPages = Math.min(MAX_NAME_BYTES, NAME_SHARE * memoryBudget().bytes) / pageBytes;
  for (const { from, to, isWanted } of batchesOf(outRows, mostPages)) {
    lines.prepare(isWanted, Math.min(pages, mostPages) * pageBytes);
    for (let k = from; k < to; k++) {
      const { first, offsets, targets } = outRows.partition(k);
      for (let r = 0; r + 1 < offsets.length; r++) {
        const details =
          snapshot.content && detailsOf(snapshot, first + r, targets.subarray(offsets[r], offsets[r + 1]));
        for (let at = offsets[r]; at < offsets[r + 1]; at += LINKS_AT_ONCE) {
          const some = targets.subarray(at, Math.min(offsets[r + 1], at + LINKS_AT_ONCE));
          if (details) for (const row of rowsOf(snapshot, first + r, some, details)) lines.addLine(format.line(row));
          else lines.addLinks(first + r, some);
          onLinks(some.length);
          if (lines.isFull) yield lines.take();
        }
      }
    }
  }
  yield lines.end();
}

/** Runs of partitions `[from, to)` whose links touch at most `mostPages` pages, unless one alone touches more. */
function* batchesOf(rows: Rows, mostPages: number) {
  const partitions = rows.cuts.length - 1;
  if (rows.count <= mostPages) {
    yield { from: 0, to: partitions, isWanted: () => true };
    return;
  }
  // 0: not touched; 1: touched by the batch; 2: only by the partition that is being tried.
  const touched = new Uint8Array(rows.count);
  for (let from = 0, to = 0; from < partitions; from = to) {
    touched.fill(0);
    for (let count = 0; to < partitions; to++) {
      const { first, offsets, targets } = rows.partition(to);
      const eachEnd = (visit: (page: number) => void) => {
        for (let r = 0; r + 1 < offsets.length; r++) if (offsets[r + 1] > offsets[r]) visit(first + r);
        for (let at = 0; at < offsets[offsets.length - 1]; at++) visit(targets[at]);
      };
      eachEnd((page) => {
        if (touched[page] !== 0) return;
        touched[page] = 2;
        count++;
      });
      if (count > mostPages && to > from) break;
      eachEnd((page) => {
        touched[page] = 1;
      });
    }
    yield { from, to, isWanted: (page: number) => touched[page] === 1 };
  }
}

function* rowsOf(snapshot: Snapshot, page: number, targets: Uint32Array, details?: Map<number, LinkDetails>) {
  const source = snapshot.url(page);
  for (const target of targets) yield { source, target: snapshot.url(target), ...details?.get(target) };
}

/** By target. Nothing if all the page's links are bare. */
function detailsOf(snapshot: Snapshot, page: number, targets: Uint32Array): Map<number, LinkDetails> | undefined {
  if (!snapshot.content || targets.length === 0) return undefined;
  const details = new Map<number, LinkDetails>();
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

// The first pass over the pages: which have text, and the words with which each is linked to.

import { NONE, sharedUint8, Uint32List } from '../../core/arrays.js';
import { buildAdjacency } from '../../core/csr.js';
import { memoryBudget } from '../../core/memory-budget.js';
import type { Task, TaskPlace } from '../../runtime/task.js';
import type { TaskListOptions, Workers } from '../../runtime/workers.js';
import { PlainRows } from '../../store/rows/index.js';
import { writeSections } from '../../store/section-writer.js';
import { Snapshot } from '../load/index.js';
import { fillBag, hasWords, isSampled } from './page-words.js';
import { ScratchStore } from './scratch-store.js';
import { type Bag, eachAnchorKey } from './text/bag.js';

/** A range of a list of pages. */
export interface Chunk {
  readonly scratch: string;
  readonly from: number;
  readonly to: number;
}

export interface PageSurvey {
  /** The pages in the order of their stored text, in which a scan reads each block once. */
  readonly order: Uint32Array;
  readonly chunks: Chunk[];
  readonly hasText: Uint8Array;
}

const CHUNK_PAGES = 1000;
/** A page without text takes a small part of the time. */
const BARE_PER_WHOLE = 16;
const MAX_CHUNKS = 256;
/** The pairs of one pass take this share of the memory budget on disk, and half of that in memory. */
const SORT_SHARE = 1 / 8;
const LEAST_SORT_BYTES = 1 << 12;
/** Fewer pages are done sooner than threads start. */
const SMALL_PAGES = 1500;

export function chunksOf({ name: scratch }: ScratchStore, start: number, end: number, least = CHUNK_PAGES): Chunk[] {
  const size = Math.max(least, Math.ceil((end - start) / MAX_CHUNKS));
  return Array.from({ length: Math.ceil((end - start) / size) }, (_, k) => ({
    scratch,
    from: start + k * size,
    to: Math.min(end, start + (k + 1) * size),
  }));
}

export const isSmall = (workers: Workers): boolean => workers.run.view(Snapshot).pages < SMALL_PAGES;

export const byPages = (workers: Workers, step: string): TaskListOptions<Chunk> => ({
  step,
  unit: 'pages',
  weight: ({ from, to }) => to - from,
  small: isSmall(workers),
});

export const pagesOf = (scratch: ScratchStore, { from, to }: Chunk): Uint32Array =>
  scratch.sections('order').section('pages').uint32Range(from, to);

/** Stores the chunk's anchor words as pairs of a page and a key, and says which of its pages have text. */
export const survey: Task<Chunk, Uint8Array> = {
  name: 'classify/survey',
  run(chunk, place) {
    const scratch = new ScratchStore(chunk.scratch, place);
    const snapshot = place.run.view(Snapshot);
    const pairs = new Uint32List();
    const hasText = Uint8Array.from(pagesOf(scratch, chunk), (page) => {
      snapshot.eachLink(page, (link) => {
        const { target } = link;
        if (!link.hasAnchor || !isSampled(page, target, snapshot.inRows.degree(target))) return;
        eachAnchorKey(link.anchorBytes(), (key) => {
          pairs.push(target);
          pairs.push(key);
        });
      });
      return Number(hasWords(snapshot, page));
    });
    writeSections(scratch.path(`anchors-${chunk.from}`), { pairs: pairs.view() });
    return hasText;
  },
};

export async function surveyPages(workers: Workers, scratch: ScratchStore): Promise<PageSurvey> {
  const snapshot = workers.run.view(Snapshot);
  const { order, withText } = readingOrder(snapshot);
  writeSections(scratch.path('order'), { pages: order });
  const chunks = [
    ...chunksOf(scratch, 0, withText),
    ...chunksOf(scratch, withText, order.length, BARE_PER_WHOLE * CHUNK_PAGES),
  ];
  const surveyed = snapshot.content ? chunks : [];
  const hasText = sharedUint8(snapshot.pages);
  let at = 0;
  for await (const flags of workers.each(survey, surveyed, byPages(workers, 'gathering anchor text'))) {
    for (const flag of flags) hasText[order[at++]] = flag;
  }
  sortAnchors(workers, scratch, surveyed, snapshot.pages);
  return { order, chunks, hasText };
}

/** Groups the anchor words by page, in as many passes over them as the memory budget needs. */
function sortAnchors(workers: Workers, scratch: ScratchStore, chunks: Chunk[], pages: number): void {
  const sections = chunks.map(({ from }) => scratch.sections(`anchors-${from}`).section('pairs'));
  const bytes = sections.reduce((sum, { length }) => sum + length, 0);
  const passes = Math.max(1, Math.ceil(bytes / Math.max(LEAST_SORT_BYTES, SORT_SHARE * memoryBudget().bytes)));
  const offsets = new Uint32Array(pages + 1);
  writeSections(scratch.path('anchors'), (writer) => {
    for (let pass = 0; pass < passes; pass++) {
      const [first, end] = [pass, pass + 1].map((k) => Math.floor((k * pages) / passes));
      const sorted = buildAdjacency(end - first, (visit) => {
        for (const [k, section] of sections.entries()) {
          workers.progress('sorting anchor text', pass * sections.length + k, passes * sections.length);
          for (const span of section.spans()) visit(pairsInRange(new Uint32Array(span), first, end));
        }
      });
      for (let page = first; page < end; page++) offsets[page + 1] = offsets[first] + sorted.offsets[page - first + 1];
      writer.append(sorted.targets);
    }
    writer.end('keys.targets');
    writer.add('keys.offsets', offsets);
  });
}

/** The pairs whose page is in `[first, end)`, with pages counted from `first`. */
function pairsInRange(pairs: Uint32Array, first: number, end: number): Uint32Array {
  const kept = new Uint32Array(pairs.length);
  let length = 0;
  for (let k = 0; k < pairs.length; k += 2) {
    if (pairs[k] < first || pairs[k] >= end) continue;
    kept[length++] = pairs[k] - first;
    kept[length++] = pairs[k + 1];
  }
  return kept.subarray(0, length);
}

function readingOrder({ pages, content }: Snapshot): { order: Uint32Array; withText: number } {
  const records = content?.textOrder() ?? new Uint32Array(pages).fill(NONE);
  const last = records.reduce((most, record) => (record === NONE ? most : Math.max(most, record + 1)), 0);
  const pairs = new Uint32Array(2 * pages);
  for (let page = 0; page < pages; page++) {
    pairs[2 * page] = Math.min(records[page], last);
    pairs[2 * page + 1] = page;
  }
  const { offsets, targets } = buildAdjacency(last + 1, (visit) => visit(pairs));
  return { order: targets, withText: offsets[last] };
}

/** Gives a function that fills `bag` with the words of a surveyed page. */
export function bagFiller(bag: Bag, scratch: ScratchStore, { run }: TaskPlace): (page: number) => void {
  const snapshot = run.view(Snapshot);
  const anchors = new PlainRows(scratch.sections('anchors'), 'keys');
  return (page) => {
    fillBag(bag, snapshot, page);
    if (snapshot.content) for (const key of anchors.row(page)) bag.add(key);
  };
}

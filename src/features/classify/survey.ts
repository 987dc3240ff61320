// The first pass over the pages: which have text, and the words with which each is linked to.

import { NONE, sharedUint8, Uint32List } from '../../core/arrays.js';
import { buildAdjacency } from '../../core/csr.js';
import type { Task, TaskPlace } from '../../runtime/task.js';
import type { TaskListOptions, Workers } from '../../runtime/workers.js';
import { readAdjacency, writeAdjacency } from '../../store/adjacency.js';
import { writeSections } from '../../store/section-writer.js';
import { Snapshot } from '../load/index.js';
import { fillBag, hasWords, isHeard } from './page-words.js';
import { Shelf } from './shelf.js';
import { type Bag, eachAnchorKey } from './text/bag.js';

/** A range of a list of pages. */
export interface Chunk {
  readonly shelf: string;
  readonly from: number;
  readonly to: number;
}

export interface Survey {
  /** The pages in the order of their stored text, in which a scan reads each block once. */
  readonly order: Uint32Array;
  readonly chunks: Chunk[];
  readonly hasText: Uint8Array;
}

const CHUNK_PAGES = 1000;
/** A page without text takes a small part of the time. */
const BARE_PER_WHOLE = 16;
const MAX_CHUNKS = 256;
/** Fewer pages are done sooner than threads start. */
const SMALL_PAGES = 1500;

export function chunksOf({ name: shelf }: Shelf, start: number, end: number, least = CHUNK_PAGES): Chunk[] {
  const size = Math.max(least, Math.ceil((end - start) / MAX_CHUNKS));
  return Array.from({ length: Math.ceil((end - start) / size) }, (_, k) => ({
    shelf,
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

export const pagesOf = (shelf: Shelf, { from, to }: Chunk): Uint32Array =>
  shelf.sections('order').section('pages').uint32Range(from, to);

/** Leaves the chunk's anchor words on the shelf, as pairs of a page and a key, and says which of its pages have text. */
export const survey: Task<Chunk, Uint8Array> = {
  name: 'classify/survey',
  run(chunk, place) {
    const shelf = new Shelf(chunk.shelf, place);
    const snapshot = place.run.view(Snapshot);
    const { offsets, targets: sources } = snapshot.in;
    const pairs = new Uint32List();
    const hasText = Uint8Array.from(pagesOf(shelf, chunk), (page) => {
      snapshot.eachLink(page, (link) => {
        const { target } = link;
        if (!link.hasAnchor || !isHeard(page, sources, offsets[target], offsets[target + 1])) return;
        eachAnchorKey(link.anchorBytes(), (key) => {
          pairs.push(target);
          pairs.push(key);
        });
      });
      return Number(hasWords(snapshot, page));
    });
    writeSections(shelf.path(`anchors-${chunk.from}`), { pairs: pairs.view() });
    return hasText;
  },
};

export async function surveyPages(workers: Workers, shelf: Shelf): Promise<Survey> {
  const snapshot = workers.run.view(Snapshot);
  const { order, withText } = readingOrder(snapshot);
  writeSections(shelf.path('order'), { pages: order });
  const chunks = [
    ...chunksOf(shelf, 0, withText),
    ...chunksOf(shelf, withText, order.length, BARE_PER_WHOLE * CHUNK_PAGES),
  ];
  const surveyed = snapshot.content ? chunks : [];
  const hasText = sharedUint8(snapshot.pages);
  let at = 0;
  for await (const flags of workers.each(survey, surveyed, byPages(workers, 'gathering anchor text'))) {
    for (const flag of flags) hasText[order[at++]] = flag;
  }
  const anchors = buildAdjacency(snapshot.pages, (visit) => {
    for (const { from } of surveyed) {
      workers.progress('sorting anchor text', from, order.length, 'pages');
      for (const span of shelf.sections(`anchors-${from}`).section('pairs').spans()) visit(new Uint32Array(span));
    }
  });
  writeSections(shelf.path('anchors'), (writer) => writeAdjacency(writer, 'keys', anchors));
  return { order, chunks, hasText };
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
export function bagFiller(bag: Bag, shelf: Shelf, { run }: TaskPlace): (page: number) => void {
  const snapshot = run.view(Snapshot);
  const { offsets, targets: keys } = readAdjacency(shelf.sections('anchors'), 'keys');
  return (page) => {
    fillBag(bag, snapshot, page);
    for (let k = offsets[page]; k < offsets[page + 1]; k++) bag.add(keys[k]);
  };
}

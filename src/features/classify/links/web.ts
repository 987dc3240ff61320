// The graph as relaxation sees it, and the part of it on which cross-validation is run.
import { NONE, sharedFloat32, Uint32List } from '../../../core/arrays.js';
import { type Adjacency, degree, type Graph, graphOf } from '../../../core/csr.js';

export interface Web {
  readonly graph: Graph;
  readonly siteOf: Uint32Array;
  readonly hasText: Uint8Array;
  /**
   * How much a page says of each neighbour: less, the more it has. 0 for a dead end, a page with no text, no label
   * and one link, which could only echo; most pages of a crawl are such, and they are judged once, at the end.
   */
  readonly voice: Float32Array;
}

/** More neighbours than this, of one kind, make the evidence no stronger. */
export const ENOUGH_NEIGHBOURS = 50;
/** Pages are numbered in the order of their URLs; so many on each side, if on the same site, are a page's mates. */
const MATES = 6;
export const MATE_REACH = 64;

/** `isGiven`: the page has text or a label. */
export const voiceOf = (links: number, isGiven: boolean): number =>
  isGiven || links > 1 ? 1 / Math.sqrt(Math.max(1, links)) : 0;

export function webOf(graph: Graph, siteOf: Uint32Array, hasText: Uint8Array, labelled: Uint32Array): Web {
  const voice = sharedFloat32(graph.pages);
  const links = (page: number) => degree(graph.in, page) + degree(graph.out, page);
  for (let page = 0; page < graph.pages; page++) voice[page] = voiceOf(links(page), hasText[page] === 1);
  for (const page of labelled) voice[page] = voiceOf(links(page), true);
  return { graph, siteOf, hasText, voice };
}

export function eachMate(
  { siteOf, voice }: Pick<Web, 'siteOf' | 'voice'>,
  page: number,
  visit: (mate: number) => void,
): void {
  for (let side = -1; side <= 1; side += 2) {
    for (let step = 1, found = 0; step <= MATE_REACH && found < MATES; step++) {
      const mate = page + side * step;
      if (mate < 0 || mate >= siteOf.length || siteOf[mate] !== siteOf[page]) break;
      if (voice[mate] === 0) continue;
      found++;
      visit(mate);
    }
  }
}

/** Visits a row, or `limit` of its pages at even steps. */
function eachSampled(rows: Adjacency, page: number, limit: number, visit: (other: number) => void): void {
  const count = degree(rows, page);
  const step = Math.ceil(count / limit);
  for (let k = 0; k < count; k += step) visit(rows.targets[rows.offsets[page] + k]);
}

/**
 * The pages on which to cross-validate, in order: all that have a voice if they are within `budget`. If not, the
 * `wanted` pages in turn, each with the pages within two links of it, until the budget is spent; `surrounded` says
 * how many of them got theirs.
 */
export function chooseRegion(web: Web, wanted: Uint32Array, budget: number) {
  const { graph, voice } = web;
  const taken = new Uint8Array(graph.pages);
  let size = 0;
  const take = (page: number) => {
    if (taken[page] || voice[page] === 0) return;
    taken[page] = 1;
    size++;
  };
  let surrounded = wanted.length;
  for (let page = 0; page < graph.pages && size <= budget; page++) take(page);
  if (size > budget) {
    taken.fill(0);
    size = 0;
    for (surrounded = 0; surrounded < wanted.length && size < budget; surrounded++)
      surround(web, wanted[surrounded], take);
  }
  const pages = new Uint32List(size);
  for (let page = 0; page < graph.pages; page++) if (taken[page]) pages.push(page);
  return { pages: pages.view(), surrounded };
}

/** So many pages at the second step tell their mean well enough. */
const SECOND_STEP = 8;

function surround(web: Web, page: number, take: (page: number) => void): void {
  take(page);
  eachMate(web, page, take);
  const sides = [web.graph.in, web.graph.out];
  for (const rows of sides) {
    eachSampled(rows, page, 2 * ENOUGH_NEIGHBOURS, (neighbour) => {
      take(neighbour);
      for (const onward of sides) eachSampled(onward, neighbour, SECOND_STEP, take);
    });
  }
}

/** The web among the sorted `pages`, numbered by their places in that list. They keep their voices. */
export function induce({ graph, siteOf, hasText, voice }: Web, pages: Uint32Array): Web {
  const placeOf = new Uint32Array(graph.pages).fill(NONE);
  for (const [place, page] of pages.entries()) placeOf[page] = place;
  const offsets = new Uint32Array(pages.length + 1);
  const targets = new Uint32List();
  for (const [place, page] of pages.entries()) {
    for (let k = graph.out.offsets[page]; k < graph.out.offsets[page + 1]; k++) {
      if (placeOf[graph.out.targets[k]] !== NONE) targets.push(placeOf[graph.out.targets[k]]);
    }
    offsets[place + 1] = targets.length;
  }
  return {
    graph: graphOf({ offsets, targets: targets.view() }),
    siteOf: pages.map((page) => siteOf[page]),
    hasText: Uint8Array.from(pages, (page) => hasText[page]),
    voice: Float32Array.from(pages, (page) => voice[page]),
  };
}

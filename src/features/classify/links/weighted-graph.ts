// The graph as relaxation sees it, and the part of it on which cross-validation is run.
import { NONE, sharedFloat32, Uint32List } from '../../../core/arrays.js';
import { type Graph, graphOf } from '../../../core/csr.js';
import { type Rows, rowsInMemory } from '../../../core/rows.js';
import { RowCursor } from './row-cursor.js';

/** Arrays with an entry for each page, which threads share. */
export interface PageArrays {
  readonly siteOf: Uint32Array;
  readonly hasText: Uint8Array;
  /**
   * How much a page counts as a neighbour: 1 / sqrt(degree). It is 0 for a leaf, a page with no text, no label and
   * one link, which could only repeat its neighbour. Most pages of a crawl are leaves, and are scored once, at the end.
   */
  readonly pageWeight: Float32Array;
}

export interface WeightedGraph extends PageArrays {
  readonly pages: number;
  readonly in: RowCursor;
  readonly out: RowCursor;
}

interface Links {
  readonly inRows: Rows;
  readonly outRows: Rows;
}

/** A graph in memory, in a form that can be stored. */
export interface Subgraph extends PageArrays {
  readonly links: Graph;
}

export const withLinks = ({ siteOf, hasText, pageWeight }: PageArrays, { inRows, outRows }: Links): WeightedGraph => ({
  pages: outRows.count,
  in: new RowCursor(inRows),
  out: new RowCursor(outRows),
  siteOf,
  hasText,
  pageWeight,
});

export const openSubgraph = (subgraph: Subgraph): WeightedGraph =>
  withLinks(subgraph, { inRows: rowsInMemory(subgraph.links.in), outRows: rowsInMemory(subgraph.links.out) });

/** More neighbours than this, of one kind, make the evidence no stronger. */
export const ENOUGH_NEIGHBOURS = 50;
/** Pages are numbered in the order of their URLs; so many on each side, if on the same site, count as neighbours. */
const ADJACENT_PAGES = 6;
export const ADJACENT_REACH = 64;

/** `isGiven`: the page has text or a label. */
export const pageWeightOf = (links: number, isGiven: boolean): number =>
  isGiven || links > 1 ? 1 / Math.sqrt(Math.max(1, links)) : 0;

export function weightedGraphOf(
  rows: Links,
  siteOf: Uint32Array,
  hasText: Uint8Array,
  labelled: Uint32Array,
): WeightedGraph {
  const pageWeight = sharedFloat32(hasText.length);
  const links = (page: number) => rows.inRows.degree(page) + rows.outRows.degree(page);
  for (let page = 0; page < pageWeight.length; page++)
    pageWeight[page] = pageWeightOf(links(page), hasText[page] === 1);
  for (const page of labelled) pageWeight[page] = pageWeightOf(links(page), true);
  return withLinks({ siteOf, hasText, pageWeight }, rows);
}

export function eachAdjacentPage(
  { siteOf, pageWeight }: Pick<WeightedGraph, 'siteOf' | 'pageWeight'>,
  page: number,
  visit: (other: number) => void,
): void {
  for (let side = -1; side <= 1; side += 2) {
    for (let step = 1, found = 0; step <= ADJACENT_REACH && found < ADJACENT_PAGES; step++) {
      const other = page + side * step;
      if (other < 0 || other >= siteOf.length || siteOf[other] !== siteOf[page]) break;
      if (pageWeight[other] === 0) continue;
      found++;
      visit(other);
    }
  }
}

/** Visits a row, or `limit` of its pages at even steps. */
function eachSampled(rows: Rows, page: number, limit: number, visit: (other: number) => void): void {
  const others = rows.row(page);
  const step = Math.ceil(others.length / limit);
  for (let k = 0; k < others.length; k += step) visit(others[k]);
}

/**
 * The pages on which to cross-validate, in order: all but the leaves, if they are within `budget`. If not, the
 * `wanted` pages in turn, each with the pages within two links of it, until the budget is spent; `surrounded` says
 * how many of them got theirs.
 */
export function chooseRegion(graph: WeightedGraph, wanted: Uint32Array, budget: number) {
  const { pageWeight } = graph;
  const taken = new Uint8Array(graph.pages);
  let size = 0;
  const take = (page: number) => {
    if (taken[page] || pageWeight[page] === 0) return;
    taken[page] = 1;
    size++;
  };
  let surrounded = wanted.length;
  for (let page = 0; page < graph.pages && size <= budget; page++) take(page);
  if (size > budget) {
    taken.fill(0);
    size = 0;
    for (surrounded = 0; surrounded < wanted.length && size < budget; surrounded++)
      surround(graph, wanted[surrounded], take);
  }
  const pages = new Uint32List(size);
  for (let page = 0; page < graph.pages; page++) if (taken[page]) pages.push(page);
  return { pages: pages.view(), surrounded };
}

/** So many pages at the second step tell their mean well enough. */
const SECOND_STEP = 8;

function surround(graph: WeightedGraph, page: number, take: (page: number) => void): void {
  take(page);
  eachAdjacentPage(graph, page, take);
  const sides = [graph.in.rows, graph.out.rows];
  for (const rows of sides) {
    eachSampled(rows, page, 2 * ENOUGH_NEIGHBOURS, (neighbour) => {
      take(neighbour);
      for (const onward of sides) eachSampled(onward, neighbour, SECOND_STEP, take);
    });
  }
}

/** The subgraph on the sorted `pages`, numbered by their places in that list. They keep their weights. */
export function induce({ out, siteOf, hasText, pageWeight }: WeightedGraph, pages: Uint32Array): Subgraph {
  const placeOf = new Uint32Array(pageWeight.length).fill(NONE);
  for (const [place, page] of pages.entries()) placeOf[page] = place;
  const offsets = new Uint32Array(pages.length + 1);
  const targets = new Uint32List();
  for (const [place, page] of pages.entries()) {
    for (let k = out.seek(page); k < out.end; k++) {
      if (placeOf[out.targets[k]] !== NONE) targets.push(placeOf[out.targets[k]]);
    }
    offsets[place + 1] = targets.length;
  }
  return {
    links: graphOf({ offsets, targets: targets.view() }),
    siteOf: pages.map((page) => siteOf[page]),
    hasText: Uint8Array.from(pages, (page) => hasText[page]),
    pageWeight: Float32Array.from(pages, (page) => pageWeight[page]),
  };
}

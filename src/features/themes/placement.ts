// Places in themes what the clustered graph did not hold, and scores every page. assembly/placement.ts has the rules.
import { NONE } from '../../core/arrays.js';
import type { CoreList } from '../trawl/index.js';
import { identity, relabel } from './labels.js';
import { forBatches, withKernel } from './pass-kernel.js';
import { FULL_SCORE } from './stored.js';
import type { Links, Range } from './sweep.js';
import type { Hierarchy } from './tree.js';

/** A leaf has so many ancestors at most. */
const ANCESTORS = 4;
/** As in assembly/batch.ts, for both rows of a page. */
const MOST_VOTERS = 1024;

/**
 * Eight numbers for each leaf: the first leaf under its group at levels 2 to 5, and then how many leaves each of those
 * has. The leaves under any group must have consecutive numbers.
 */
export function spansOf({ counts, above }: Hierarchy): Uint32Array {
  const spans = new Uint32Array(2 * ANCESTORS * counts[0]);
  const groups = identity(counts[0]);
  for (const [l, parents] of above.entries()) addSpans(spans, l, relabel(groups, parents));
  return spans;
}

function addSpans(spans: Uint32Array, ancestor: number, groups: Uint32Array): void {
  for (let leaf = 0, first = 0, end = 0; leaf < groups.length; leaf++) {
    if (leaf === end) first = leaf;
    while (end < groups.length && groups[end] === groups[leaf]) end++;
    spans[2 * ANCESTORS * leaf + ancestor] = first;
    spans[2 * ANCESTORS * leaf + ANCESTORS + ancestor] = end - first;
  }
}

/** Each page's level-1 group or NONE, and the groups above those. */
export type Placement = { readonly leafOf: Uint32Array; readonly spans: Uint32Array };

/** The leaves of a range's pages, with those of the unplaced pages that their neighbours place. */
export function attachPages(links: Links, { leafOf, spans }: Placement, levels: number, range: Range): Uint32Array {
  const own = leafOf.subarray(range.from, range.to);
  return withKernel({ labels: leafOf }, (kernel) => {
    const leaves = kernel.push(own);
    kernel.wasm.openPlacement(kernel.push(spans), levels, MOST_VOTERS);
    if (own.includes(NONE)) forBatches(kernel, links, leafOf, range, () => kernel.wasm.attachPages(leaves));
    return kernel.copy(Uint32Array, leaves, own.length);
  });
}

/** A byte for each page and level. */
export function scorePages(links: Links, { leafOf, spans }: Placement, levels: number, range: Range): Uint8Array {
  const length = (range.to - range.from) * levels;
  return withKernel({ labels: leafOf }, (kernel) => {
    const scores = kernel.zeros(length + 8);
    kernel.wasm.openPlacement(kernel.push(spans), levels, 0);
    forBatches(kernel, links, leafOf, range, () => kernel.wasm.scorePages(scores, FULL_SCORE));
    return kernel.copy(Uint8Array, scores, length);
  });
}

/** Each topical community goes to the leaf that its members elect. If none of them is placed, all go to the spare leaf. */
export function placeCommunities(
  { offsets, pages }: CoreList,
  copied: Uint8Array,
  { leafOf, spans }: Placement,
  { counts, spareLeaf }: Hierarchy & { readonly spareLeaf: number },
): Uint32Array {
  return withKernel({ labels: leafOf }, (kernel) => {
    kernel.wasm.openPlacement(kernel.push(spans), counts.length, counts[0]);
    const leaves = new Uint32Array(copied.length).fill(NONE);
    const mark = kernel.top;
    for (let c = 0; c < copied.length; c++) {
      if (copied[c]) continue;
      const members = pages.subarray(offsets[2 * c], offsets[2 * c + 2]);
      leaves[c] = kernel.wasm.electLeaf(kernel.push(members), members.length);
      kernel.release(mark);
      if (leaves[c] !== NONE) continue;
      leaves[c] = spareLeaf;
      for (const page of members) leafOf[page] = spareLeaf;
    }
    return leaves;
  });
}

// Maps pages to the nodes of the graph that is clustered, so that this graph fits in memory whatever the snapshot.
import { asBuffer, NONE, sharedUint32 } from '../../core/arrays.js';
import type { Partition, Rows } from '../../core/rows.js';
import { bestCommunity, type Memberships } from './memberships.js';
import { forBatches, withKernel } from './pass-kernel.js';
import { blocksOf, type Links, type Range } from './sweep.js';

const degreeIn = ({ first, offsets }: Partition, page: number): number =>
  offsets[page - first + 1] - offsets[page - first];

/**
 * A node for each page, named by a page. A page with one neighbour shares that one's node, as it would share its group
 * anyway, and so lends it its text. With `keepUnlinked` false, a page with no link is NONE.
 */
export function foldLeaves(links: Links, keepUnlinked: boolean): Uint32Array {
  const labels = sharedUint32(links.out.count);
  for (const { from, to, a, b } of blocksOf(links.out, links.in, { from: 0, to: labels.length })) {
    for (let page = from; page < to; page++) {
      const [outs, ins] = [degreeIn(a, page), degreeIn(b, page)];
      const rows = outs > 0 ? a : b;
      if (outs + ins === 1) labels[page] = rows.targets[rows.offsets[page - rows.first]];
      else labels[page] = outs + ins > 0 || keepUnlinked ? page : NONE;
    }
  }
  // Two pages that have only each other would swap.
  for (let page = 0; page < labels.length; page++)
    if (labels[page] !== NONE && labels[labels[page]] === page) labels[page] = page;
  return labels;
}

/**
 * Members and affiliates start in their communities, and every other linked page alone. Label p is the cluster that
 * began as page p; label pages + c is community c.
 */
export function seedLabels(links: Links, { ofPage, lists }: Memberships, affiliateOf: Uint32Array): Uint32Array {
  const pages = links.out.count;
  const labels = sharedUint32(pages);
  for (let page = 0; page < pages; page++) {
    // As a signed number, NONE is -1.
    const community = Math.max(affiliateOf[page] | 0, bestCommunity(lists, ofPage[page] | 0));
    if (community >= 0) labels[page] = pages + community;
    else labels[page] = links.out.degree(page) > 0 || links.in.degree(page) > 0 ? page : -1;
  }
  return labels;
}

/**
 * Eight bytes for each page, so that a link takes one read from memory: its label, and then that label's volume as a
 * 32-bit float. Such a pair is never a NaN, whose bits a copy could change.
 */
export type Clusters = { readonly pairs: Float64Array };

/** `pairs` must have an entry for each label. */
export function setClusters(links: Links, labels: Uint32Array, { pairs }: Clusters): void {
  const floats = new Float32Array(pairs.buffer);
  // Until the labels are written, their places hold each label's volume.
  asBuffer(pairs).fill(0);
  addVolumes(links.out, links.in, labels, floats);
  copyVolumes(labels, floats);
  copyLabels(labels, new Uint32Array(pairs.buffer));
}

function addVolumes(out: Rows, into: Rows, labels: Uint32Array, floats: Float32Array): void {
  for (let page = 0; page < labels.length; page++)
    if (labels[page] !== NONE) floats[2 * labels[page]] += out.degree(page) + into.degree(page);
}

function copyVolumes(labels: Uint32Array, floats: Float32Array): void {
  for (let page = 0; page < labels.length; page++)
    if (labels[page] !== NONE) floats[2 * page + 1] = floats[2 * labels[page]];
}

function copyLabels(labels: Uint32Array, words: Uint32Array): void {
  for (let page = 0; page < labels.length; page++) words[2 * page] = labels[page];
}

/** A cluster stops drawing pages at about 1 / RESOLUTION of all links, so that clusters are far smaller than themes. */
const RESOLUTION = 256;

/** The new labels of a range, by assembly/propagation.ts, with a penalty of RESOLUTION / total volume. */
export function propagateLabels(links: Links, { ofPage }: Memberships, { pairs }: Clusters, range: Range): Uint32Array {
  const pages = range.to - range.from;
  return withKernel({ clusters: pairs }, (kernel) => {
    kernel.wasm.openPropagation(kernel.push(pairs.subarray(range.from, range.to)), pages);
    forBatches(kernel, links, ofPage, range, () => kernel.wasm.propagateLabels(RESOLUTION / (2 * links.out.links)));
    return kernel.copy(Uint32Array, kernel.wasm.propagatedLabels(), pages);
  });
}

/** Larger clusters count as equal. */
const LARGE = 255;

/** Of the labels below `bound`, keeps the `most` with most pages, and sets the others' pages to NONE. */
export function keepLargest(labels: Uint32Array, bound: number, most: number): void {
  const sizes = sizesOf(labels, bound);
  const ofSize = histogramOf(sizes);
  let [least, room] = [LARGE, most];
  while (least > 1 && ofSize[least] <= room) room -= ofSize[least--];
  thinOut(sizes, least, room / ofSize[least]);
  dropSmaller(labels, sizes, least);
}

function sizesOf(labels: Uint32Array, bound: number): Uint8ClampedArray {
  const sizes = new Uint8ClampedArray(bound);
  for (let page = 0; page < labels.length; page++) if (labels[page] < bound) sizes[labels[page]]++;
  return sizes;
}

function histogramOf(sizes: Uint8ClampedArray): Uint32Array {
  const ofSize = new Uint32Array(LARGE + 1);
  for (let label = 0; label < sizes.length; label++) ofSize[sizes[label]]++;
  return ofSize;
}

/** Of the size that does not fit whole, a `share` of evenly spaced labels is kept. */
function thinOut(sizes: Uint8ClampedArray, size: number, share: number): void {
  let credit = 0;
  for (let label = sizes.indexOf(size); label >= 0; label = sizes.indexOf(size, label + 1)) {
    credit += share;
    if (credit >= 1) credit--;
    else sizes[label] = 0;
  }
}

function dropSmaller(labels: Uint32Array, sizes: Uint8ClampedArray, least: number): void {
  for (let page = 0; page < labels.length; page++)
    if (labels[page] < sizes.length && sizes[labels[page]] < least) labels[page] = NONE;
}

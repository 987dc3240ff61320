// Maps pages to the nodes of the graph that is clustered, so that this graph fits in memory whatever the snapshot.
import { NONE, sharedFloat32, sharedUint32 } from '../../core/arrays.js';
import { prefetch } from '../../core/gather.js';
import { bestCommunity, type Memberships } from './memberships.js';
import { blocksOf, type Links, type Range } from './sweep.js';
import { degreeIn, MOST_VOTERS, strideFor, Votes } from './votes.js';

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

/** Label p is the cluster that began as page p; label pages + c is community c. */
export type Clusters = { readonly labels: Uint32Array; readonly volume: Float32Array };

/** Members and affiliates start in their communities, and every other linked page alone. */
export function seedLabels(links: Links, memberships: Memberships, affiliateOf: Uint32Array): Uint32Array {
  const pages = links.out.count;
  const labels = sharedUint32(pages);
  for (let page = 0; page < pages; page++) {
    const community = affiliateOf[page] === NONE ? bestCommunity(memberships, page) : affiliateOf[page];
    if (community !== NONE) labels[page] = pages + community;
    else labels[page] = links.out.degree(page) + links.in.degree(page) > 0 ? page : NONE;
  }
  return labels;
}

export function withVolumes(links: Links, labels: Uint32Array, bound: number): Clusters {
  const volume = sharedFloat32(bound);
  for (let page = 0; page < labels.length; page++)
    if (labels[page] !== NONE) volume[labels[page]] += links.out.degree(page) + links.in.degree(page);
  return { labels, volume };
}

/** A cluster stops drawing pages at about 1 / RESOLUTION of all links, so that clusters are far smaller than themes. */
const RESOLUTION = 256;

/**
 * One round of label propagation for the pages that are no members: each takes the label that maximises
 *   links(page, label) - RESOLUTION * degree(page) * volume(label) / total volume.
 * A page sees the new labels of the pages before it in the range, and the old labels of all others.
 */
export function propagateLabels(links: Links, { offsets }: Memberships, clusters: Clusters, range: Range): Uint32Array {
  const { labels, volume } = clusters;
  const next = labels.slice(range.from, range.to);
  const penalty = RESOLUTION / (2 * links.out.links);
  const votes = new Votes();
  for (const { from, to, a, b } of blocksOf(links.out, links.in, range)) {
    for (let page = from; page < to; page++) {
      if (labels[page] === NONE || offsets[page + 1] > offsets[page]) continue;
      const degree = degreeIn(a, page) + degreeIn(b, page);
      votes.reset(Math.min(degree, 2 * MOST_VOTERS));
      for (let side = 0; side < 2; side++) {
        const rows = side === 0 ? a : b;
        const stride = strideFor(degreeIn(rows, page));
        const start = rows.offsets[page - rows.first];
        const end = start + degreeIn(rows, page);
        if (stride === 1) prefetch(labels, rows.targets, start, end);
        for (let e = start; e < end; e += stride) {
          const other = rows.targets[e];
          votes.add(other >= range.from && other < page ? next[other - range.from] : labels[other], stride);
        }
      }
      let bestGain = 0;
      for (let k = 0; k < votes.size; k++) {
        if (votes.sums[k] <= bestGain) continue;
        const label = votes.labels[k];
        const gain = votes.sums[k] - penalty * degree * (volume[label] - (label === labels[page] ? degree : 0));
        if (gain <= bestGain) continue;
        bestGain = gain;
        next[page - range.from] = label;
      }
    }
  }
  return next;
}

/** Of the labels below `bound`, keeps the `most` with most pages, and sets the others' pages to NONE. */
export function keepLargest(labels: Uint32Array, bound: number, most: number): void {
  const LARGE = 255;
  const sizes = new Uint8ClampedArray(bound);
  for (let page = 0; page < labels.length; page++) if (labels[page] < bound) sizes[labels[page]]++;
  const ofSize = new Float64Array(LARGE + 1);
  for (let label = 0; label < bound; label++) ofSize[sizes[label]]++;
  let [least, room] = [LARGE, most];
  while (least > 1 && ofSize[least] <= room) room -= ofSize[least--];
  // Of the size that does not fit whole, evenly spaced labels are kept.
  for (let label = 0, credit = 0; label < bound; label++) {
    if (sizes[label] !== least) continue;
    credit += room / ofSize[least];
    if (credit >= 1) credit--;
    else sizes[label] = 0;
  }
  for (let page = 0; page < labels.length; page++)
    if (labels[page] < bound && sizes[labels[page]] < least) labels[page] = NONE;
}

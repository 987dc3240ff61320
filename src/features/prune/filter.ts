// The passes that count and remove links. A link's fate is a coin toss to the processor, so the long loops write every
// link and step on by 0 or 1, with no branch to mispredict.
import { NONE, sharedUint32 } from '../../core/arrays.js';
import { BitSet } from '../../core/bit-set.js';
import { type Adjacency, rowCount } from '../../core/csr.js';

/** 1 or 0 for each page, and the number of ones. */
export interface Flagged {
  readonly flags: Uint8Array;
  readonly count: number;
}

export function inDegrees({ offsets, targets }: Adjacency): Uint32Array {
  const degrees = new Uint32Array(offsets.length - 1);
  for (let k = 0; k < targets.length; k++) degrees[targets[k]]++;
  return degrees;
}

/** Takes the links of these pages off the in-degrees, and returns their number. */
export function discount({ offsets, targets }: Adjacency, fans: Uint8Array, degrees: Uint32Array): number {
  let links = 0;
  for (let fan = 0; fan < fans.length; fan++) {
    if (fans[fan] === 0) continue;
    for (let k = offsets[fan]; k < offsets[fan + 1]; k++) degrees[targets[k]]--;
    links += offsets[fan + 1] - offsets[fan];
  }
  return links;
}

export function overIndegree(links: Adjacency, maxIndegree: number): Flagged {
  const degrees = inDegrees(links);
  const flags = new Uint8Array(degrees.length);
  let count = 0;
  for (let page = 0; page < degrees.length; page++) {
    if (degrees[page] <= maxIndegree) continue;
    flags[page] = 1;
    count++;
  }
  return { flags, count };
}

/** Each site's first and last page. A page outside them is on another site, and that spares looking it up. */
function spansOf(siteOf: Uint32Array): { first: Uint32Array; last: Uint32Array } {
  const [first, last] = [new Uint32Array(siteOf.length), new Uint32Array(siteOf.length)];
  for (let page = 0; page < siteOf.length; page++) last[siteOf[page]] = page;
  for (let page = siteOf.length - 1; page >= 0; page--) first[siteOf[page]] = page;
  return { first, last };
}

const roomFor = ({ offsets, targets }: Adjacency): Adjacency => ({
  offsets: sharedUint32(offsets.length),
  targets: sharedUint32(targets.length),
});

/** A copy, less the links that are `marked` (it lies beside them) and, given `siteOf`, those inside a site. */
export function copyEndorsements(from: Adjacency, marked: Uint8Array | undefined, siteOf: Uint32Array | undefined) {
  const { offsets, targets } = roomFor(from);
  const [ends, cited] = [from.offsets, from.targets];
  let kept = 0;
  let unendorsed = 0;
  const spans = siteOf && spansOf(siteOf);
  for (let fan = 0, k = 0, pages = rowCount(from); fan < pages; fan++) {
    const site = siteOf ? siteOf[fan] : 0;
    const first = spans ? spans.first[site] : 0;
    const last = spans ? spans.last[site] : -1;
    for (const end = ends[fan + 1]; k < end; k++) {
      targets[kept] = cited[k];
      if (marked !== undefined && marked[k] === 1) unendorsed++;
      else if (cited[k] > last || cited[k] < first || siteOf?.[cited[k]] !== site) kept++;
    }
    offsets[fan + 1] = kept;
  }
  const links: Adjacency = { offsets, targets: targets.subarray(0, kept) };
  return { links, unendorsed, internal: cited.length - kept - unendorsed };
}

/** A copy, less the links to the flagged `centers` and from the flagged `fans`. */
export function copyWithout(from: Adjacency, centers: Uint8Array, fans?: Uint8Array): Adjacency {
  const { offsets, targets } = roomFor(from);
  const [ends, cited] = [from.offsets, from.targets];
  const isCenter = BitSet.ofFlags(centers);
  let kept = 0;
  for (let fan = 0, k = 0, pages = rowCount(from); fan < pages; fan++) {
    const end = ends[fan + 1];
    if (fans !== undefined && fans[fan] === 1) k = end;
    for (; k < end; k++) {
      targets[kept] = cited[k];
      kept += 1 - isCenter.bit(cited[k]);
    }
    offsets[fan + 1] = kept;
  }
  return { offsets, targets: targets.subarray(0, kept) };
}

/** Removes, in place, the links that were overwritten with NONE in the rows of these pages, which are in order. */
export function closeGaps({ offsets, targets }: Adjacency, pages: Uint32Array): Adjacency {
  let gap = 0;
  pages.forEach((page, at) => {
    const next = pages[at + 1] ?? offsets.length - 1;
    const [end, nextStart] = [offsets[page + 1], offsets[next]];
    for (let k = offsets[page] + gap; k < end; k++) {
      if (targets[k] === NONE) gap++;
      else targets[k - gap] = targets[k];
    }
    targets.copyWithin(end - gap, end, nextStart);
    for (let r = page + 1; r <= next; r++) offsets[r] -= gap;
  });
  return { offsets, targets: targets.subarray(0, targets.length - gap) };
}

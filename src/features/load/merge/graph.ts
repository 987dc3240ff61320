// Step 5 of the merge: the forward adjacency arrays, less self-links and repeats.
import { NONE, sharedUint8 } from '../../../core/arrays.js';
import { type Adjacency, buildAdjacency, rowCount } from '../../../core/csr.js';
import type { Pages } from './pages.js';
import type { RawLinks } from './raw-links.js';

export interface MergedLinks {
  readonly out: Adjacency;
  /** For each link, 1 if every time it occurs it is marked. Absent if no link is. */
  readonly marked: Uint8Array | undefined;
  readonly markedLinks: number;
  readonly selfLinks: number;
  readonly repeats: number;
}

export function mergeLinks(links: RawLinks, pages: Pages, onShard: (done: number) => void): MergedLinks {
  const ends = links.ends(pages.ofSource, pages.ofUrl);
  let occurrences = 0;
  const rows = buildAdjacency(pages.count, (visit, isCounting) => {
    occurrences = 0;
    const visitKept = (pairs: Uint32Array, marks: Uint8Array | undefined) => {
      const kept = keepLinks(pairs, marks);
      occurrences += kept.length / 2;
      visit(kept);
    };
    links.each(isCounting && !pages.losesTargets ? { source: ends.source } : ends, visitKept, onShard);
  });
  const merged = unpack(rows);
  return { ...merged, repeats: occurrences - merged.selfLinks - merged.out.targets.length };
}

/** Drops the links with a missing end. The mark rides below the target, so that an unmarked occurrence sorts first. */
function keepLinks(pairs: Uint32Array, marks: Uint8Array | undefined): Uint32Array {
  let kept = 0;
  for (let k = 0; k < pairs.length; k += 2) {
    const target = pairs[k + 1];
    if (pairs[k] === NONE || target === NONE) continue;
    pairs[kept++] = pairs[k];
    pairs[kept++] = (target << 1) | (marks?.[k >>> 1] ? 1 : 0);
  }
  return pairs.subarray(0, kept);
}

function unpack(rows: Adjacency): Omit<MergedLinks, 'repeats'> {
  const { offsets, targets } = rows;
  const marked = sharedUint8(targets.length);
  let kept = 0;
  let markedLinks = 0;
  let selfLinks = 0;
  for (let page = 0, at = 0, pages = rowCount(rows); page < pages; page++) {
    for (let end = offsets[page + 1], last = -1; at < end; at++) {
      const target = targets[at] >>> 1;
      if (target === last) continue;
      last = target;
      if (target === page) {
        selfLinks++;
        continue;
      }
      if (targets[at] & 1) {
        marked[kept] = 1;
        markedLinks++;
      }
      targets[kept++] = target;
    }
    offsets[page + 1] = kept;
  }
  return {
    out: { offsets, targets: targets.subarray(0, kept) },
    marked: markedLinks > 0 ? marked.subarray(0, kept) : undefined,
    markedLinks,
    selfLinks,
  };
}

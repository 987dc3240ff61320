// Limits the links to popular pages, and spares the centers of large communities.
//
// A page with more than MANY_FANS fans keeps the links that chance is unlikely to give (see chance.ts). If that would
// cost it more than half of them, an even sample of its fans is read, since a center's fans agree on other pages too.
// It keeps every link if it has COMPANIONS companions: pages that a good share of its fans also cite, far more often than
// their own in-degree explains. Where one community is most of the snapshot, nothing in it is unlikely; so a page also
// keeps its links if its fans cite little but pages that they agree on and that have about as many fans.
import { Uint32List } from '../../../core/arrays.js';
import { type Rows, selectRows } from '../../../core/rows.js';
import { MANY_FANS, SAMPLE } from '../assembly/limits.js';
import { degreeClass, NO_FAN, NO_LIMIT } from '../link-filter.js';
import type { Companions } from './companions.js';

export interface PopularityInput {
  readonly fanRows: Rows;
  readonly centerRows: Rows;
  readonly fanClass: Uint8Array;
  /** From `productBound`; absent if popular pages keep their links. */
  readonly bound: number | undefined;
  /** Whether a page is over the user's cap on in-links; absent if there is no cap. */
  readonly isCapped: ((page: number) => boolean) | undefined;
}

export interface CenterLimits {
  /** For each row, as in `LinkFilter`. */
  readonly limits: Uint8Array;
  /** The pages and links that the cap drops. */
  readonly capped: { pages: number; links: number };
  /** `page, links lost, page, links lost, ...` for the pages that have a limit. */
  readonly limited: Uint32Array;
  /** Pages of any partition that were seen to be centers of a community, and so are to have no limit after all. */
  readonly spared: Uint32Array;
}

/** For partition `k` of `input.centerRows`. */
export function limitCenters(k: number, input: PopularityInput, companions: Companions): CenterLimits {
  const { centerRows, fanClass, bound } = input;
  const first = centerRows.cuts[k];
  const limits = new Uint8Array(centerRows.cuts[k + 1] - first).fill(NO_LIMIT);
  const capped = { pages: 0, links: 0 };
  const [limited, samples, gaps] = [new Uint32List(), new Uint32List(), new Uint32List()];
  const pages = pagesToJudge(first, first + limits.length, input);
  const { offsets, targets } = selectRows(centerRows, k, pages);
  for (let r = 0; r < pages.length; r++) {
    const page = pages[r];
    const degree = offsets[r + 1] - offsets[r];
    const limit = Math.max(0, (bound ?? 0) - degreeClass(degree) + 1);
    const kept = countKept(targets, offsets[r], offsets[r + 1], fanClass, limit, gaps);
    const fans = degree - gaps.length;
    if (input.isCapped?.(page)) {
      limits[page - first] = 0;
      capped.pages++;
      capped.links += fans;
    } else if (fans > MANY_FANS && kept < fans) {
      limits[page - first] = limit;
      limited.push(page);
      limited.push(fans - kept);
      if (2 * kept >= fans) continue;
      samples.push(page);
      samples.push(degree);
      samples.push(fans);
      sampleFans(targets, offsets[r], fans, gaps, samples);
    }
  }
  return { limits, capped, limited: limited.view().slice(), spared: companions.spared(samples.view(), input) };
}

function pagesToJudge(from: number, to: number, { centerRows, bound, isCapped }: PopularityInput): Uint32Array {
  const pages = new Uint32List();
  for (let page = from; page < to; page++)
    if ((bound !== undefined && centerRows.degree(page) > MANY_FANS) || isCapped?.(page)) pages.push(page);
  return pages.view();
}

/** How many of `citers[from, to)` have a class below the limit. `gaps` gets the places of those that are no fans. */
function countKept(
  citers: Uint32Array,
  from: number,
  to: number,
  fanClass: Uint8Array,
  limit: number,
  gaps: Uint32List,
): number {
  gaps.length = 0;
  gaps.reserve(to - from);
  const places = gaps.array;
  let missing = 0;
  let kept = 0;
  for (let k = from | 0, end = to | 0; k < end; k++) {
    const own = fanClass[citers[k]];
    // Branch-free, so that many reads of `fanClass` are under way at once.
    places[missing] = k;
    missing = (missing + ((NO_FAN - 1 - own) >>> 31)) | 0;
    kept = (kept + ((own - limit) >>> 31)) | 0;
  }
  gaps.length = missing;
  return kept;
}

/** Adds SAMPLE of the `fans` among the citers from `start` on, evenly spaced in page order and so spread over sites. */
function sampleFans(citers: Uint32Array, start: number, fans: number, gaps: Uint32List, into: Uint32List): void {
  for (let sampled = 0, skipped = 0; sampled < SAMPLE; sampled++) {
    const place = start + Math.floor((sampled * fans) / SAMPLE);
    while (skipped < gaps.length && gaps.array[skipped] <= place + skipped) skipped++;
    into.push(citers[place + skipped]);
  }
}

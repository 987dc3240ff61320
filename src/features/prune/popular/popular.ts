// Limits the links to popular pages, and spares the centers of large communities.
//
// A page with more than MANY_FANS fans keeps the links that chance is unlikely to give (see chance.ts). If that would
// cost it more than half of them, an even sample of its fans is read, since a center's fans agree on other pages too.
// It keeps every link if it has COMPANIONS companions: pages that a good share of its fans also cite, far more often than
// their own in-degree explains. Where one community is most of the snapshot, nothing in it is unlikely; so a page also
// keeps its links if its fans cite little but pages that they agree on and that have about as many fans.
import { Uint32List } from '../../../core/arrays.js';
import { IdTable } from '../../../core/id-table.js';
import { poissonLogRatio } from '../../../core/log-likelihood-ratio.js';
import type { Partition, Rows } from '../../../core/rows.js';
import { degreeClass, NO_FAN, NO_LIMIT } from '../link-filter.js';
import { MANY_FANS } from './chance.js';

const SAMPLE = 32;
/** With the page itself, the centers of a (3,3) core. */
const COMPANIONS = 2;
/** The share of the fans that must cite a companion. */
const AGREEMENT = 1 / 8;
/** The share of the fans' links that shows them to have no other interest. */
const INTERNAL_SHARE = 3 / 4;
/** A page with more links than this lists a bit of everything, and would make sampling slow. */
const LONGEST_FAN = 1000;

export interface PopularityInput {
  readonly fanRows: Rows;
  readonly centerRows: Rows;
  readonly fanClass: Uint8Array;
  /** From `productBound`; absent if popular pages keep their links. */
  readonly bound: number | undefined;
  /** Whether a page is over the user's cap on in-links. */
  isCapped(page: number): boolean;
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

/** `centers` is a partition of `input.centerRows`. */
export function limitCenters({ first, offsets, targets }: Partition, input: PopularityInput): CenterLimits {
  const { fanClass, bound } = input;
  const limits = new Uint8Array(offsets.length - 1).fill(NO_LIMIT);
  const capped = { pages: 0, links: 0 };
  const [limited, spared] = [new Uint32List(), new Uint32List()];
  const companions = new Companions(input);
  for (let r = 0; r < limits.length; r++) {
    const isCapped = input.isCapped(first + r);
    const degree = offsets[r + 1] - offsets[r];
    if (!isCapped && (bound === undefined || degree <= MANY_FANS)) continue;
    const limit = Math.max(0, (bound ?? 0) - degreeClass(degree) + 1);
    let [fans, kept] = [0, 0];
    for (let k = offsets[r], end = offsets[r + 1]; k < end; k++) {
      const own = fanClass[targets[k]];
      fans += +(own !== NO_FAN);
      kept += +(own < limit);
    }
    if (isCapped) {
      limits[r] = 0;
      capped.pages++;
      capped.links += fans;
    } else if (fans > MANY_FANS && kept < fans) {
      limits[r] = limit;
      limited.push(first + r);
      limited.push(fans - kept);
      if (2 * kept < fans) companions.spare(first + r, targets.subarray(offsets[r], offsets[r + 1]), fans, spared);
    }
  }
  return { limits, capped, limited: limited.view().slice(), spared: spared.view().slice() };
}

class Companions {
  private readonly input: PopularityInput;
  /** The pages that the sample cites, and how often. */
  private readonly cited = new IdTable();
  private readonly counts = new Uint32Array(SAMPLE * LONGEST_FAN);

  constructor(input: PopularityInput) {
    this.input = input;
  }

  /** If the page is a center, adds it to `spared`, with the companions whose own fans are mostly its fans. */
  spare(page: number, citers: Uint32Array, allFans: number, spared: Uint32List): void {
    const { centerRows, isCapped } = this.input;
    const { links, fans } = this.countSample(citers, allFans);
    const needed = Math.max(3, Math.ceil(AGREEMENT * fans));
    // Every page of the graph could have been a companion by chance, so the threshold rises with their number.
    const threshold = Math.log(centerRows.count);
    const start = spared.length;
    spared.push(page);
    let [companions, peers, toPeers] = [0, 0, 0];
    for (let id = 0; id < this.cited.size; id++) {
      const other = this.cited.keys.array[id];
      const count = this.counts[id];
      this.counts[id] = 0;
      if (count < needed || isCapped(other)) continue;
      const degree = centerRows.degree(other);
      if (other !== page && poissonLogRatio(count, ((links - fans) * degree) / centerRows.links) > threshold) {
        companions++;
        if (2 * count * allFans >= fans * degree) spared.push(other);
      }
      if (2 * degree < citers.length) continue;
      peers++;
      toPeers += count;
    }
    if (companions < COMPANIONS && !(peers > COMPANIONS && toPeers > INTERNAL_SHARE * links)) spared.length = start;
  }

  /** Reads SAMPLE fans, evenly spaced in page order and so spread over sites. */
  private countSample(citers: Uint32Array, allFans: number): { links: number; fans: number } {
    const { fanRows, fanClass } = this.input;
    this.cited.clear();
    let [links, fans] = [0, 0];
    for (let k = 0, seen = 0, sampled = 0; sampled < SAMPLE; k++) {
      if (fanClass[citers[k]] === NO_FAN || seen++ < Math.floor((sampled * allFans) / SAMPLE)) continue;
      sampled++;
      if (fanRows.degree(citers[k]) > LONGEST_FAN) continue;
      const row = fanRows.row(citers[k]);
      for (let at = 0; at < row.length; at++) this.counts[this.cited.intern(row[at])]++;
      links += row.length;
      fans++;
    }
    return { links, fans };
  }
}

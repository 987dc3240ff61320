// Tells a universally popular page from the center of a large community. Both have many fans, but a center's
// fans agree on other pages too. A page with more than MANY_FANS fans is popular unless it has COMPANIONS
// companions: pages that a good share of its fans also cite, far more often than their own in-degree explains.
// Where one community is most of the snapshot, nothing in it is surprising; so a page is a center too if its fans
// cite little but pages that they agree on and that have about as many fans.
// It looks at an even sample of each page's fans, so time is linear in the links.
//
// Kumar et al. (1999) drop every page with more than 50 fans, which loses every community with more hubs than that.
import { Uint32List } from '../../core/arrays.js';
import { BitSet } from '../../core/bit-set.js';
import { type Adjacency, degree, rowCount } from '../../core/csr.js';
import { IdTable } from '../../core/id-table.js';
import { surprise } from '../../core/log-likelihood-ratio.js';
import type { Flagged } from './filter.js';

const MANY_FANS = 50;
const SAMPLE = 32;
/** With the page itself, the centers of a (3,3) core. */
const COMPANIONS = 2;
/** The share of the fans that must cite a companion. */
const AGREEMENT = 1 / 8;
/** The share of the fans' links that shows them to have no other interest. */
const DEVOTION = 3 / 4;
/** A page with more links than this lists a bit of everything, and would make sampling slow. */
const LONGEST_FAN = 1000;

/** The flagged `ignored` pages are no fans, and `degrees` are the in-degrees without them. */
export function findPopular(links: Adjacency, ignored: Uint8Array, degrees: Uint32Array): Flagged {
  const flags = new Uint8Array(degrees.length);
  const suspects = new Uint32List();
  let total = 0;
  for (let page = 0; page < degrees.length; page++) {
    total += degrees[page];
    if (degrees[page] <= MANY_FANS) continue;
    suspects.push(page);
    flags[page] = 1;
  }
  const samples = sampleFans(links, ignored, suspects.view(), BitSet.ofFlags(flags), degrees);
  const judge = new Judge(links, degrees, total);
  suspects.view().forEach((page, k) => {
    if (flags[page] === 0) return;
    for (const center of judge.centersWith(page, samples.subarray(k * SAMPLE, (k + 1) * SAMPLE))) flags[center] = 0;
  });
  return { flags, count: suspects.view().reduce((count, page) => count + flags[page], 0) };
}

/** SAMPLE fans of each suspect, evenly spaced in page order and so spread over sites. */
function sampleFans(
  links: Adjacency,
  ignored: Uint8Array,
  suspects: Uint32Array,
  isSuspect: BitSet,
  degrees: Uint32Array,
) {
  const { offsets, targets } = links;
  const slots = new IdTable();
  for (const page of suspects) slots.intern(page);
  const steps = Float64Array.from(suspects, (page) => SAMPLE / degrees[page]);
  const seen = new Uint32Array(suspects.length);
  const samples = new Uint32Array(suspects.length * SAMPLE);
  const met = new Uint32List();
  for (let fan = 0, pages = suspects.length > 0 ? rowCount(links) : 0; fan < pages; fan++) {
    if (ignored[fan] === 1) continue;
    met.reserve(degree(links, fan));
    const { array } = met;
    let count = 0;
    for (let k = offsets[fan], end = offsets[fan + 1]; k < end; k++) {
      array[count] = targets[k];
      count += isSuspect.bit(targets[k]);
    }
    for (let k = 0; k < count; k++) {
      const slot = slots.find(array[k]);
      samples[slot * SAMPLE + ((seen[slot]++ * steps[slot]) | 0)] = fan;
    }
  }
  return samples;
}

class Judge {
  private readonly links: Adjacency;
  private readonly degrees: Uint32Array;
  private readonly total: number;
  /** The sample's links, and how many lead to each page. The counts are all zero between calls. */
  private readonly cited = new Uint32Array(SAMPLE * LONGEST_FAN);
  private readonly citations: Uint8Array;

  constructor(links: Adjacency, degrees: Uint32Array, total: number) {
    this.links = links;
    this.degrees = degrees;
    this.total = total;
    this.citations = new Uint8Array(degrees.length);
  }

  /** Nothing if the page is popular. Else the page, and the companions whose own fans are mostly its fans. */
  centersWith(page: number, sample: Uint32Array): number[] {
    const { cited, citations, degrees } = this;
    const { links, fans } = this.gather(sample);
    const needed = Math.max(3, Math.ceil(AGREEMENT * fans));
    // Every page of the graph could have been a companion by chance, so the bar rises with their number.
    const bar = Math.log(degrees.length);
    for (let k = 0; k < links; k++) citations[cited[k]]++;
    const centers = [page];
    let [companions, peers, toPeers] = [0, 0, 0];
    for (let k = 0; k < links; k++) {
      const other = cited[k];
      const count = citations[other];
      citations[other] = 0;
      if (count < needed || degrees[other] === 0) continue;
      if (other !== page && surprise(count, ((links - fans) * degrees[other]) / this.total) > bar) {
        companions++;
        if (2 * count * degrees[page] >= fans * degrees[other]) centers.push(other);
      }
      if (2 * degrees[other] < degrees[page]) continue;
      peers++;
      toPeers += count;
    }
    return companions >= COMPANIONS || (peers > COMPANIONS && toPeers > DEVOTION * links) ? centers : [];
  }

  private gather(sample: Uint32Array): { links: number; fans: number } {
    const { cited } = this;
    const { offsets, targets } = this.links;
    let links = 0;
    let fans = 0;
    for (let at = 0; at < sample.length; at++) {
      const end = offsets[sample[at] + 1];
      if (end - offsets[sample[at]] > LONGEST_FAN) continue;
      for (let k = offsets[sample[at]]; k < end; k++) cited[links++] = targets[k];
      fans++;
    }
    return { links, fans };
  }
}

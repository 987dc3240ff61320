// Decides whether two communities are one, by minimum description length.
//
// Keeping them apart costs a label for each member, and saves what those labels tell of where each link leads. They
// are merged if the saving is the smaller. So the pieces that grew from different cores of one community come together,
// while a large community with clear parts stays as its parts.
import { orderBy } from '../../../core/counting-sort.js';
import { concat } from '../community.js';

/** A pair is tested if the links between the two are this share of the smaller one's own. */
const WORTH_TESTING = 1 / 20;

export interface Sizes {
  readonly hub: Uint32Array;
  readonly authority: Uint32Array;
  /** From its hubs to its authorities. */
  readonly links: Float64Array;
}

const xLogX = (x: number) => (x > 0 ? x * Math.log(x) : 0);
/** The nats that it takes to say which of two classes each of `a + b` things is in. */
export const labelCost = (a: number, b: number): number => xLogX(a + b) - xLogX(a) - xLogX(b);

/** `inward` links lead from the hubs of `other` to the authorities of `one`, and `outward` links the other way. */
export function areOne(sizes: Sizes, one: number, other: number, inward: number, outward: number): boolean {
  const { hub: hubs, authority: authorities, links } = sizes;
  // The mutual information of the classes of a link's two ends, summed over the links.
  const saving =
    labelCost(links[one] + inward, links[other] + outward) -
    labelCost(links[one], outward) -
    labelCost(links[other], inward);
  return saving < labelCost(hubs[one], hubs[other]) + labelCost(authorities[one], authorities[other]);
}

/** For each community, the larger one that is most worth testing against it, or -1. `rivals` are as in `Assigned`. */
export function choosePartners(rivals: readonly Uint32Array[], links: Float64Array, partners: Int32Array): void {
  const triples = concat(Uint32Array, rivals);
  const smaller = new Uint32Array(triples.length / 3);
  for (let k = 0; k < smaller.length; k++) {
    const [a, b] = [triples[3 * k], triples[3 * k + 1]];
    smaller[k] = (links[a] - links[b] || b - a) < 0 ? a : b;
  }
  const order = orderBy(smaller);
  const between = new Float64Array(links.length);
  const largerAt = (at: number) => triples[3 * order[at]] + triples[3 * order[at] + 1] - smaller[order[at]];
  partners.fill(-1);
  for (let start = 0, end = 0; start < order.length; start = end) {
    const community = smaller[order[start]];
    for (; end < order.length && smaller[order[end]] === community; end++)
      between[largerAt(end)] += triples[3 * order[end] + 2];
    let best = 0;
    for (let at = start; at < end; at++) {
      const other = largerAt(at);
      const affinity = between[other] / Math.sqrt(links[other]);
      if (affinity > best && between[other] >= WORTH_TESTING * links[community]) {
        best = affinity;
        partners[community] = other;
      }
      between[other] = 0;
    }
  }
}

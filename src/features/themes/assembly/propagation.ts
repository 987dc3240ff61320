// One round of label propagation for the pages that are no members: each takes the label that maximises
//   links(page, label) - penalty * degree(page) * volume(label),
// if that is above 0; among equals, the first that it meets. A page sees the new labels of the pages before it in the
// task's range, and the old labels of all others.
import { allocate, get, newList, set } from '../../../core/assembly/stack';
import * as batch from './batch';
import { CHOSEN_BYTES, Chosen, MOST_VOTERS, strideFor } from './batch';
import { lookUpClusters } from './host';
import * as votes from './votes';

/** The range's clusters, as `lookUpClusters` writes them. */
let clusters: usize = 0;
let rangePages: u32 = 0;
/** For each label that has votes, the address of a cluster that has it. */
let voted: usize = 0;

export function openPropagation(rangeClusters: usize, pages: u32): void {
  clusters = rangeClusters;
  rangePages = pages;
  votes.openVotes(2 * MOST_VOTERS);
  voted = newList(2 * MOST_VOTERS + 1);
}

/** The batch's words are memberships. */
export function propagateLabels(penalty: f64): void {
  batch.choose(true, true);
  findClusters(batch.neighbours, batch.neighbourCount);
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    if (one.start === one.end) continue;
    votes.resetVotes(u32(one.end - one.start) >> 2);
    if (batch.isCountedInFull(one)) vote(one.start, one.end, 1);
    else {
      vote(one.start, one.middle, strideFor(one.aDegree));
      vote(one.middle, one.end, strideFor(one.bDegree));
    }
    const own = clusters + 8 * (one.page - batch.rangeFrom);
    store<u64>(own, load<u64>(bestCluster(own, one.aDegree + one.bDegree, penalty)));
  }
}

/** Replaces each page by the address of its cluster. Only those outside the range are looked up. */
function findClusters(pages: usize, count: u32): void {
  const far = newList(count + 1);
  const found = allocate(8 * u64(count));
  const first = batch.rangeFrom;
  const near = clusters;
  const nearCount = rangePages;
  let farCount: u32 = 0;
  for (let at = pages, end = pages + 4 * count; at < end; at += 4) {
    const page = load<u32>(at);
    const isFar = page - first >= nearCount;
    set(far, farCount, page);
    store<u32>(at, u32(select<usize>(found + 8 * farCount, near + 8 * (page - first), isFar)));
    farCount += u32(isFar);
  }
  lookUpClusters(far, farCount, found);
}

function vote(start: usize, end: usize, weight: u32): void {
  const slots = votes.table;
  const shift = votes.shift;
  const used = votes.used;
  const firsts = voted;
  let count = votes.size;
  for (let at = start; at < end; at += 4) {
    const cluster = load<u32>(at);
    const label = load<u32>(cluster);
    const slot = inline.always(votes.slotOf(slots, shift, label));
    set(used, count, u32(slot));
    set(firsts, count, cluster);
    count += inline.always(votes.addToSlot(slot, label, weight));
  }
  votes.setVoteCount(count);
}

function bestCluster(own: usize, degree: u32, penalty: f64): usize {
  const cost = penalty * degree;
  const ownLabel = load<u32>(own);
  const used = votes.used;
  const firsts = voted;
  let best = own;
  // Positive numbers order as their bits do, which allows a choice with no branch.
  let bestGain: i64 = 0;
  for (let k: u32 = 0, count = votes.size; k < count; k++) {
    const cluster = get(firsts, k);
    const links = load<i32>(get(used, k), 4);
    const others = f64(load<f32>(cluster, 4)) - f64(select<i32>(degree, 0, load<u32>(cluster) === ownLabel));
    const gain = reinterpret<i64>(f64(links) - cost * others);
    const isBetter = min(gain, reinterpret<i64>(f64(links))) > bestGain;
    best = select<usize>(cluster, best, isBetter);
    bestGain = select<i64>(gain, bestGain, isBetter);
  }
  return best;
}

/** Packs the labels of the range's pages into a list, in place of their clusters. */
export function propagatedLabels(): usize {
  for (let k: u32 = 0; k < rangePages; k++) set(clusters, k, get(clusters, 2 * k));
  return clusters;
}

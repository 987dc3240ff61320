// The Leiden algorithm (Traag, Waltman and van Eck 2019) for modularity with a resolution. It maximises
//   sum over groups of  weight inside the group - penalty * volume(group)^2 / 2,  penalty = resolution / total volume.
// It departs from the paper in that refinement is greedy, not random, and nodes are visited in a fixed shuffled order,
// so the result depends on the graph alone. It stops when a round merges nothing.
import { compactLabels, countsByLabel, identity, relabel, setByLabel } from './labels.js';
import { quotient, type WeightedGraph } from './weighted-graph.js';

export interface Clustering {
  readonly labels: Uint32Array;
  readonly count: number;
}

/** Moving stops after so many visits a node. Real graphs settle in three or four; random ones creep on for long. */
const MOST_VISITS = 8;
/** The rows of so many nodes are brought into the cache together, ahead of their visits. */
const AHEAD = 64;

/** Takes the values that were read ahead, so that the compiler keeps the reads. */
const sink = new Float64Array(1);

function shuffled(count: number): Uint32Array {
  const order = identity(count);
  for (let k = count - 1, state = 1; k > 0; k--) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const other = (((state >>> 0) / 2 ** 32) * (k + 1)) | 0;
    const v = order[k];
    order[k] = order[other];
    order[other] = v;
  }
  return order;
}

/** Starts from `start`, whose labels are below the number of nodes, or from single nodes. */
export function leiden(graph: WeightedGraph, penalty: number, start?: Uint32Array): Clustering {
  const nodeOf = identity(graph.volume.length);
  let labels: Uint32Array = start ? start.slice() : identity(nodeOf.length);
  for (let coarse = graph; ; ) {
    const round = new Round(coarse, labels, penalty);
    round.moveNodes();
    const count = compactLabels(labels);
    const parts = count === labels.length ? labels : round.refine();
    const partCount = compactLabels(parts);
    if (partCount === labels.length) return { labels: relabel(nodeOf, labels), count };
    relabel(nodeOf, parts);
    coarse = quotient(coarse, parts, partCount);
    labels = setByLabel(new Uint32Array(partCount), parts, labels);
  }
}

class Round {
  private readonly graph: WeightedGraph;
  private readonly labels: Uint32Array;
  private readonly penalty: number;
  private readonly order: Uint32Array;
  /** For each group, side by side for the cache: its volume, and the weight of its edges with the visited node. */
  private readonly groups: Float64Array;
  /** The groups for which that weight is not 0. */
  private readonly around: Uint32Array;
  private readonly groupSize: Uint32Array;
  /** A stack of the groups with no nodes. */
  private readonly empty: Uint32Array;
  private empties = 0;
  /** A ring of the nodes that wait for a visit, with room for one more than there are. */
  private readonly queue: Uint32Array;
  private tail = 0;
  private readonly isWaiting: Uint8Array;

  constructor(graph: WeightedGraph, labels: Uint32Array, penalty: number) {
    const count = labels.length;
    this.graph = graph;
    this.labels = labels;
    this.penalty = penalty;
    this.order = shuffled(count);
    this.groups = new Float64Array(2 * count);
    this.around = new Uint32Array(count + 1);
    this.groupSize = countsByLabel(labels, count);
    this.empty = new Uint32Array(count);
    this.queue = new Uint32Array(count + 1);
    this.isWaiting = new Uint8Array(count);
  }

  /** Moves each node to the group that gains most, and looks again at the neighbours of a node that moved. */
  moveNodes(): void {
    const { queue, labels } = this;
    this.setVolumes(labels);
    this.listEmpty();
    queue.set(this.order);
    this.tail = labels.length;
    this.isWaiting.fill(1);
    for (let head = 0, left = MOST_VISITS * labels.length; head !== this.tail && left > 0; ) {
      const end = Math.min(head + Math.min(AHEAD, left), head < this.tail ? this.tail : queue.length);
      readAhead(this.graph, queue, head, end);
      this.moveAll(head, end);
      left -= end - head;
      head = end % queue.length;
    }
  }

  private setVolumes(labels: Uint32Array): void {
    const { groups } = this;
    const { volume } = this.graph;
    groups.fill(0);
    for (let v = 0; v < labels.length; v++) groups[2 * labels[v]] += volume[v];
  }

  private listEmpty(): void {
    const { groupSize, empty } = this;
    for (let g = groupSize.indexOf(0); g >= 0; g = groupSize.indexOf(0, g + 1)) empty[this.empties++] = g;
  }

  private moveAll(from: number, to: number): void {
    const { queue, labels, groups, groupSize, empty, isWaiting } = this;
    const { volume } = this.graph;
    for (let k = from; k < to; k++) {
      const v = queue[k];
      const own = labels[v];
      isWaiting[v] = 0;
      groups[2 * own] -= volume[v];
      let best = this.bestGroup(v, this.sumEdges(v));
      if (best < 0) best = groupSize[own] > 1 ? empty[--this.empties] : ~best;
      groups[2 * best] += volume[v];
      if (best === own) continue;
      labels[v] = best;
      groupSize[best]++;
      if (--groupSize[own] === 0) empty[this.empties++] = own;
      this.queueNeighbours(v);
    }
  }

  /** Returns the number of groups around the node. Branch-free: whether a group is new cannot be predicted. */
  private sumEdges(v: number): number {
    const { labels, groups, around } = this;
    const { offsets, targets, weights } = this.graph;
    let size = 0;
    for (let e = offsets[v], end = offsets[v + 1]; e < end; e++) {
      const group = labels[targets[e]];
      const sum = groups[2 * group + 1];
      around[size] = group;
      size += +(sum === 0);
      groups[2 * group + 1] = sum + weights[e];
    }
    return size;
  }

  /** Its bits are inverted if the node would gain more alone. Clears the sums. */
  private bestGroup(v: number, size: number): number {
    const { groups, around } = this;
    const volume = this.graph.volume[v];
    const cost = this.penalty * volume;
    let best = this.labels[v] | 0;
    // The margin keeps rounding errors from moving a node back and forth.
    let bestGain = groups[2 * best + 1] - cost * groups[2 * best] + 1e-7 * volume;
    for (let k = 0; k < size; k++) {
      const group = around[k] | 0;
      const gain = groups[2 * group + 1] - cost * groups[2 * group];
      groups[2 * group + 1] = 0;
      if (gain > bestGain) {
        best = group;
        bestGain = gain;
      }
    }
    return bestGain < 0 ? ~best : best;
  }

  private queueNeighbours(v: number): void {
    const { labels, queue, isWaiting } = this;
    const { offsets, targets } = this.graph;
    const own = labels[v];
    let { tail } = this;
    for (let e = offsets[v], end = offsets[v + 1]; e < end; e++) {
      const u = targets[e];
      const joins = (isWaiting[u] ^ 1) & +(labels[u] !== own);
      isWaiting[u] |= joins;
      queue[tail] = u;
      tail += joins;
      if (tail === queue.length) tail = 0;
    }
    this.tail = tail;
  }

  /** Splits each group into connected parts, by merging each node that is still alone into a part of its own group. */
  refine(): Uint32Array {
    const { order } = this;
    const parts = identity(order.length);
    this.setVolumes(parts);
    const isJoined = this.isWaiting.fill(0);
    for (let from = 0; from < order.length; from += AHEAD) {
      const to = Math.min(order.length, from + AHEAD);
      readAhead(this.graph, order, from, to);
      this.mergeAll(from, to, parts, isJoined);
    }
    return parts;
  }

  private mergeAll(from: number, to: number, parts: Uint32Array, isJoined: Uint8Array): void {
    const { order, groups } = this;
    for (let k = from; k < to; k++) {
      const v = order[k];
      if (isJoined[v]) continue;
      const best = this.bestPart(v, this.sumEdgesInside(v, parts));
      if (best === v) continue;
      parts[v] = best;
      groups[2 * best] += this.graph.volume[v];
      isJoined[best] = 1;
    }
  }

  private sumEdgesInside(v: number, parts: Uint32Array): number {
    const { labels, groups, around } = this;
    const { offsets, targets, weights } = this.graph;
    const own = labels[v];
    let size = 0;
    for (let e = offsets[v], end = offsets[v + 1]; e < end; e++) {
      if (labels[targets[e]] !== own) continue;
      const part = parts[targets[e]];
      const sum = groups[2 * part + 1];
      around[size] = part;
      size += +(sum === 0);
      groups[2 * part + 1] = sum + weights[e];
    }
    return size;
  }

  /** Clears the sums. */
  private bestPart(v: number, size: number): number {
    const { groups, around } = this;
    const cost = this.penalty * this.graph.volume[v];
    let best = v;
    let bestGain = 0;
    for (let k = 0; k < size; k++) {
      const part = around[k];
      const gain = groups[2 * part + 1] - cost * groups[2 * part];
      groups[2 * part + 1] = 0;
      if (gain > bestGain) {
        best = part;
        bestGain = gain;
      }
    }
    return best;
  }
}

/** A processor waits for many reads at once only in a loop that does little else. */
function readAhead({ offsets, targets, weights, volume }: WeightedGraph, nodes: Uint32Array, from: number, to: number) {
  let sum = 0;
  for (let k = from; k < to; k++) {
    const e = offsets[nodes[k]];
    if (e < targets.length) sum += targets[e] + weights[e] + volume[nodes[k]];
  }
  sink[0] = sum;
}

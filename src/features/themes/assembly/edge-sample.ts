// A bounded sample of weighted edges, by threshold sampling (Duffield, Lund and Thorup 2005): an edge of weight w is
// kept with probability min(1, w / threshold) and then weighs max(w, threshold), so sums of weights are unbiased and
// heavy edges exact. The threshold is 0 until the sample is full.
import { allocate, newList } from '../../../core/assembly/stack';

const THRESHOLD_STEP: f64 = 1.5;

class Edge {
  a: u32;
  b: u32;
  weight: f32;
  /** Weight divided by a uniform random number. */
  priority: f32;
}
const EDGE_BYTES: u32 = 16;

let edges: usize = 0;
let next: usize = 0;
let full: usize = 0;
let offered: u32 = 0;
let threshold: f64 = 0;

export function openSample(capacity: u32): void {
  edges = allocate(u64(EDGE_BYTES) * (capacity + 1));
  next = edges;
  full = edges + EDGE_BYTES * capacity;
  offered = 0;
  threshold = 0;
}

/** As in ../sweep.ts. */
function uniformOf(x: u32, y: u32): f64 {
  let z = (x * 0x9e3779b1) ^ ((y + 1) * 0x85ebca6b);
  z = (z ^ (z >> 16)) * 0x21f0aaad;
  z = (z ^ (z >> 15)) * 0x735a2d97;
  return f64(i64(z ^ (z >> 15)) + 1) * (1 / 4294967296.0);
}

export function addEdge(a: u32, b: u32, weight: f64): void {
  const priority = weight / uniformOf(offered++, b);
  while (next === full && priority > threshold) raiseThreshold();
  const edge = changetype<Edge>(next);
  edge.a = a;
  edge.b = b;
  edge.weight = f32(weight);
  edge.priority = f32(priority);
  next += EDGE_BYTES * u32(priority > threshold);
}

function raiseThreshold(): void {
  const least = max<f64>(1, THRESHOLD_STEP * threshold);
  let kept = edges;
  for (let at = edges, end = next; at < end; at += EDGE_BYTES) {
    const isKept = f64(changetype<Edge>(at).priority) > least;
    v128.store(kept, v128.load(at));
    kept += EDGE_BYTES * u32(isKept);
  }
  threshold = least;
  next = kept;
}

export function sampleSize(): u32 {
  return u32(next - edges) / EDGE_BYTES;
}

/** Returns a new list of the edges' weights. */
export function sampleWeights(): usize {
  const weights = newList(sampleSize());
  for (let at = edges, to = weights; at < next; at += EDGE_BYTES, to += 4)
    store<f32>(to, max(changetype<Edge>(at).weight, f32(threshold)));
  return weights;
}

/** Packs the edges' ends into a list, in place of the sample. */
export function sampleEnds(): usize {
  for (let at = edges, to = edges; at < next; at += EDGE_BYTES, to += 8) store<u64>(to, load<u64>(at));
  return edges;
}

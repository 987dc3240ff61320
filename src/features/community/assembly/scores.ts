// HITS by power iteration from equal hubs, on the links at hand. Sums run in the order of the links, so they give the
// same bits every time. Stops when a round moves the unit vector of authorities by no more than the tolerance.
import { allocate, get, release, set, sort, zeros } from '../../../core/assembly/stack';
import { authorityCount, columns, hubCount, offsets, weights } from './links';

function at(vector: usize, k: u32): f64 {
  return load<f64>(vector + 8 * k);
}

function normalise(vector: usize, length: u32): void {
  let squares: f64 = 0;
  for (let k: u32 = 0; k < length; k++) squares += at(vector, k) * at(vector, k);
  const factor = 1 / sqrt(squares);
  for (let k: u32 = 0; k < length; k++) store<f64>(vector + 8 * k, at(vector, k) * factor);
}

/** The weighted sum of a row's authorities. */
function gather(r: u32, authorities: usize): f64 {
  const list = columns;
  const factors = weights;
  const end = get(offsets, r + 1);
  let total: f64 = 0;
  if (factors === 0) for (let k = get(offsets, r); k < end; k++) total += at(authorities, get(list, k));
  else for (let k = get(offsets, r); k < end; k++) total += at(factors, k) * at(authorities, get(list, k));
  return total;
}

function add(vector: usize, k: u32, value: f64): void {
  store<f64>(vector + 8 * k, at(vector, k) + value);
}

/** Adds a hub's weighted score to its authorities. */
function scatter(r: u32, hub: f64, authorities: usize): void {
  const list = columns;
  const factors = weights;
  const end = get(offsets, r + 1);
  if (factors === 0) for (let k = get(offsets, r); k < end; k++) add(authorities, get(list, k), hub);
  else for (let k = get(offsets, r); k < end; k++) add(authorities, get(list, k), at(factors, k) * hub);
}

/** Returns the square of the distance that `vector` moves, and clears `next`. */
function moveTo(vector: usize, next: usize): f64 {
  let change: f64 = 0;
  for (let k: u32 = 0; k < authorityCount; k++) {
    const step = at(next, k) - at(vector, k);
    change += step * step;
    store<f64>(vector + 8 * k, at(next, k));
    store<f64>(next + 8 * k, 0);
  }
  return change;
}

/** Writes both sides' scores, each of unit length. Returns false if they have not settled after so many rounds. */
export function iterate(hubs: usize, authorities: usize, rounds: u32, tolerance: f64): bool {
  const next = zeros(8 * authorityCount);
  for (let round: u32 = 0; round < rounds; round++) {
    for (let r: u32 = 0; r < hubCount; r++) scatter(r, round === 0 ? 1 : gather(r, authorities), next);
    normalise(next, authorityCount);
    if (moveTo(authorities, next) > tolerance * tolerance || round === 0) continue;
    for (let r: u32 = 0; r < hubCount; r++) store<f64>(hubs + 8 * r, gather(r, authorities));
    normalise(hubs, hubCount);
    return true;
  }
  return false;
}

/** Writes the pages by falling score, and beside them the scores as 32-bit floats. Among equal ones, pages keep their order. */
export function listByScore(pages: usize, scores: usize, count: u32, intoPages: usize, intoScores: usize): void {
  const keys = allocate(8 * u64(count));
  for (let k: u32 = 0; k < count; k++) {
    set(keys, 2 * k, k);
    // The bits of floats that are not negative are in the order of their values.
    set(keys, 2 * k + 1, ~reinterpret<u32>(f32(at(scores, k))));
  }
  sort<u64>(keys, count);
  for (let k: u32 = 0; k < count; k++) {
    set(intoPages, k, get(pages, get(keys, 2 * k)));
    set(intoScores, k, ~get(keys, 2 * k + 1));
  }
  release(keys);
}

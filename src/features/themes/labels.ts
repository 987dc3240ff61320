// Arrays that give each item a label, such as its group. Where a function allows NONE, that stands for no label.
import { NONE } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';

export function identity(count: number): Uint32Array {
  const labels = new Uint32Array(count);
  for (let v = 0; v < count; v++) labels[v] = v;
  return labels;
}

/** In place, leaving NONE. */
export function relabel(labels: Uint32Array, renamed: Uint32Array): Uint32Array {
  for (let k = 0; k < labels.length; k++) if (labels[k] !== NONE) labels[k] = renamed[labels[k]];
  return labels;
}

/** Renumbers labels from 0 in order of first use, leaving NONE, and returns how many there are. */
export function compactLabels(labels: Uint32Array, bound = labels.length): number {
  // One more than the new number, so that the memory of unused labels is never touched.
  const numbers = new Uint32Array(bound);
  let count = 0;
  for (let v = 0; v < labels.length; v++) {
    const label = labels[v];
    if (label === NONE) continue;
    if (numbers[label] === 0) numbers[label] = ++count;
    labels[v] = numbers[label] - 1;
  }
  return count;
}

export function countOf(labels: Uint32Array, label: number): number {
  let count = 0;
  for (let k = 0; k < labels.length; k++) count += +(labels[k] === label);
  return count;
}

export const countsByLabel = (labels: Uint32Array, count: number): Uint32Array =>
  addCounts(new Uint32Array(count), labels);

export function addCounts(counts: Uint32Array, labels: Uint32Array): Uint32Array {
  for (let k = 0; k < labels.length; k++) if (labels[k] !== NONE) counts[labels[k]]++;
  return counts;
}

/** The sum of `values` for each label. */
export function sumsByLabel(values: Float64Array, labels: Uint32Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let v = 0; v < labels.length; v++) if (labels[v] !== NONE) sums[labels[v]] += values[v];
  return sums;
}

/** Entry `labels[v]` becomes `values[v]`, for a value that is the same for all the items of a label. */
export function setByLabel(into: Uint32Array, labels: Uint32Array, values: Uint32Array): Uint32Array {
  for (let v = 0; v < labels.length; v++) into[labels[v]] = values[v];
  return into;
}

/** A row for each label, with its nodes in ascending order. */
export function nodesByLabel(labels: Uint32Array, count: number): Adjacency {
  const offsets = offsetsOf(countsByLabel(labels, count));
  return { offsets, targets: distribute(labels, offsets.slice(), new Uint32Array(offsets[count])) };
}

export function offsetsOf(counts: Uint32Array): Uint32Array {
  const offsets = new Uint32Array(counts.length + 1);
  for (let g = 0; g < counts.length; g++) offsets[g + 1] = offsets[g] + counts[g];
  return offsets;
}

/** Writes each item at `next[its label]`, which it advances. */
export function distribute(labels: Uint32Array, next: Uint32Array, into: Uint32Array): Uint32Array {
  for (let v = 0; v < labels.length; v++) if (labels[v] !== NONE) into[next[labels[v]]++] = v;
  return into;
}

/** A stable sort of items by their labels, in a row for each. Items labelled NONE are left out. */
export function sortByLabel(items: Uint32Array, labels: Uint32Array, count: number): Adjacency {
  const { offsets, targets } = nodesByLabel(relabel(items.slice(), labels), count);
  return { offsets, targets: relabel(targets, items) };
}

/** Sorts in place by `keys[item]`, and then by the item. Node sorts 64-bit integers with no calls to compare them. */
export function sortByKey(items: Uint32Array, keys: Uint32Array): Uint32Array {
  const pairs = new Uint32Array(2 * items.length);
  for (let k = 0; k < items.length; k++) {
    pairs[2 * k] = items[k];
    pairs[2 * k + 1] = keys[items[k]];
  }
  new BigUint64Array(pairs.buffer).sort();
  for (let k = 0; k < items.length; k++) items[k] = pairs[2 * k];
  return items;
}

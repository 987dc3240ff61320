// The links that a part leaves to the next round, as a list of `center, how many fans, fan, fan, ...` in ascending order.
import { countsToStarts } from '../../../core/csr.js';
import type { Partition } from '../../../core/rows.js';

/** For each of the ascending `cuts`, where the list's centers from that page on start. */
export function leftoverCutsOf(list: Uint32Array, cuts: readonly number[]): number[] {
  let at = 0;
  return cuts.map((cut) => {
    while (at < list.length && list[at] < cut) at += 2 + list[at + 1];
    return at;
  });
}

/** The rows of the centers `[first, end)`, from lists that have only those, and no center in common. */
export function joinLeftover(lists: Uint32Array[], first: number, end: number): Partition {
  const offsets = new Uint32Array(end - first + 2);
  for (const list of lists) setLengths(list, first, offsets);
  countsToStarts(offsets);
  const starts = offsets.subarray(1);
  const targets = new Uint32Array(starts[end - first]);
  for (const list of lists) copyRows(list, first, starts, targets);
  return { first, offsets: starts, targets };
}

function setLengths(list: Uint32Array, first: number, offsets: Uint32Array): void {
  for (let at = 0; at < list.length; at += 2 + list[at + 1]) offsets[list[at] - first + 1] = list[at + 1];
}

function copyRows(list: Uint32Array, first: number, starts: Uint32Array, targets: Uint32Array): void {
  for (let at = 0; at < list.length; ) {
    let to = starts[list[at] - first];
    const end = at + 2 + list[at + 1];
    for (at += 2; at < end; at++) targets[to++] = list[at];
  }
}

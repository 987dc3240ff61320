import { expect, it } from 'vitest';
import { row, transpose } from '../../../../src/core/csr.js';
import { KeptLinks } from '../../../../src/features/trawl/disjoint/kept/kept-links.js';
import { adjacencyOf, randomLinks, randomNumbers, range } from '../graphs.js';

it('keeps a link if its fan’s class is below its center’s limit, in the rows of either end', () => {
  const random = randomNumbers(1);
  const bytes = () => Uint8Array.from(range(80), () => [0, 1, 2, 127, 128, 254, 255][Math.floor(7 * random())]);
  const filter = { fanClass: bytes(), centerLimit: bytes() };
  const out = adjacencyOf(randomLinks(60, 80, 0.3, 2));
  const kept = new KeptLinks();
  for (const areFans of [true, false, true]) {
    const all = areFans ? out : transpose(out);
    const isKept = (own, far) => filter.fanClass[areFans ? own : far] < filter.centerLimit[areFans ? far : own];
    for (const [first, end] of [
      [0, 0],
      [0, 33],
      [33, 80],
    ]) {
      const offsets = all.offsets.slice(first, end + 1).map((offset) => offset - all.offsets[first]);
      const rows = kept.of({ first, offsets, targets: all.targets.subarray(all.offsets[first]) }, filter, areFans);
      expect(range(end - first).map((r) => [...row(rows, r)])).toEqual(
        range(end - first, first).map((page) => [...row(all, page)].filter((far) => isKept(page, far))),
      );
    }
  }
});

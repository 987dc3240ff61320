import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LinkSorter } from '../../../../src/features/load/pairs/link-sorter.js';
import { PairList, PairWriter } from '../../../../src/features/load/pairs/pair-list.js';
import { SectionFile } from '../../../../src/store/section-file.js';
import { writeSections } from '../../../../src/store/section-writer.js';
import { folderWith } from '../../../support/runs.js';

function stored(words) {
  const path = join(folderWith(), 'pairs');
  const pairs = new PairWriter();
  pairs.addAll(words);
  writeSections(path, (writer) => pairs.write(writer));
  return new PairList(new SectionFile(path));
}

function gathered(each) {
  const chunks = [];
  each((pairs) => chunks.push(Buffer.from(pairs.slice().buffer)));
  return Buffer.concat(chunks);
}

test('pairs of any size read back in order', () => {
  const words = Uint32Array.from({ length: 400_002 }, (_, k) => Math.imul(k, 2654435761) >>> (1 + (k % 31)));
  expect(gathered((visit) => stored(words).each(visit)).equals(Buffer.from(words.buffer))).toBe(true);
  expect(gathered((visit) => stored(new Uint32Array()).each(visit)).length).toBe(0);
});

test('a range of sources is found in a sorted list, also where a row spans chunks', () => {
  const words = Uint32Array.from({ length: 60_000 }, (_, k) => (k % 2 ? k : 2 * Math.floor(k / 9000)));
  const list = stored(words);
  for (let low = 0; low < 15; low++) {
    const wanted = words.filter((_, k) => words[k & ~1] >= low && words[k & ~1] < low + 3);
    expect(gathered((visit) => list.eachFrom(low, low + 3, visit)).equals(Buffer.from(wanted.buffer))).toBe(true);
  }
});

test('sorted links have no repeats, and keep a mark only if every repeat has it', () => {
  const sorter = new LinkSorter();
  const source = fc.constantFrom(0, 1, 5, 2048, 5_000_000, 2 ** 30 - 1);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(source, fc.nat(150)), { maxLength: 600, size: 'max' }),
      fc.boolean(),
      (links, isGrouped) => {
        if (isGrouped) links.sort((a, b) => a[0] - b[0]);
        sorter.clear();
        for (let k = 0; k < links.length; k += 7) sorter.add(Uint32Array.from(links.slice(k, k + 7).flat()));
        const { sources, offsets, targets } = sorter.sort();
        const found = [...sources].flatMap((from, row) =>
          [...targets.subarray(offsets[row], offsets[row + 1])].map((to) => [from, to]),
        );
        const sorted = links.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
        const isRepeat = ([from, to], k) => k > 0 && from === sorted[k - 1][0] && to >> 1 === sorted[k - 1][1] >> 1;
        expect(found).toEqual(sorted.filter((link, k) => !isRepeat(link, k)));
      },
    ),
    { numRuns: 40 },
  );
});

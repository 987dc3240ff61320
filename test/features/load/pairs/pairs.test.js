import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NONE } from '../../../../src/core/arrays.js';
import { BitSet } from '../../../../src/core/bit-set.js';
import { LinkKernel } from '../../../../src/features/load/pairs/link-kernel.js';
import { LinkSorter } from '../../../../src/features/load/pairs/link-sorter.js';
import { PairList, PairWriter } from '../../../../src/features/load/pairs/pair-list.js';
import { NUMBER } from '../../../../src/features/load/shard.js';
import { SectionFile } from '../../../../src/store/section-file.js';
import { writeSections } from '../../../../src/store/section-writer.js';
import { folderWith } from '../../../support/runs.js';

function stored(words) {
  const path = join(folderWith(), 'pairs');
  const pairs = new PairWriter();
  pairs.addAll(words);
  writeSections(path, (writer) => pairs.write(writer));
  return new SectionFile(path);
}

/** As `source, target, ...`. */
function wordsOf(list) {
  const kernel = new LinkKernel();
  const words = [];
  list.each(kernel, (groups, links) => {
    expect(kernel.ends[groups - 1]).toBe(links);
    for (let group = 0, k = 0; group < groups; group++)
      for (; k < kernel.ends[group]; k++) words.push(kernel.sources[group], kernel.targets[k]);
  });
  return words;
}

/** A link is its source, and its doubled target plus its mark. */
function add(sorter, links, batch) {
  const { kernel } = sorter;
  sorter.reserve(links.length, links.length);
  for (let start = 0; start < links.length; start += batch) {
    const own = links.slice(start, start + batch);
    own.forEach(([from, to], k) => {
      [kernel.sources[k], kernel.ends[k], kernel.targets[k], kernel.marks[k]] = [from, k + 1, to >> 1, to & 1];
    });
    kernel.wasm.addBatch(own.length, true);
  }
}

function sortedNaively(links) {
  const sorted = links.filter(([from, to]) => from !== NONE && to >= 0).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.filter(([from, to], k) => k === 0 || from !== sorted[k - 1][0] || to >> 1 !== sorted[k - 1][1] >> 1);
}

test('pairs of any size read back in order', () => {
  const words = Uint32Array.from({ length: 400_002 }, (_, k) => Math.imul(k, 2654435761) >>> (1 + (k % 31)));
  expect(wordsOf(new PairList(stored(words))).join()).toBe(words.join());
  expect(wordsOf(new PairList(stored(new Uint32Array()))).length).toBe(0);
});

test('a range of sources is found in a sorted list, also where a row spans chunks', () => {
  const words = Uint32Array.from({ length: 60_000 }, (_, k) => (k % 2 ? 2 * k : 2 * Math.floor(k / 9000)));
  const file = stored(words);
  const sorter = new LinkSorter();
  for (let low = 0; low < 15; low++) {
    const list = new PairList(file, low, low + 3);
    sorter.reserve(list.links, 3);
    list.each(sorter.kernel, (groups) => sorter.kernel.wasm.addRange(groups, low, low + 3));
    const wanted = words.filter((_, k) => words[k & ~1] >= low && words[k & ~1] < low + 3);
    expect(sorter.withSorted(linksOf).join()).toBe(wanted.join());
  }
});

test('written numbers are marked, listed and ranked, and names are passed over', () => {
  const numbers = [0, 31, 32, 63, 64, 700, 5, 700, 99_999];
  const members = [...new Set(numbers)].sort((a, b) => a - b);
  const kernel = new LinkKernel();
  const ends = Uint32Array.from([...numbers.map((number) => NUMBER + number), 77]);
  const [list, words, listed] = [kernel.push(ends), kernel.zeros(4 * 3125), kernel.allocate(4 * ends.length)];
  kernel.wasm.markNumbers(list, ends.length, words);
  expect([...kernel.view(Uint32Array, listed, kernel.wasm.listMembers(words, 3125, 0, listed))]).toEqual(members);
  const set = new BitSet(100_000);
  for (const number of numbers) set.add(number);
  set.count();
  kernel.wasm.rankNumbers(list, numbers.length, words, kernel.push(set.before));
  expect([...kernel.view(Uint32Array, list, numbers.length)]).toEqual(numbers.map((number) => members.indexOf(number)));
});

const linksOf = ({ sources, offsets, targets }) =>
  [...sources].flatMap((from, row) => [...targets.subarray(offsets[row], offsets[row + 1])].map((to) => [from, to]));

test('sorted links have no repeats and no missing end, and keep a mark only if every repeat has it', () => {
  const sorter = new LinkSorter();
  const source = fc.constantFrom(0, 1, 5, 2048, 5_000_000, 2 ** 30 - 1, NONE);
  const target = fc.oneof(fc.nat(150), fc.constantFrom(-1, 0, 1, 2 ** 31 - 1));
  fc.assert(
    fc.property(fc.array(fc.tuple(source, target), { maxLength: 1500, size: 'max' }), fc.nat(2), (links, order) => {
      if (order > 0) links.sort((a, b) => a[0] - b[0] || (order - 1) * (a[1] - b[1]));
      add(sorter, links, 7);
      expect(sorter.withSorted(linksOf)).toEqual(sortedNaively(links));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('sorted links are counted, written and made a partition, with rows of any length', () => {
  const first = 100;
  const lengths = [1, 0, 3, 4, 5, 96, 97, 0, 0, 20_000, 2, 0];
  const links = lengths.flatMap((length, r) =>
    Array.from({ length }, (_, k) => [first + r, 2 * first + (((k + r) * 7919) % (3 * length))]),
  );
  const wanted = sortedNaively(links);
  const others = wanted.filter(([from, to]) => from !== to >> 1);
  const path = join(folderWith(), 'spill');
  const sorter = new LinkSorter();
  add(sorter, links.toReversed(), 4096);
  sorter.withSorted(() => {
    const counts = new Float64Array(32);
    sorter.countBySource({ shift: 2, counts });
    expect(counts).toEqual(counts.map((_, band) => others.filter(([from]) => from >> 2 === band).length));
    writeSections(path, (writer) => sorter.write(writer));
    const { offsets, targets, marks, markedLinks } = sorter.partition(first, first + lengths.length);
    const doubled = targets.map((to, k) => 2 * to + marks[k]);
    expect(linksOf({ sources: lengths.map((_, r) => first + r), offsets, targets: doubled }).join()).toBe(
      others.join(),
    );
    expect(markedLinks).toBe(others.filter(([, to]) => to & 1).length);
  });
  expect(others.length).toBeLessThan(wanted.length);
  expect(wordsOf(new PairList(new SectionFile(path))).join()).toBe(wanted.join());
});

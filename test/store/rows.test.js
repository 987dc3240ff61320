import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { transpose } from '../../src/core/csr.js';
import { setMemoryBudget } from '../../src/core/memory-budget.js';
import { selectRows } from '../../src/core/rows.js';
import { writeAdjacency } from '../../src/store/adjacency.js';
import { finishRows, openRows, writeAllRows, writePartition } from '../../src/store/rows/index.js';
import { partitionRanges, splitRange } from '../../src/store/rows/ranges.js';
import { Transposer } from '../../src/store/rows/transpose.js';
import { StoredRun } from '../../src/store/run.js';
import { writeSections } from '../../src/store/section-writer.js';
import { folderWith } from '../support/runs.js';

afterEach(() => {
  vi.unstubAllEnvs();
  setMemoryBudget({ bytes: Number.POSITIVE_INFINITY, threads: 1 });
});

const open = (location) => openRows(new StoredRun('.', []), location);
const listsOf = ({ offsets, targets }) =>
  Array.from({ length: offsets.length - 1 }, (_, r) => [...targets.subarray(offsets[r], offsets[r + 1])]);
const byPartition = (rows) => rows.cuts.slice(1).flatMap((_, k) => listsOf(rows.partition(k)));

function csrOf(lists) {
  const offsets = new Uint32Array(lists.length + 1);
  lists.forEach((list, r) => {
    offsets[r + 1] = offsets[r] + list.length;
  });
  return { offsets, targets: Uint32Array.from(lists.flat()) };
}

const listsUpTo = (max) =>
  fc.array(
    fc
      .uniqueArray(fc.oneof(fc.nat(Math.min(max, 300)), fc.nat(max)), { maxLength: 150, size: 'max' })
      .map((list) => list.sort((a, b) => a - b)),
    { maxLength: 25 },
  );

test('rows read back the same by row, by partition and whole, in both formats', () => {
  const folder = folderWith();
  fc.assert(
    fc.property(listsUpTo(2 ** 31 - 1), fc.constantFrom(40, 600, 1e6), (lists, size) => {
      vi.stubEnv('WEBTRAWL_PARTITION_SIZE', String(size));
      const csr = csrOf(lists);
      const marks = Uint8Array.from(csr.targets, (target) => Number(target % 7 === 0));
      writeAllRows(join(folder, 'a'), csr, marks);
      writeSections(join(folder, 'plain'), (writer) => writeAdjacency(writer, 'a', csr));
      const compressed = open(join(folder, 'a'));
      for (const rows of [compressed, open({ path: join(folder, 'plain'), name: 'a' })]) {
        expect([rows.count, rows.links]).toEqual([lists.length, csr.targets.length]);
        expect(lists.map((_, r) => rows.row(r)).map((row) => [...row])).toEqual(lists);
        expect(lists.map((_, r) => [rows.start(r), rows.degree(r)])).toEqual(
          lists.map((list, r) => [csr.offsets[r], list.length]),
        );
        expect(byPartition(rows)).toEqual(lists);
        expect(rows.share()).toBe(true);
        expect(lists.map((_, r) => [...rows.row(r)])).toEqual(lists);
        expect(byPartition(rows)).toEqual(lists);
        expect(listsOf(rows.whole())).toEqual(lists);
      }
      expect(compressed.hasMarks).toBe(marks.includes(1));
      if (compressed.hasMarks) expect(lists.flatMap((_, r) => [...compressed.markedRow(r)])).toEqual([...marks]);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('any selection of rows reads back, in both formats', () => {
  const folder = folderWith();
  const lengths = fc.array(fc.oneof(fc.nat(9), fc.nat(200)), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(lengths, fc.constantFrom(600, 1e6), fc.integer({ min: 1, max: 40 }), (lengths, size, step) => {
      vi.stubEnv('WEBTRAWL_PARTITION_SIZE', String(size));
      const lists = lengths.map((length, r) => Array.from({ length }, (_, k) => r + k ** 3));
      writeAllRows(join(folder, 'a'), csrOf(lists));
      writeSections(join(folder, 'plain'), (writer) => writeAdjacency(writer, 'a', csrOf(lists)));
      const wanted = Uint32Array.from(lists.keys()).filter((r) => (r * r + lengths[r]) % step === 0);
      for (const rows of [open(join(folder, 'a')), open({ path: join(folder, 'plain'), name: 'a' })]) {
        const inPartition = (k) => wanted.filter((r) => r >= rows.cuts[k] && r < rows.cuts[k + 1]);
        const found = rows.cuts.slice(1).flatMap((_, k) => listsOf(selectRows(rows, k, inPartition(k))));
        expect(found).toEqual([...wanted].map((r) => lists[r]));
      }
    }),
    { seed: 3, numRuns: 25 },
  );
});

test('the transpose is the same for any partitions and ranges', () => {
  const folder = folderWith();
  const columns = 200_000;
  fc.assert(
    fc.property(listsUpTo(columns - 1), fc.constantFrom(30_000, 1e6), fc.nat(500), (lists, size, most) => {
      vi.stubEnv('WEBTRAWL_PARTITION_SIZE', String(size));
      writeAllRows(join(folder, 'a'), csrOf(lists));
      const rows = open(join(folder, 'a'));
      const wanted = transpose(csrOf(lists), columns);
      const degree = (r) => wanted.offsets[r + 1] - wanted.offsets[r];
      const ranges = partitionRanges(rows.bands(columns), columns, degree).flatMap((range) => splitRange(range, most));
      for (const range of ranges) new Transposer().write(rows, range, join(folder, 'b'));
      finishRows(join(folder, 'b'), ranges.at(-1).first + ranges.at(-1).cuts.length - 1, join(folder, 'c'));
      const found = open(join(folder, 'c')).whole();
      expect(found.offsets.join()).toBe(wanted.offsets.join());
      expect(found.targets.join()).toBe(wanted.targets.join());
    }),
    { seed: 2, numRuns: 8 },
  );
});

test('rows from far apart are transposed, in both formats, with long rows and columns among them', () => {
  const folder = folderWith();
  const count = 300_000;
  const lists = Array.from({ length: count }, (_, r) => (r < 70_000 || r > 200_000 ? [5, 6 + ((r * 7919) % 9e4)] : []));
  lists[65_536] = Array.from({ length: 65_534 }, (_, k) => 4 * k);
  const csr = csrOf(lists);
  const wanted = transpose(csr, count);
  const degree = (r) => wanted.offsets[r + 1] - wanted.offsets[r];
  writeAllRows(join(folder, 'a'), csr);
  writeSections(join(folder, 'plain'), (writer) => writeAdjacency(writer, 'a', csr));
  const transposer = new Transposer();
  for (const rows of [open(join(folder, 'a')), open({ path: join(folder, 'plain'), name: 'a' })]) {
    const ranges = partitionRanges(rows.bands(count), count, degree).flatMap((range) => splitRange(range, 1));
    for (const range of ranges) transposer.write(rows, range, join(folder, 'b'));
    finishRows(join(folder, 'b'), ranges.length);
    const found = open(join(folder, 'b'));
    expect([rows.degree(65_536), found.degree(5)]).toEqual([65_534, degree(5)]);
    expect(found.whole().offsets.join()).toBe(wanted.offsets.join());
    expect(found.whole().targets.join()).toBe(wanted.targets.join());
  }
});

test('rows that do not fit the budget are read through a cache smaller than they are', () => {
  const stem = join(folderWith(), 'a');
  const lengthOf = (r) => (r === 77 ? 70_000 : r % 200);
  const lists = Array.from({ length: 8000 }, (_, r) => Array.from({ length: lengthOf(r) }, (_, k) => r + 300 * k));
  writeAllRows(stem, csrOf(lists));
  setMemoryBudget({ bytes: 1, threads: 1 });
  const rows = open(stem);
  expect(rows.share()).toBe(false);
  const order = Array.from({ length: 24_000 }, (_, k) => (k * 7919) % lists.length);
  const read = order.map((r) => rows.row(r));
  const isRight = (r, k) =>
    rows.degree(r) === lengthOf(r) && read[k].length === lengthOf(r) && read[k].every((t, at) => t === r + 300 * at);
  expect(order.filter((r, k) => !isRight(r, k))).toEqual([]);
});

test('positions past 2^32 links are exact', () => {
  const stem = join(folderWith(), 'a');
  // Only the index and the last partition are read, so the first need only state its size.
  writeSections(`${stem}-0.rows`, { size: Float64Array.of(0, 700_000_000, 13e9, 30e6) });
  const lists = [[5, 699_999_999], [], [0, 1, 700_000_001]];
  writePartition(stem, 1, { first: 700_000_000, ...csrOf(lists) }, Uint8Array.of(0, 1, 0, 0, 1));
  expect(finishRows(stem, 2)).toBe(13e9 + 5);
  const rows = open(stem);
  expect(rows.share()).toBe(false);
  expect(rows.start(700_000_002)).toBe(13e9 + 2);
  expect([...rows.row(700_000_002)]).toEqual(lists[2]);
  expect([...rows.markedRow(700_000_002)]).toEqual([0, 0, 1]);
  expect(listsOf(rows.partition(1))).toEqual(lists);
  expect(() => rows.whole()).toThrow(/13000000005 links are more than/);
});

test('any damaged byte of a block is noticed, by a row and by a pass', () => {
  const stem = join(folderWith(), 'a');
  writeAllRows(
    stem,
    csrOf([
      [1, 2, 900],
      [0, 70_000],
    ]),
  );
  const intact = readFileSync(`${stem}-0.rows`);
  const { length } = new StoredRun('.', []).open(`${stem}-0.rows`).section('data');
  const dataStart = 8 + 32;
  for (let at = dataStart; at < dataStart + length; at++) {
    writeFileSync(
      `${stem}-0.rows`,
      intact.map((byte, k) => (k === at ? byte ^ 0x10 : byte)),
    );
    expect(() => open(stem).row(1)).toThrow(/a-0.rows is damaged: the block at byte 40/);
    expect(() => open(stem).select(0, Uint32Array.of(1))).toThrow(/a-0.rows is damaged: the block at byte 40/);
    expect(() => open(stem).partition(0)).toThrow(/a-0.rows is damaged/);
  }
});

// Writes compressed rows: each partition by itself, in any order and on any thread, and then the index.
import { rmSync } from 'node:fs';
import { copyInto, Uint32List } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import type { Partition } from '../../core/rows.js';
import { shareFile } from '../../formats/write/atomic-files.js';
import { SectionFile } from '../section-file.js';
import { type SectionWriter, writeSections } from '../section-writer.js';
import { after, BLOCK_WORDS, partitionCodec } from './codec.js';
import { bandShift, indexPath, LONG_ROW, partitionPath, partitionSize } from './layout.js';

/** Reading 1 KB from the system's file cache costs no more than reading less, and the block table is 1% of the data. */
const ROW_BLOCK_BYTES = 1024;

/**
 * Writes partition `k` of the rows at `stem`, by atomic rename. Rows must be sorted and have no repeats. `targets`
 * may be longer than the rows need. `marks` has a byte beside each target, not 0 for a marked link.
 */
export function writePartition(stem: string, k: number, partition: Partition, marks?: Uint8Array): void {
  const { first, offsets } = partition;
  const rows = offsets.length - 1;
  const targets = partition.targets.subarray(0, offsets[rows]);
  const codec = partitionCodec();
  const targetsAt = after(codec.heap, 4 * offsets.length);
  const tableAt = after(targetsAt, 4 * targets.length);
  const dataAt = after(tableAt, 4 * BLOCK_WORDS * offsets.length);
  // At worst a link takes 4.25 bytes, and a row has a long length, a control byte and a block's checksum.
  codec.reserve(after(dataAt, 4.25 * targets.length + 10 * rows));
  copyInto(codec.words, offsets, codec.heap / 4);
  copyInto(codec.words, targets, targetsAt / 4);
  const blocks = codec.wasm.encode(first, rows, codec.heap, targetsAt, ROW_BLOCK_BYTES, dataAt, tableAt);
  const table = codec.wordsAt(tableAt, BLOCK_WORDS * (blocks + 1));
  writeSections(partitionPath(stem, k), (writer) => {
    writer.add('size', Float64Array.of(first, rows, targets.length, blocks));
    writer.add('data', codec.bytes.subarray(dataAt, dataAt + table[BLOCK_WORDS * blocks + 1]));
    writer.add('blocks', table);
    writeDegrees(writer, first, offsets);
    writer.add('bands', countBands({ offsets, targets }));
    if (marks) writeMarks(writer, marks.subarray(0, targets.length));
  });
}

function writeDegrees(writer: SectionWriter, first: number, offsets: Uint32Array): void {
  const degrees = storedDegrees(offsets);
  const long = new Uint32List(2);
  for (let r = degrees.indexOf(LONG_ROW); r >= 0; r = degrees.indexOf(LONG_ROW, r + 1)) {
    long.push(first + r);
    long.push(offsets[r + 1] - offsets[r]);
  }
  writer.add('degrees', degrees);
  writer.add('long', long.view());
}

function storedDegrees(offsets: Uint32Array): Uint16Array {
  const degrees = new Uint16Array(offsets.length - 1);
  for (let r = 0; r < degrees.length; r++) degrees[r] = Math.min(LONG_ROW, (offsets[r + 1] - offsets[r] + 1) | 0);
  return degrees;
}

function largestTarget({ offsets, targets }: Adjacency): number {
  let largest = 0;
  for (let r = 1; r < offsets.length; r++) if (offsets[r] > 0) largest = Math.max(largest, targets[offsets[r] - 1] | 0);
  return largest;
}

/** The content of the section `bands`. */
export function countBands(rows: Adjacency): Uint32Array {
  const { offsets, targets } = rows;
  const largest = largestTarget(rows);
  const shift = bandShift(largest) | 0;
  const bands = new Uint32Array(2 + (largest >>> shift));
  bands[0] = shift;
  for (let r = 1, k = 0; r < offsets.length; r++) {
    const end = offsets[r] | 0;
    // In a crawl most rows lie within one band.
    if (k < end && targets[k] >>> shift === targets[end - 1] >>> shift) bands[1 + (targets[k] >>> shift)] += end - k;
    else for (; k < end; k++) bands[1 + (targets[k] >>> shift)]++;
    k = end;
  }
  return bands;
}

function writeMarks(writer: SectionWriter, marks: Uint8Array): void {
  const bits = new Uint8Array(Math.ceil(marks.length / 8));
  for (let k = 0; k < marks.length; k++) if (marks[k] !== 0) bits[k >>> 3] |= 1 << (k & 7);
  if (bits.some((byte) => byte !== 0)) writer.add('marks', bits);
}

/**
 * Writes the index once partitions 0 to `partitions - 1` are written at `stem`, and returns the number of links.
 * With `to`, the rows are put there instead, by hard links: tasks write in a stage's work folder, which outlives a
 * kill, and the stage then puts the rows in its result.
 */
export function finishRows(stem: string, partitions: number, to = stem): number {
  const [cuts, starts, blocks] = [0, 1, 2].map(() => new Float64Array(partitions + 1));
  let marked = 0;
  for (let k = 0; k < partitions; k++) {
    const file = new SectionFile(partitionPath(stem, k));
    const [first, rows, links, blockCount] = new Float64Array(file.section('size').copy());
    if (first !== cuts[k]) throw new RangeError(`${file.path} starts at row ${first}, not at ${cuts[k]}`);
    cuts[k + 1] = first + rows;
    starts[k + 1] = starts[k] + links;
    blocks[k + 1] = blocks[k] + blockCount;
    if (file.has('marks')) marked = 1;
    if (to === stem) continue;
    rmSync(partitionPath(to, k), { force: true });
    shareFile(file.path, partitionPath(to, k));
  }
  writeSections(indexPath(to), { cuts, starts, blocks, marked: Uint8Array.of(marked) });
  return starts[partitions];
}

/** Cuts rows into partitions, given where each starts: `start(rows)` is the number of links. */
export function cutsOfRows(rows: number, start: (r: number) => number): number[] {
  const size = partitionSize(rows + start(rows));
  const cuts = [0];
  do {
    const first = cuts[cuts.length - 1];
    const limit = first + start(first) + size;
    let low = Math.min(rows, first + 1);
    for (let high = rows; low < high; ) {
      const middle = low + Math.ceil((high - low) / 2);
      if (middle + start(middle) <= limit) low = middle;
      else high = middle - 1;
    }
    cuts.push(low);
  } while (cuts[cuts.length - 1] < rows);
  return cuts;
}

/** Writes rows that are all in memory. */
export function writeAllRows(stem: string, { offsets, targets }: Adjacency, marks?: Uint8Array): void {
  const cuts = cutsOfRows(offsets.length - 1, (r) => offsets[r]);
  for (let k = 0; k + 1 < cuts.length; k++) {
    const [first, start] = [cuts[k], offsets[cuts[k]]];
    const own = offsets.slice(first, cuts[k + 1] + 1).map((offset) => offset - start);
    writePartition(stem, k, { first, offsets: own, targets: targets.subarray(start) }, marks?.subarray(start));
  }
  finishRows(stem, cuts.length - 1);
}

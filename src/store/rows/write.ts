// Writes compressed rows: each partition by itself, in any order and on any thread, and then the index.
import { rmSync } from 'node:fs';
import type { Adjacency } from '../../core/csr.js';
import type { Partition } from '../../core/rows.js';
import { shareFile } from '../../formats/write/atomic-files.js';
import { SectionFile } from '../section-file.js';
import { type SectionWriter, writeSections } from '../section-writer.js';
import { BLOCK_WORDS, partitionCodec, type RowCodec, type RowsAt } from './codec.js';
import { bandShift, indexPath, LONG_ROW, partitionPath, partitionSize } from './layout.js';

/** Reading 1 KB from the system's file cache costs no more than reading less, and the block table is 1% of the data. */
const ROW_BLOCK_BYTES = 1024;

/**
 * Writes partition `k` of the rows at `stem`, by atomic rename. Rows must be sorted and have no repeats. `targets`
 * may be longer than the rows need. `marks` has a byte beside each target, not 0 for a marked link.
 */
export function writePartition(stem: string, k: number, partition: Partition, marks?: Uint8Array): void {
  const codec = partitionCodec();
  const rows = codec.pushRows(partition.first, partition.offsets, partition.targets);
  writePartitionAt(codec, stem, k, rows, marks && codec.push(marks.subarray(0, rows.links)));
}

/** The same for rows and marks in a codec's memory. It overwrites the marks, and allocates more. */
export function writePartitionAt(codec: RowCodec, stem: string, k: number, at: RowsAt, marks?: number): void {
  const { first, rows, links } = at;
  const tableAt = codec.allocate(4 * BLOCK_WORDS * (rows + 1));
  // At worst a link takes 4.25 bytes, and a row has a long length, a control byte and a block's checksum.
  const dataAt = codec.allocate(4.25 * links + 10 * rows);
  const blocks = codec.wasm.encode(first, rows, at.offsets, at.targets, ROW_BLOCK_BYTES, dataAt, tableAt);
  const table = codec.view(Uint32Array, tableAt, BLOCK_WORDS * (blocks + 1));
  writeSections(partitionPath(stem, k), (writer) => {
    writer.add('size', Float64Array.of(first, rows, links, blocks));
    writer.add('data', codec.view(Uint8Array, dataAt, table[BLOCK_WORDS * blocks + 1]));
    writer.add('blocks', table);
    codec.release(tableAt);
    writeDegrees(writer, codec, at);
    writer.add('bands', countBands(codec, at));
    if (marks !== undefined && codec.wasm.packMarks(marks, links))
      writer.add('marks', codec.view(Uint8Array, marks, Math.ceil(links / 8)));
  });
}

function writeDegrees(writer: SectionWriter, codec: RowCodec, { first, rows, links, offsets }: RowsAt): void {
  const degrees = codec.allocate(2 * rows);
  const long = codec.allocate((8 * links) / (LONG_ROW - 1));
  const longRows = codec.wasm.storeDegrees(first, rows, offsets, degrees, long);
  writer.add('degrees', codec.view(Uint16Array, degrees, rows));
  writer.add('long', codec.view(Uint32Array, long, 2 * longRows));
}

/** The content of the section `bands`, in the codec's memory. */
export function countBands(codec: RowCodec, { rows, links, offsets, targets }: RowsAt): Uint32Array {
  const largest = codec.wasm.largestTarget(rows, offsets, targets) >>> 0;
  const shift = bandShift(largest);
  const bands = 1 + (largest >>> shift);
  const section = codec.wasm.countBands(targets, links, shift, bands);
  return codec.view(Uint32Array, section, 1 + bands);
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

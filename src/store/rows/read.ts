// Decodes the file of one partition, whose first row is `first`. Blocks are checked by their own checksums.
import { copyInto } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import type { Section, SectionFile } from '../section-file.js';
import { BLOCK_WORDS, partitionCodec, type RowCodec, type RowsAt } from './codec.js';

/** So many blocks stay in the processor's cache from being read until their rows are used, and outweigh a read. */
const BATCH_BLOCKS = 128;

function readTable(codec: RowCodec, file: SectionFile): Uint32Array {
  const section = file.section('blocks');
  const table = codec.view(Uint32Array, codec.allocate(section.length), section.length / 4);
  section.copyTo(table.buffer, table.byteOffset);
  return table;
}

function readData(codec: RowCodec, data: Section, start: number, end: number): number {
  const address = codec.allocate(end - start);
  data.readUnchecked(codec.view(Uint8Array, address, end - start), 0, start, end);
  return address;
}

/** As `StoredRows.eachBatch`. The offsets go on from batch to batch, and start from `base`. */
export function decodeBatches(
  codec: RowCodec,
  file: SectionFile,
  first: number,
  base: number,
  visit: (batch: RowsAt, start: number) => void,
): void {
  const data = file.section('data');
  const table = readTable(codec, file);
  const mark = codec.top;
  for (let from = 0, to = 0; from + BLOCK_WORDS < table.length; from = to) {
    to = Math.min(from + BLOCK_WORDS * BATCH_BLOCKS, table.length - BLOCK_WORDS);
    const rows = table[to] - table[from];
    const links = table[to + 2] - table[from + 2];
    const start = base + table[from + 2];
    const input = readData(codec, data, table[from + 1], table[to + 1]);
    const offsets = codec.allocate(4 * (rows + 1));
    const targets = codec.allocate(4 * links);
    const blocks = (to - from) / BLOCK_WORDS;
    const damagedAt = codec.wasm.decode(first, table.byteOffset + 4 * from, blocks, input, start, offsets, targets);
    if (damagedAt >= 0) throw data.failsChecksum(damagedAt);
    visit({ first: first + table[from], rows, links, offsets, targets }, start);
    codec.release(mark);
  }
  codec.release(table.byteOffset);
}

/** Puts the partition's links in `targets` from `base` on. */
export function decodeInto(file: SectionFile, first: number, base: number, offsets: Uint32Array, targets: Uint32Array) {
  const codec = partitionCodec();
  decodeBatches(codec, file, first, base, (batch, start) => {
    copyInto(offsets, codec.view(Uint32Array, batch.offsets, batch.rows + 1), batch.first - first);
    copyInto(targets, codec.view(Uint32Array, batch.targets, batch.links), start);
  });
}

/** The `wanted` rows of a partition that has so many `links`, in the memory of the thread's codec. */
export function decodeSome(file: SectionFile, first: number, links: number, wanted: Uint32Array): Adjacency {
  const codec = partitionCodec();
  const data = file.section('data');
  const table = readTable(codec, file).byteOffset;
  const input = readData(codec, data, 0, data.length);
  const wantedAt = codec.push(wanted);
  const offsetsAt = codec.allocate(4 * (wanted.length + 1));
  const targetsAt = codec.allocate(4 * links);
  const damagedAt = codec.wasm.decodeSome(first, wantedAt, wanted.length, table, input, offsetsAt, targetsAt);
  if (damagedAt >= 0) throw data.failsChecksum(damagedAt);
  const offsets = codec.view(Uint32Array, offsetsAt, wanted.length + 1);
  return { offsets, targets: codec.view(Uint32Array, targetsAt, offsets[wanted.length]) };
}

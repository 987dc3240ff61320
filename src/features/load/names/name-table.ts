// Numbers names as they come, and then writes them as a sorted run (see name-run.ts).

import { copyInto } from '../../../core/arrays.js';
import { MAX_NAME_BYTES } from '../../../core/names.js';
import { type Constant, instantiate } from '../../../core/wasm.js';
import type { SectionWriter } from '../../../store/section-writer.js';
import { type BareHosts, isWebAddress } from '../../../url/bare-host.js';
import { Identity } from '../../../url/identity.js';
import { IN_PATH, isNormal } from '../../../url/is-normal.js';
import { IDLE_STARTS, normalise } from '../../../url/normalise.js';
import { BLOCK_NAMES, type NameRun } from './name-run.js';
import { HEADS, MAX_SORT_KEY_BYTES } from './sort-key.js';

type Constants =
  | 'pathBytes'
  | 'idleStarts'
  | 'SLICE_BYTES'
  | 'nameArea'
  | 'keyArea'
  | 'heads'
  | 'input'
  | 'bounds'
  | 'pairs'
  | 'INPUT_BYTES'
  | 'BATCH_ROWS';
type Variables = 'size' | 'stringBytes' | 'coded' | 'blocks' | 'positions' | 'startsKey' | 'low' | 'high';

interface Exports extends Record<Constants | Variables, Constant> {
  allocate(bytes: number): number;
  clear(slots: number): void;
  intern(string: number, length: number): number;
  fittingRows(rows: number): number;
  nameRows(rows: number, base: number, source: number): void;
  lengthOf(id: number): number;
  hashOf(id: number): number;
  read(id: number): number;
  setSortKey(id: number, nameLength: number, keyLength: number, isNormal: boolean): void;
  setKnownSortKeys(first: number): number;
  mergeRuns(slices: number, count: number): number;
  sort(): number;
}

/** Views of the table's memory, valid until it is used again. */
export interface SortedRun {
  readonly count: number;
  /** For each name that was given, its place among the sorted names. */
  readonly positions: Uint32Array;
  /** For each place, 1 if its key is not that of the place before. */
  readonly startsKey: Uint8Array;
}

/** Places `[start, end)` of a run, at least one. */
export interface RunSlice {
  readonly run: NameRun;
  readonly start: number;
  readonly end: number;
}

/** What a name takes beside its bytes: its entry's head, its slots, and its items in the sort. */
export const BYTES_PER_NAME = 48;

export class NameTable {
  private readonly wasm = instantiate<Exports>('name-table');
  private readonly nameAt = this.wasm.nameArea.value;
  private readonly name = Buffer.from(this.wasm.memory.buffer, this.nameAt, MAX_SORT_KEY_BYTES);
  private readonly key = Buffer.from(this.wasm.memory.buffer, this.wasm.keyArea.value, MAX_SORT_KEY_BYTES);
  private readonly nameView = new DataView(this.wasm.memory.buffer, this.nameAt, MAX_SORT_KEY_BYTES);
  private viewed: Uint8Array = this.name;
  private view: DataView = this.nameView;

  constructor() {
    for (const head of HEADS) this.bytesAt(this.wasm.heads.value + 16 * head.length, 16).set(head);
    const pathBytes = this.bytesAt(this.wasm.pathBytes.value, 16);
    for (let byte = 0; byte < 0x80; byte++) pathBytes[byte & 15] |= IN_PATH[byte] << (byte >>> 4);
    const idleStarts = this.bytesAt(this.wasm.idleStarts.value, 32 * 32);
    for (const start of IDLE_STARTS) idleStarts[32 * (start.charCodeAt(0) % 32) + (start.charCodeAt(1) % 32)] = 1;
    this.clear();
  }

  get size(): number {
    return this.wasm.size.value;
  }

  /** About how much memory is in use. */
  get bytes(): number {
    return (this.wasm.stringBytes.value >>> 0) + BYTES_PER_NAME * this.size;
  }

  /** The table starts as large as the last one needed, since a thread's tasks are much alike. */
  clear(): this {
    this.wasm.clear(2 ** Math.ceil(Math.log2(2 * Math.max(512, this.size + 1))));
    return this;
  }

  /** A name that is too long counts as the empty one. */
  intern(bytes: Uint8Array, start: number, end: number): number {
    if (end - start > MAX_NAME_BYTES) return this.wasm.intern(this.nameAt, 0);
    if (bytes !== this.viewed) {
      this.viewed = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const { name, nameView, view } = this;
    let at = start;
    for (; at + 4 <= end; at += 4) nameView.setInt32(at - start, view.getInt32(at, true), true);
    for (; at < end; at++) name[at - start] = bytes[at];
    return this.wasm.intern(this.nameAt, end - start);
  }

  internText(text: string): number {
    const length = this.name.write(text);
    return this.wasm.intern(this.nameAt, length > MAX_NAME_BYTES ? 0 : length);
  }

  /** As `Sink.linksAt`. `visit` gets the rows in batches, as `source, target, ...`. */
  nameRows(bytes: Uint8Array, bounds: Int32Array, visit: (pairs: Uint32Array) => void): void {
    const { wasm } = this;
    const [room, most] = [wasm.INPUT_BYTES.value, 4 * wasm.BATCH_ROWS.value];
    for (let first = 0, source = 0; first < bounds.length; ) {
      const batch = bounds.subarray(first, first + most);
      const copy = new Int32Array(wasm.memory.buffer, wasm.bounds.value, batch.length);
      copyInto(copy, batch);
      const fitting = wasm.fittingRows(batch.length / 4);
      const low = fitting > 0 ? wasm.low.value : 0;
      if (fitting > 0) copyInto(this.bytesAt(wasm.input.value, room), bytes.subarray(low, wasm.high.value));
      else copy.set(this.stageRow(bytes, batch));
      const rows = Math.max(1, fitting);
      wasm.nameRows(rows, wasm.input.value - low, source);
      const pairs = this.wordsAt(wasm.pairs.value, 2 * rows);
      source = pairs[pairs.length - 2];
      visit(pairs);
      first += 4 * rows;
    }
  }

  byteLength(id: number): number {
    return this.wasm.lengthOf(id);
  }

  hashOf(id: number): number {
    return this.wasm.hashOf(id) >>> 0;
  }

  hasWebAddress(): boolean {
    for (let id = 0, { size } = this; id < size; id++) {
      const length = this.wasm.read(id);
      if (isWebAddress(this.name, isNormal(this.name, length) ? length : this.normalise(length))) return true;
    }
    return false;
  }

  /** Turns every name into its sort key under the usual rules, normalising it first. No lookup may follow. */
  makeShardKeys(bareHosts: BareHosts): void {
    const { wasm, size } = this;
    const identity = new Identity({ fold: true, grain: 'page', sharedHost: [] }, { bareHosts });
    for (let id = wasm.setKnownSortKeys(0); id < size; id = wasm.setKnownSortKeys(id + 1)) {
      const written = wasm.read(id);
      const wasNormal = isNormal(this.name, written);
      const length = wasNormal ? written : this.normalise(written);
      wasm.setSortKey(id, length, identity.writeKey(this.name, length, this.key), wasNormal);
    }
  }

  /** The same under any rules, for names that are normalised already. */
  makeSortKeys(identity: Identity): void {
    for (let id = 0, { size } = this; id < size; id++) {
      const length = this.wasm.read(id);
      this.wasm.setSortKey(id, length, identity.writeKey(this.name, length, this.key), false);
    }
  }

  /** Writes the distinct sort keys in order. No lookup may follow. */
  writeSorted(writer: SectionWriter): SortedRun & { readonly bytes: number } {
    const { wasm, size } = this;
    const run = this.write(writer, wasm.sort());
    return { ...run, bytes: wasm.stringBytes.value >>> 0, positions: this.wordsAt(wasm.positions.value, size) };
  }

  /** Writes the distinct sort keys of slices of runs in order, in place of the table's own. */
  writeMerged(writer: SectionWriter, slices: readonly RunSlice[]): SortedRun {
    const { wasm } = this;
    const allocate = (bytes: number) => wasm.allocate(bytes) >>> 0;
    wasm.clear(1);
    const total = slices.reduce((sum, { start, end }) => sum + end - start, 0);
    const [positions, table] = [allocate(4 * total), allocate(wasm.SLICE_BYTES.value * slices.length)];
    let place = positions;
    slices.forEach(({ run, start, end }, k) => {
      const { from, to } = run.byteRange(start, end);
      const area = allocate(run.coded.roomFor(from, to));
      const coded = run.coded.copyRange(from, to, wasm.memory.buffer, area);
      this.wordsAt(table + wasm.SLICE_BYTES.value * k, 4).set([coded, start % BLOCK_NAMES, end - start, place]);
      place += 4 * (end - start);
    });
    return { ...this.write(writer, wasm.mergeRuns(table, slices.length)), positions: this.wordsAt(positions, total) };
  }

  private write(writer: SectionWriter, count: number): Omit<SortedRun, 'positions'> {
    const { wasm } = this;
    const blocks = this.wordsAt(wasm.blocks.value, Math.ceil(count / BLOCK_NAMES) + 1);
    writer.add('names.coded', this.bytesAt(wasm.coded.value, blocks[blocks.length - 1]));
    writer.add('names.blocks', blocks);
    writer.add('names.count', Uint32Array.of(count));
    return { count, startsKey: this.bytesAt(wasm.startsKey.value, count) };
  }

  /** Normalises `name` in place, and returns its new length. */
  private normalise(length: number): number {
    const written = this.name.write(normalise(this.name.toString('utf8', 0, length)));
    return written > MAX_NAME_BYTES ? 0 : written;
  }

  /** Copies only the two names of a row, and returns their bounds in the input area. */
  private stageRow(bytes: Uint8Array, row: Int32Array): Int32Array {
    const input = this.bytesAt(this.wasm.input.value, 2 * MAX_NAME_BYTES);
    const staged = Int32Array.of(-1, 0, 0, 0);
    for (const end of row[0] < 0 ? [2] : [0, 2]) {
      const length = row[end + 1] - row[end] > MAX_NAME_BYTES ? 0 : row[end + 1] - row[end];
      staged[end] = (end / 2) * MAX_NAME_BYTES;
      staged[end + 1] = staged[end] + length;
      input.set(bytes.subarray(row[end], row[end] + length), staged[end]);
    }
    return staged;
  }

  private bytesAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.wasm.memory.buffer, address >>> 0, length);
  }

  private wordsAt(address: number, length: number): Uint32Array {
    return new Uint32Array(this.wasm.memory.buffer, address >>> 0, length);
  }
}

// The fast path of link tables: runs of plain rows go from WebAssembly to the sink in batches.
import { type Constant, instantiate } from '../../core/wasm.js';
import type { Sink } from '../sink.js';
import type { Block } from '../text/blocks.js';
import type { LinkLayout } from './link-layout.js';

/** With less than this left in the scanner's window, it is filled again. A longer row may go the general way. */
const REFILL_BYTES = 1 << 12;
/** Where rows are seldom plain, a scan is tried only once in this many. */
const MAX_PAUSE_ROWS = 64;

interface PlainRowsModule {
  INPUT_BYTES: Constant;
  input: Constant;
  ends: Constant;
  configure(delimiter: number, maxCells: number): void;
  findBreaks(length: number, hasNumbers: boolean): void;
  stoppedAt(): number;
  scanNames(
    from: number,
    base: number,
    source: number,
    target: number,
    headingBytes: number,
    headingStart: number,
  ): number;
  scanNumbers(from: number, hasValues: boolean): number;
}

/** Whether a row's link depends on its two ends alone. */
export function hasBareLinks({ columns, hasLists, areReversed, isBipartite, vertexTables }: LinkLayout): boolean {
  return (
    columns.date < 0 && columns.attributes.length === 0 && !hasLists && !areReversed && !isBipartite && !vertexTables
  );
}

/** `pairs` is source, target, source, target, and is changed. */
export function addNumberLinks(sink: Sink, pairs: Uint32Array, isUndirected?: boolean): void {
  sink.numberLinks(pairs);
  if (!isUndirected) return;
  let length = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    const source = pairs[at];
    const target = pairs[at + 1];
    if (source === target) continue;
    pairs[length++] = target;
    pairs[length++] = source;
  }
  sink.numberLinks(pairs.subarray(0, length));
}

export class PlainRows {
  private readonly scanner = instantiate<PlainRowsModule>('plain-rows');
  private readonly layout: LinkLayout;
  private readonly sink: Sink;
  private readonly heading: Buffer;
  /** The part of the block that the scanner holds. */
  private start = 0;
  private end = 0;
  private pause = 0;
  private paused = 0;

  /** Nothing if the table's rows can never be plain. */
  static of(layout: LinkLayout, sink: Sink): PlainRows | undefined {
    const { source, target, anchor } = layout.columns;
    const fits = layout.hasIds ? source === 0 && target === 1 : !layout.isUndirected;
    const isAnchorLast = anchor < 0 || anchor > Math.max(source, target);
    return hasBareLinks(layout) && fits && isAnchorLast ? new PlainRows(layout, sink) : undefined;
  }

  private constructor(layout: LinkLayout, sink: Sink) {
    const { anchor, target } = layout.columns;
    this.layout = layout;
    this.sink = sink;
    this.heading = Buffer.from(layout.header?.[target] ?? '');
    this.scanner.configure(layout.delimiter.charCodeAt(0), anchor < 0 ? layout.width : anchor);
  }

  /** Call when the block's bytes have changed. */
  forget(): void {
    this.end = 0;
  }

  /** Reads rows from the block up to the first that is not plain, and returns their number. */
  read(block: Block): number {
    if (this.paused++ < this.pause) return 0;
    const { line } = block;
    while (block.at < block.end && this.scan(block) > 0 && this.end - block.at < REFILL_BYTES);
    this.pause = block.line > line ? 0 : Math.min(MAX_PAUSE_ROWS, this.pause + 1);
    this.paused = 0;
    return block.line - line;
  }

  private scan(block: Block): number {
    const { scanner, layout, heading } = this;
    const { buffer } = scanner.memory;
    if (this.end < block.end && this.end - block.at < REFILL_BYTES) {
      this.start = block.at;
      this.end = Math.min(block.end, block.at + scanner.INPUT_BYTES.value);
      const window = new Uint8Array(buffer, scanner.input.value);
      scanner.findBreaks(block.bytes.copy(window, 0, this.start, this.end), Boolean(layout.hasIds));
    }
    const from = block.at - this.start;
    const { source, target } = layout.columns;
    const rows = layout.hasIds
      ? scanner.scanNumbers(from, layout.matrix !== undefined)
      : scanner.scanNames(from, this.start, source, target, heading.length, heading[0] ?? 0);
    if (rows === 0) return 0;
    if (layout.hasIds)
      addNumberLinks(this.sink, new Uint32Array(buffer, scanner.ends.value, 2 * rows), layout.isUndirected);
    else this.sink.linksAt(block.bytes, new Int32Array(buffer, scanner.ends.value, 4 * rows));
    block.at = this.start + scanner.stoppedAt();
    block.line += rows;
    return rows;
  }
}

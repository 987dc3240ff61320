// Gzip members (RFC 1952), and the bare deflate stream of a zip entry.
import { type Constant, instantiate } from '../../core/wasm.js';
import type { Bytes } from './bytes.js';
import type { Codec, MemberState } from './codec.js';

interface Inflater {
  input: Constant;
  INPUT_BYTES: Constant;
  report: Constant;
  begin(): void;
  run(from: number, to: number, isAll: boolean): number;
  extendChecksum(crc: number): number;
}

const STATES: MemberState[] = ['open', 'whole', 'cut', 'corrupt'];
const Flag = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
const FIXED_HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
/** The input is topped up when less is left. It is more than a gzip header with the longest extra field. */
const LOW_INPUT_BYTES = 70_000;

export const GZIP_MAGIC = Buffer.of(0x1f, 0x8b, 0x08);

function startInflater() {
  const { begin, run, extendChecksum, memory, input, INPUT_BYTES, report } = instantiate<Inflater>('inflate');
  return {
    begin,
    run,
    extendChecksum,
    heap: memory.buffer,
    input: Buffer.from(memory.buffer, input.value, INPUT_BYTES.value),
    report: new Uint32Array(memory.buffer, report.value, 3),
  };
}

const idleInflaters: ReturnType<typeof startInflater>[] = [];

export class Deflate implements Codec {
  readonly name: string = 'deflate';
  readonly magic = GZIP_MAGIC;
  readonly verbatimBytes = 0xffff;
  state: MemberState = 'whole';
  offset = 0;
  protected readonly inflater = idleInflaters.pop() ?? startInflater();
  /** How much of the inflater's input is filled. */
  protected held = 0;
  private readonly bytes: Bytes;
  private heldFrom = Number.POSITIVE_INFINITY;

  constructor(bytes: Bytes) {
    this.bytes = bytes;
  }

  open(offset: number): void {
    this.offset = offset;
    this.state = 'open';
    this.inflater.begin();
  }

  next(): Buffer {
    const { run, report, heap, input } = this.inflater;
    const at = this.hold();
    this.state = STATES[run(at, this.held, this.held < input.length)];
    this.offset = this.heldFrom + Math.min(report[2], this.held);
    return Buffer.from(heap, report[0], report[1] - report[0]);
  }

  close(): void {
    idleInflaters.push(this.inflater);
  }

  /** Brings the bytes at `offset` into the inflater's input, and returns where they are in it. */
  protected hold(): number {
    const { input } = this.inflater;
    const at = this.offset - this.heldFrom;
    if (at >= 0 && (this.held < input.length || this.held - at >= LOW_INPUT_BYTES)) return at;
    this.held = this.bytes.view(this.offset, input.length).copy(input);
    this.heldFrom = this.offset;
    return 0;
  }
}

export class Gzip extends Deflate {
  override readonly name = 'gzip';
  private checksum = 0;
  private size = 0;

  override open(offset: number): void {
    super.open(offset);
    this.checksum = 0;
    this.size = 0;
    const { input } = this.inflater;
    const start = this.hold();
    const isMember = input[start] === 0x1f && input[start + 1] === 0x8b && input[start + 2] === 8;
    const end = headerEnd(input, start);
    if (!isMember || input[start + 3] & Flag.reserved || end - start > LOW_INPUT_BYTES) this.state = 'corrupt';
    else if (end > this.held) this.state = 'cut';
    else this.offset += end - start;
  }

  override next(): Buffer {
    const piece = super.next();
    this.checksum = this.inflater.extendChecksum(this.checksum);
    this.size = (this.size + piece.length) >>> 0;
    if (this.state === 'whole') this.state = this.readTrailer();
    return piece;
  }

  private readTrailer(): MemberState {
    const { input } = this.inflater;
    const at = this.hold();
    if (at + TRAILER_BYTES > this.held) return 'cut';
    this.offset += TRAILER_BYTES;
    return input.readInt32LE(at) === this.checksum && input.readUInt32LE(at + 4) === this.size ? 'whole' : 'corrupt';
  }
}

function headerEnd(input: Buffer, start: number): number {
  const flags = input[start + 3];
  const afterText = (at: number) => input.indexOf(0, at) + 1 || input.length + 1;
  let end = start + FIXED_HEADER_BYTES;
  if (flags & Flag.extra) end += 2 + input[end] + 256 * input[end + 1];
  if (flags & Flag.name) end = afterText(end);
  if (flags & Flag.comment) end = afterText(end);
  return flags & Flag.headerCrc ? end + 2 : end;
}

// The content of a file, as a sequence of stretches, which are read independently. A plain file is one
// stretch. In a compressed file a stretch ends at damage, and before each member that starts a record.
import type { Source } from '../reader.js';
import { type Bytes, NO_BYTES, search, spareBytes } from './bytes.js';
import type { Codec, MemberState } from './codec.js';
import { GZIP_MAGIC, Gzip } from './gzip.js';
import { openZstd, startsZstd } from './zstd.js';

export type Compression = Source['compression'];

/** Its views count from the start of the current stretch. */
export interface Content extends Bytes {
  /** Where in the file the current stretch starts. */
  readonly start: number;
  /** How the stretch ended, once a view has reached its end. */
  readonly state: MemberState;
  /** How much of the stretch has come from members that proved whole. */
  readonly sound: number;
  /** Turns to the first or the next stretch, after reporting the damage that ended this one. */
  advance(onDamage: (offset: number, cause: string) => void): boolean;
  close(): void;
}

/** Whether a member with this first content starts a stretch. */
export type StartsRecord = (content: Buffer) => boolean;

/** A member that was cut short is decoded into those after it, though never this far. */
const OVERRUN_BYTES = 1 << 20;
const TAPE_BLOCK_BYTES = 512;
const LARGE_WINDOW_BYTES = 1 << 20;
const FIRST_WINDOW_BYTES = 1 << 16;

export function compressionOf(bytes: Bytes): Compression {
  const head = bytes.view(0, 4);
  if (head[0] === GZIP_MAGIC[0] && head[1] === GZIP_MAGIC[1]) return 'gzip';
  return startsZstd(head) ? 'zstd' : 'none';
}

export const openCodec = async (bytes: Bytes, compression: 'gzip' | 'zstd'): Promise<Codec> =>
  compression === 'gzip' ? new Gzip(bytes) : openZstd(bytes);

export async function openContent(
  bytes: Bytes,
  compression: Compression,
  start = 0,
  startsRecord: StartsRecord = () => false,
): Promise<Content> {
  if (compression !== 'none') return new Members(bytes, await openCodec(bytes, compression), start, startsRecord);
  let stretches = 0;
  return {
    start,
    state: 'whole',
    sound: Number.POSITIVE_INFINITY,
    view: (position, length) => bytes.view(start + position, length),
    advance: () => stretches++ === 0,
    close() {},
  };
}

/** Opens the member at `offset`, and returns its first content. */
export function firstPiece(codec: Codec, offset: number): Buffer {
  codec.open(offset);
  let piece = NO_BYTES;
  while (piece.length === 0 && codec.state === 'open') piece = codec.next();
  return piece;
}

export class Members implements Content {
  start = -1;
  state: MemberState = 'whole';
  sound = 0;
  private readonly bytes: Bytes;
  private readonly codec: Codec;
  private readonly startsRecord: StartsRecord;
  /** Where the member that the codec is in starts. */
  private member: number;
  private previousMember: number;
  /** The first content of the next stretch, which had to be seen to end this one. */
  private waiting: Buffer | undefined;
  private window = Buffer.allocUnsafe(FIRST_WINDOW_BYTES);
  /** The window holds `[from, to)` of the stretch. */
  private from = 0;
  private to = 0;
  private size = 0;

  constructor(bytes: Bytes, codec: Codec, start: number, startsRecord: StartsRecord) {
    this.bytes = bytes;
    this.codec = codec;
    this.startsRecord = startsRecord;
    this.member = start;
    this.previousMember = start;
    this.waiting = this.openMember(start);
  }

  view(position: number, length: number): Buffer {
    if (position >= this.size) return NO_BYTES;
    if (position < this.from) this.begin(this.openMember(this.start) ?? NO_BYTES);
    while (this.to < position + length && this.state === 'open') this.pull(position, length);
    if (position >= this.to) return NO_BYTES;
    return this.window.subarray(position - this.from, Math.min(position + length, this.to) - this.from);
  }

  advance(onDamage: (offset: number, cause: string) => void): boolean {
    while (this.state === 'open') this.pull(this.to);
    if (this.state !== 'whole') this.passDamage(onDamage);
    if (!this.waiting) return false;
    this.start = this.member;
    this.size = Number.POSITIVE_INFINITY;
    this.begin(this.waiting);
    return true;
  }

  close(): void {
    this.codec.close();
  }

  private begin(piece: Buffer): void {
    this.waiting = undefined;
    this.state = 'open';
    this.sound = 0;
    this.from = 0;
    this.to = 0;
    this.append(piece, 0);
  }

  /** The member's first content, or nothing at the end of the file. */
  private openMember(offset: number): Buffer | undefined {
    this.member = offset;
    const piece = firstPiece(this.codec, offset);
    const isEnd = piece.length === 0 && this.codec.state !== 'whole' && this.isPadding(offset);
    return isEnd ? undefined : piece;
  }

  /** Tapes and some copying tools fill the last block of a file with zeros. Other zeros may be lost records. */
  private isPadding(offset: number): boolean {
    const rest = this.bytes.view(offset, FIRST_WINDOW_BYTES);
    const fillsBlock = rest.length < FIRST_WINDOW_BYTES && (offset + rest.length) % TAPE_BLOCK_BYTES === 0;
    return rest.length === 0 || (fillsBlock && rest.every((byte) => byte === 0));
  }

  private pull(keepFrom: number, wanted = 0): void {
    const { codec } = this;
    if (codec.state === 'open') this.append(codec.next(), keepFrom, wanted);
    else if (codec.state !== 'whole') this.end(codec.state);
    else {
      this.sound = this.to;
      this.previousMember = this.member;
      const piece = this.openMember(codec.offset);
      const goesOn = piece && (codec.state as MemberState) !== 'corrupt' && !this.startsRecord(piece);
      if (goesOn && (piece.length > 0 || codec.state === 'whole')) this.append(piece, keepFrom, wanted);
      else {
        this.waiting = piece;
        this.end('whole');
      }
    }
  }

  private end(state: MemberState): void {
    this.state = state;
    this.size = this.to;
  }

  /**
   * The window has room to spare after each move, so that a byte is moved only a few times. Once it is
   * large, it grows at once to the `wanted` length, since every outgrown window stays resident until it is collected.
   */
  private append(piece: Buffer, keepFrom: number, wanted = 0): void {
    if (this.to - this.from + piece.length > this.window.length) {
      const from = Math.min(this.to, Math.max(this.from, keepFrom));
      const kept = this.window.subarray(from - this.from, this.to - this.from);
      const least = Math.max(kept.length, kept.length > LARGE_WINDOW_BYTES ? wanted : 0) + piece.length;
      const needed = least + spareBytes(least);
      // Memory that is never written is not resident, so the extra eighth is free, and spares growing by small steps.
      if (needed > this.window.length) this.window = Buffer.allocUnsafe(needed + (needed >>> 3));
      kept.copy(this.window);
      this.from = from;
    }
    this.window.set(piece, this.to - this.from);
    this.to += piece.length;
  }

  /** Takes up the member at `offset` if it is a likely one, and does not lie wholly before the damage. */
  private resumesAt(offset: number, damaged: number): boolean {
    const { codec } = this;
    const piece = offset === damaged ? undefined : this.openMember(offset);
    const isWhole = codec.state === 'whole';
    if (!piece?.length) return false;
    if (offset < damaged ? isWhole && codec.offset > damaged : isWhole || this.startsRecord(piece))
      this.waiting = piece;
    return this.waiting !== undefined;
  }

  private passDamage(onDamage: (offset: number, cause: string) => void): void {
    const { codec, member: damaged, state } = this;
    const reached = codec.offset;
    // A frame without a checksum may have lost bytes, made them up from the next one, and still seemed whole.
    const from = Math.max(this.previousMember, reached - OVERRUN_BYTES);
    let at = search(this.bytes, codec.magic, from + 1);
    while (at >= 0 && !this.resumesAt(at, damaged)) at = search(this.bytes, codec.magic, at + 1);
    this.previousMember = at;
    this.state = 'whole';
    const data = `the ${codec.name} data`;
    const seen = reached - damaged > OVERRUN_BYTES ? ` (noticed at byte ${reached})` : '';
    if (this.waiting) onDamage(damaged, `${data} is damaged${seen}, and is sound again from byte ${at}`);
    else if (state === 'cut') onDamage(damaged, `${data} that starts here is cut short by the end of the file`);
    else onDamage(damaged, `${data} is damaged${seen}, and nothing after the damage can be read`);
  }
}

// Zstandard frames (RFC 8878), with the dictionary that a .warc.zst file keeps in its first, skippable frame.
// Neither library does it all: libzstd, as packaged, takes dictionaries but only whole frames; fzstd streams, and
// takes none. So a frame that fits in memory goes to the first, and a larger or broken one to the second.
import type * as Libzstd from '@bokuweb/zstd-wasm';
import type * as Fzstd from 'fzstd';
import { instantiate } from '../../core/wasm.js';
import { lazyDependency } from '../../package.js';
import { type Bytes, bytesOf, NO_BYTES } from './bytes.js';
import { type Codec, type MemberState, type Unpacked, unpack } from './codec.js';

const FRAME = 0xfd2fb528;
const DICTIONARY_FRAME = 0x184d2a5d;
const BLOCK_BYTES = 1 << 17;
/** The most content that is decompressed in one call, and the largest dictionary. */
const WHOLE_FRAME_BYTES = 40 << 20;
/** The zstd command refuses larger windows too, unless told otherwise. */
const MAX_WINDOW_BYTES = 1 << 27;
const MAX_HEADER_BYTES = 18;

const fzstd = lazyDependency<typeof Fzstd>('fzstd');
const libzstd = lazyDependency<typeof Libzstd>('@bokuweb/zstd-wasm');
let starting: Promise<number> | undefined;

const isSkippable = (magic: number): boolean => magic >>> 4 === DICTIONARY_FRAME >>> 4;

export const startsZstd = (head: Buffer): boolean =>
  head.length >= 4 && (head.readUInt32LE(0) === FRAME || isSkippable(head.readUInt32LE(0)));

/** The frames of a file. */
export async function openZstd(bytes: Bytes): Promise<Codec> {
  starting ??= libzstd().init().then(libzstd().createDCtx);
  return new Zstd(bytes, { context: await starting, dictionary: dictionaryOf(bytes) });
}

/** The same as `unpack`, for frames without a dictionary. */
export const unzstd = (frames: Buffer, limit: number): Unpacked => unpack(new Zstd(bytesOf(frames)), limit);

function dictionaryOf(bytes: Bytes): Buffer {
  const head = bytes.view(0, 8);
  if (head.length < 8 || head.readUInt32LE(0) !== DICTIONARY_FRAME) return NO_BYTES;
  const stored = Buffer.from(bytes.view(8, Math.min(head.readUInt32LE(4), WHOLE_FRAME_BYTES)));
  return startsZstd(stored) ? unzstd(stored, WHOLE_FRAME_BYTES).content : stored;
}

interface FrameHeader {
  length: number;
  windowBytes: number;
  contentBytes: number | undefined;
  checksumBytes: number;
}

function frameHeader(head: Buffer): FrameHeader | undefined {
  const flags = head[4];
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const length = (isOneSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3] + sizeBytes;
  if (head.length < length) return undefined;
  const size = head.subarray(length - sizeBytes, length).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const contentBytes = sizeBytes === 0 ? undefined : size + (sizeBytes === 2 ? 256 : 0);
  const windowBytes = isOneSegment ? (contentBytes as number) : 2 ** (7 + (head[5] >> 3)) * (8 + (head[5] & 7));
  return { length, windowBytes, contentBytes, checksumBytes: flags & 4 };
}

/** The block at `offset`, with its header in its length; nothing if the input ends first. */
function blockAt(bytes: Bytes, offset: number): { length: number; isLast: boolean } | undefined {
  const head = bytes.view(offset, 3);
  if (head.length < 3) return undefined;
  const word = head.readUIntLE(0, 3);
  const isOneByteRepeated = (word & 6) === 2;
  return { length: 3 + (isOneByteRepeated ? 1 : word >> 3), isLast: (word & 1) === 1 };
}

class Zstd implements Codec {
  readonly name = 'zstd';
  readonly magic = Buffer.of(0x28, 0xb5, 0x2f, 0xfd);
  readonly verbatimBytes = BLOCK_BYTES;
  state: MemberState = 'whole';
  offset = 0;
  private readonly bytes: Bytes;
  private readonly whole: { context: number; dictionary: Buffer } | undefined;
  private pieces: Iterator<Buffer, MemberState> | undefined;

  constructor(bytes: Bytes, whole?: { context: number; dictionary: Buffer }) {
    this.bytes = bytes;
    this.whole = whole;
  }

  open(offset: number): void {
    this.offset = offset;
    this.pieces = undefined;
    const head = this.bytes.view(offset, 8);
    if (!startsZstd(head)) this.state = 'corrupt';
    else if (head.length < 8) this.state = 'cut';
    else if (head.readUInt32LE(0) === FRAME) this.state = 'open';
    else {
      const end = offset + 8 + head.readUInt32LE(4);
      this.state = this.bytes.view(end - 1, 1).length === 1 ? 'whole' : 'cut';
      if (this.state === 'whole') this.offset = end;
    }
  }

  next(): Buffer {
    if (!this.pieces) {
      const header = frameHeader(this.bytes.view(this.offset, MAX_HEADER_BYTES));
      const content = header && this.wholeFrame(header);
      if (!header || content) {
        this.state = content ? 'whole' : 'cut';
        return content ?? NO_BYTES;
      }
      this.pieces = this.stream(header);
    }
    const step = this.pieces.next();
    if (!step.done) return step.value;
    this.state = step.value;
    return NO_BYTES;
  }

  close(): void {
    this.pieces = undefined;
  }

  private wholeFrame({ length, contentBytes, checksumBytes }: FrameHeader): Buffer | undefined {
    if (!this.whole || (contentBytes ?? 0) > WHOLE_FRAME_BYTES) return undefined;
    let end = this.offset + length;
    let most = 0;
    for (let isLast = false; !isLast; most += BLOCK_BYTES) {
      const block = blockAt(this.bytes, end);
      if (!block || block.length > BLOCK_BYTES + 3 || most > WHOLE_FRAME_BYTES) return undefined;
      end += block.length;
      isLast = block.isLast;
    }
    const frame = this.bytes.view(this.offset, end + checksumBytes - this.offset);
    try {
      const { context, dictionary } = this.whole;
      const content = libzstd().decompressUsingDict(context, frame, dictionary, { defaultHeapSize: most });
      this.offset += frame.length;
      return Buffer.from(content.buffer, content.byteOffset, content.length);
    } catch {
      return undefined;
    }
  }

  /** One block at a time, so that a small input never becomes a large piece. */
  private *stream({ length, windowBytes, checksumBytes }: FrameHeader): Generator<Buffer, MemberState> {
    if (windowBytes > MAX_WINDOW_BYTES || this.whole?.dictionary.length) return 'corrupt';
    const ready: Uint8Array[] = [];
    const decoder = new (fzstd().Decompress)((content) => ready.push(content));
    const hash = new Checksum();
    for (let before = length, isLast = false; !isLast; before = 0) {
      const block = blockAt(this.bytes, this.offset + before);
      if (!block) return 'cut';
      isLast = block.isLast;
      const size = before + block.length + (isLast ? checksumBytes : 0);
      const input = Buffer.from(this.bytes.view(this.offset, size));
      if (input.length < size) return 'cut';
      this.offset += size;
      try {
        decoder.push(input, isLast);
      } catch {
        return 'corrupt';
      }
      const piece = Buffer.concat(ready.splice(0));
      hash.add(piece);
      yield piece;
      if (isLast && checksumBytes > 0 && input.readInt32LE(size - checksumBytes) !== hash.value()) return 'corrupt';
    }
    return 'whole';
  }
}

class Checksum {
  private readonly wasm = instantiate<{
    begin(): void;
    place(): number;
    add(length: number): void;
    checksum(): number;
  }>('xxh64');
  private readonly heap = Buffer.from(this.wasm.memory.buffer);
  readonly value = this.wasm.checksum;

  constructor() {
    this.wasm.begin();
  }

  add(content: Buffer): void {
    for (let at = 0; at < content.length; at += BLOCK_BYTES) {
      this.wasm.add(content.copy(this.heap, this.wasm.place(), at, at + BLOCK_BYTES));
    }
  }
}

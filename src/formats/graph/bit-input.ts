// Reads the instantaneous codes of WebGraph from a file, most significant bit first.
import { closeSync, openSync, readSync } from 'node:fs';

const BUFFER_BYTES = 1 << 18;
/** `peek` reads this many bytes at once. */
const WINDOW_BYTES = 5;

/** The bits make no sense, or have run out. */
export class BadBits extends Error {}

export class BitInput {
  private readonly descriptor: number;
  private readonly bytes = new Uint8Array(BUFFER_BYTES + WINDOW_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  /** The byte of the file that `bytes` starts at. The other places are bits from there. */
  private base = 0;
  private at = 0;
  private refillAt = 0;
  private fileEnd = Number.POSITIVE_INFINITY;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
  }

  get position(): number {
    return 8 * this.base + this.at;
  }

  /** Bits past the end read as zeros, so ask this before trusting what was read. */
  get isPastEnd(): boolean {
    return this.position > this.fileEnd;
  }

  seek(bit: number): void {
    this.base = Math.floor(bit / 8);
    this.at = bit % 8;
    this.refillAt = 0;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Up to 31 bits. */
  bits(count: number): number {
    const value = (this.peek() >>> 1) >>> (31 - count);
    this.at += count;
    return value;
  }

  unary(): number {
    for (let value = 0; ; value += 32) {
      const zeros = Math.clz32(this.peek());
      this.at += zeros < 32 ? zeros + 1 : 32;
      if (zeros < 32) return value + zeros;
    }
  }

  gamma(): number {
    const word = this.peek();
    const length = 2 * Math.clz32(word) + 1;
    if (length > 31) return this.afterLeadingOne(this.unary());
    this.at += length;
    return (word >>> (32 - length)) - 1;
  }

  delta(): number {
    return this.afterLeadingOne(this.gamma());
  }

  /** Boldi and Vigna's zeta code: a range [2^hk, 2^(h+1)k) in unary, then the place in it in minimal binary. */
  zeta(k: number): number {
    const h = this.unary();
    const length = h * k + k - 1;
    const left = length < 30 ? 1 << (h * k) : 2 ** (h * k);
    const value = this.longBits(length);
    return value < left ? value + left - 1 : 2 * value + this.bits(1) - 1;
  }

  nibble(): number {
    for (let value = 0; value < 2 ** 40; ) {
      const group = this.bits(4);
      value = 8 * value + (group & 7);
      if (group > 7) return value;
    }
    throw new BadBits('a number is too large');
  }

  private afterLeadingOne(length: number): number {
    return this.longBits(length) + 2 ** length - 1;
  }

  private longBits(count: number): number {
    if (count < 32) return this.bits(count);
    if (count > 52) throw new BadBits('a number is too large');
    return this.bits(count - 24) * 2 ** 24 + this.bits(24);
  }

  /** The next 32 bits. */
  private peek(): number {
    if (this.at >= this.refillAt) this.refill();
    const byte = this.at >>> 3;
    const shift = this.at & 7;
    return (this.view.getInt32(byte) << shift) | (this.bytes[byte + 4] >>> (8 - shift));
  }

  private refill(): void {
    if (this.isPastEnd) throw new BadBits('the file ends early');
    this.seek(this.position);
    const length = readSync(this.descriptor, this.bytes, 0, BUFFER_BYTES, this.base);
    this.bytes.fill(0, length, length + WINDOW_BYTES);
    if (length < BUFFER_BYTES) this.fileEnd = 8 * (this.base + length);
    this.refillAt = length < BUFFER_BYTES ? 8 * length + 1 : 8 * (length - WINDOW_BYTES);
  }
}

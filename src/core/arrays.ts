// Typed arrays that threads can share, and lists that grow.

export type NumberArray = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export interface ArrayType<T extends NumberArray> {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Stands for "no page", "no record" and so on in a Uint32Array. */
export const NONE = 0xffffffff;

export const sharedUint32 = (length: number): Uint32Array => new Uint32Array(new SharedArrayBuffer(4 * length));
export const sharedInt32 = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const sharedUint8 = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));
export const sharedFloat32 = (length: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * length));
export const sharedFloat64 = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export const asBuffer = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Below this, a call into Node costs more than a slow copy. */
const NATIVE_COPY_BYTES = 1024;

/**
 * As `target.set(source, at)`, for arrays that do not overlap. V8 copies to and from shared memory a word at a time,
 * or a byte if the two are not aligned alike, while Node fills a Buffer from another by `memcpy`.
 */
export function copyInto<T extends NumberArray>(target: T, source: T, at = 0): void {
  if (source.byteLength < NATIVE_COPY_BYTES || source.byteLength >= 2 ** 31) target.set(source, at);
  else if (at + source.length > target.length) throw new RangeError('the copy does not fit its target');
  else {
    const start = target.byteOffset + at * target.BYTES_PER_ELEMENT;
    Buffer.from(target.buffer, start, source.byteLength).fill(asBuffer(source));
  }
}

/** A list of unsigned integers. mnemonist's Vector does this too, but hot loops here write to `array` directly. */
export class Uint32List {
  array: Uint32Array;
  length = 0;

  constructor(capacity = 1024) {
    this.array = new Uint32Array(capacity);
  }

  /** Makes room for `more` values after the last. */
  reserve(more: number): void {
    if (this.length + more <= this.array.length) return;
    const grown = new Uint32Array(Math.min(NONE, Math.max(this.length + more, 2 * this.array.length)));
    grown.set(this.view());
    this.array = grown;
  }

  push(value: number): void {
    if (this.length === this.array.length) this.reserve(1);
    this.array[this.length++] = value;
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.array.set(values, this.length);
    this.length += values.length;
  }

  /** The values so far; the next push may leave it behind. */
  view(): Uint32Array {
    return this.array.subarray(0, this.length);
  }
}

/** The first place in the sorted `values[start, end)` whose value is at least `value`. */
export function lowerBound(values: ArrayLike<number>, value: number, start = 0, end = values.length): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = low + ((high - low) >>> 1);
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sorts `values[start, end)`. Most rows of a Web graph are short, and there a native sort costs more than it saves. */
export function sortRange(values: Uint32Array, start: number, end: number): void {
  if (end - start > 48) {
    values.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let at = next;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

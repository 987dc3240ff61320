// Arrays that are only read and written a range at a time, and so can lie in a temporary file when memory is short.
// Where one lies changes no result.
import { closeSync, openSync, readSync, writeFileSync, writeSync } from 'node:fs';

type Floats = Float32Array | Float64Array;

/** An array on shared memory, or a file of 4-byte or 8-byte floats. It can be sent to another thread. */
export type Spillable<T extends Floats> = T | { readonly path: string; readonly width: T['BYTES_PER_ELEMENT'] };

/** Where the arrays of one ranking go. */
export interface SpillSpace {
  /** Sets memory aside, if there is so much to spare. */
  reserve(bytes: number): boolean;
  newPath(): string;
}

export const UNLIMITED: SpillSpace = {
  reserve: () => true,
  newPath() {
    throw new RangeError('nothing is spilled from unlimited space');
  },
};

export function newFile<T extends Floats>(space: SpillSpace, width: 4 | 8): Spillable<T> {
  const path = space.newPath();
  writeFileSync(path, '');
  return { path, width };
}

export const spillable32 = (space: SpillSpace, length: number): Spillable<Float32Array> =>
  space.reserve(4 * length) ? new Float32Array(new SharedArrayBuffer(4 * length)) : newFile(space, 4);

export const spillable64 = (space: SpillSpace, length: number): Spillable<Float64Array> =>
  space.reserve(8 * length) ? new Float64Array(new SharedArrayBuffer(8 * length)) : newFile(space, 8);

function withFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } catch (error) {
    throw Object.assign(error as Error, { path });
  } finally {
    closeSync(descriptor);
  }
}

const bytesOf = (array: Floats) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function writeRange<T extends Floats>(array: Spillable<T>, from: number, values: T): void {
  if (!('path' in array)) {
    if (values.buffer !== array.buffer) array.set(values, from);
    return;
  }
  const bytes = bytesOf(values);
  withFile(array.path, 'r+', (descriptor) => {
    for (let at = 0; at < bytes.length; )
      at += writeSync(descriptor, bytes, at, bytes.length - at, array.width * from + at);
  });
}

/** A view of one range at a time. For a file it is a buffer, which the next call overwrites. */
export class RangeView {
  private buffer = new ArrayBuffer(0);

  /** To be filled, and then given to `writeRange`. */
  blank<T extends Floats>(array: Spillable<T>, from: number, to: number): T {
    if (!('path' in array)) return array.subarray(from, to) as T;
    const bytes = array.width * (to - from);
    if (this.buffer.byteLength < bytes) this.buffer = new ArrayBuffer(8 * Math.ceil(bytes / 6));
    return new (array.width === 4 ? Float32Array : Float64Array)(this.buffer, 0, to - from) as T;
  }

  /** What has never been written is 0. */
  read<T extends Floats>(array: Spillable<T>, from: number, to: number): T {
    const values = this.blank(array, from, to);
    if (!('path' in array)) return values;
    const bytes = bytesOf(values);
    withFile(array.path, 'r', (descriptor) => {
      let at = 0;
      for (let read = 1; read > 0 && at < bytes.length; at += read)
        read = readSync(descriptor, bytes, at, bytes.length - at, array.width * from + at);
      bytes.fill(0, at);
    });
    return values;
  }
}

// A WebAssembly module whose memory is the stack of assembly/stack.ts, and the copying of arrays to and from it. The
// module must export that file's `allocate`, `release`, `top` and `heapStart`.
//
// V8 compiles WebAssembly once for all threads, and JavaScript again in each. So a busy loop is cheaper here.
import { type ArrayType, asBuffer, copyInto, type NumberArray } from './arrays.js';
import { WebtrawlError } from './errors.js';
import { type Constant, instantiate } from './wasm.js';

interface Stack extends Record<'heapStart' | 'top', Constant> {
  allocate(bytes: bigint): number;
  release(mark: number): void;
}

export class Kernel<Exports> {
  readonly wasm: Exports & Stack & { memory: WebAssembly.Memory };
  private allWords: Uint32Array;

  /** `tooLarge` is what the user is told if the work does not fit the module's 4 GiB. */
  constructor(name: string, tooLarge: string, imports: WebAssembly.Imports = {}) {
    const outOfMemory = () => {
      throw new WebtrawlError('resources', tooLarge);
    };
    this.wasm = instantiate<Exports & Stack>(name, { ...imports, stack: { outOfMemory } });
    this.allWords = new Uint32Array(this.wasm.memory.buffer);
  }

  /** The first free address. */
  get top(): number {
    return this.wasm.top.value >>> 0;
  }

  /** The whole memory, which never shrinks. Ask again after an allocation: the memory may have grown past this view. */
  words(): Uint32Array {
    if (this.top > this.allWords.byteLength) this.allWords = new Uint32Array(this.wasm.memory.buffer);
    return this.allWords;
  }

  /** Frees all that was allocated since `top` had this value; by default, everything. */
  release(mark = this.wasm.heapStart.value): void {
    this.wasm.release(mark);
  }

  /** The memory is not cleared. */
  allocate(bytes: number): number {
    return this.wasm.allocate(BigInt(bytes)) >>> 0;
  }

  /** Returns the address of so many cleared bytes. */
  zeros(bytes: number): number {
    const address = this.allocate(bytes);
    Buffer.from(this.words().buffer, address, bytes).fill(0);
    return address;
  }

  /** Returns the copy's address. */
  push(array: NumberArray): number {
    const address = this.allocate(array.byteLength);
    copyInto<Uint8Array>(this.view(Uint8Array, address, array.byteLength), asBuffer(array));
    return address;
  }

  /** Copies `array[from, to)`, and returns the address that `array[0]` would have, modulo 2^32. */
  pushRange(array: NumberArray, from: number, to: number): number {
    return (this.push(array.subarray(from, to)) - array.BYTES_PER_ELEMENT * from) | 0;
  }

  /** It lies in the module's memory, and so is valid until that is released. */
  view<T extends NumberArray>(Type: ArrayType<T>, address: number, length: number): T {
    return new Type(this.words().buffer, address >>> 0, length);
  }

  /** A copy with a buffer of its own, as a task's result needs. */
  copy<T extends NumberArray>(Type: ArrayType<T>, address: number, length: number): T {
    const copy = new Type(new ArrayBuffer(Type.BYTES_PER_ELEMENT * length));
    copyInto(copy, this.view(Type, address, length));
    return copy;
  }
}

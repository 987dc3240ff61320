// The one way to hand large arrays to tasks. `workers.share` gives a small JSON handle to put in a task's input, and
// `arraysOf` turns it back. Threads see the same memory; a queue's workers read a section file in the work folder.
import { basename, dirname, join } from 'node:path';
import type { ArrayType, NumberArray } from '../core/arrays.js';
import { copyInto } from '../core/arrays.js';
import type { StoredRun } from '../store/run.js';
import type { TaskCall, TaskPlace } from './task.js';

export type Arrays = Record<string, NumberArray | undefined>;

const TYPES = { Uint8Array, Uint16Array, Uint32Array, Int32Array, Float32Array, Float64Array };
type TypeName = keyof typeof TYPES;

export interface Shared<T extends Arrays> {
  readonly file: string;
  readonly types: Record<string, TypeName>;
  /** Never present: it carries the arrays' type. */
  readonly arrays?: T;
}

export type SharedByFile = Map<string, Arrays>;

const registry = new WeakMap<StoredRun, SharedByFile>();

/** The arrays that this thread holds for a run's tasks. */
export function sharedWith(run: StoredRun): SharedByFile {
  const shared = registry.get(run) ?? new Map();
  registry.set(run, shared);
  return shared;
}

/** Brings a thread's arrays in line with what the stage shares now. Those that it has already keep their identity. */
export function adoptShared(run: StoredRun, current: SharedByFile): void {
  const own = sharedWith(run);
  for (const file of own.keys()) if (!current.has(file)) own.delete(file);
  for (const [file, arrays] of current) if (!own.has(file)) own.set(file, arrays);
}

export const sharedFolder = (work: string): string => join(work, 'shared');

/** Whether this is the file of arrays that a queue's stage has stopped sharing. */
export const isUnshared = (path: string, { work, sharedFiles }: TaskCall): boolean =>
  dirname(path) === sharedFolder(work) && sharedFiles?.includes(basename(path)) === false;

/** What `adoptShared` does, for a thread that reads its arrays from files. */
export function dropUnshared(run: StoredRun, call: TaskCall): void {
  for (const path of run.closeFiles((path) => isUnshared(path, call))) sharedWith(run).delete(basename(path));
}

/** Within one thread, every call gives the same object, so it can be the key of a WeakMap. It must not be written to. */
export function arraysOf<T extends Arrays>({ file, types }: Shared<T>, place: TaskPlace): T {
  const shared = sharedWith(place.run);
  if (!shared.has(file)) {
    const sections = place.run.open(join(sharedFolder(place.work), file));
    const read = ([name, type]: [string, TypeName]) => [name, viewOf(type, sections.section(name).whole())];
    shared.set(file, Object.fromEntries(Object.entries(types).map(read)));
  }
  return shared.get(file) as T;
}

const viewOf = (type: TypeName, buffer: SharedArrayBuffer) => new (TYPES[type] as ArrayType<NumberArray>)(buffer);

export const typeOf = (array: NumberArray): TypeName =>
  (Object.keys(TYPES) as TypeName[]).find((type) => array instanceof TYPES[type]) as TypeName;

/** The array itself if it is on shared memory, else a copy that is. */
export function onSharedMemory(array: NumberArray): NumberArray {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const copy = viewOf(typeOf(array), new SharedArrayBuffer(array.byteLength));
  copyInto(copy, array);
  return copy;
}

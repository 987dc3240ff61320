// The results of finished tasks, one file each, so that a killed stage goes on from them.
import { deserialize, serialize } from 'node:v8';
import { readIfPresent, writeAtomically } from '../formats/write/atomic-files.js';
import { seal, unseal } from '../store/sealed.js';

/** V8 will not serialise shared memory by itself, but Node writes any typed array by its bytes. */
export const keepResult = (file: string, result: unknown): void => writeAtomically(file, seal(serialize(result)));

/** A damaged result counts as missing, and its task is run again. */
export function keptResult<T>(file: string): { result: T } | undefined {
  const content = unseal(readIfPresent(file));
  return content && { result: deserialize(content) };
}

// The results of finished tasks, one file each, so that a killed stage goes on from them. They are not synced to
// disk: one that a power cut damages fails its checksum, and its task is run again.
import { deserialize, serialize } from 'node:v8';
import { readIfPresent, writeAtomically } from '../formats/write/atomic-files.js';
import { checkedContent, checksumOf } from '../store/sealed.js';
import type { Task } from './task.js';

/** Returns the bytes written. V8 will not serialise shared memory by itself, but Node writes any typed array. */
export function keepResult(file: string, result: unknown): number {
  const content = serialize(result);
  writeAtomically(file, [content, checksumOf(content)]);
  return content.length;
}

/** Nothing, if the file is missing or damaged. */
export function keptResult<T>(file: string): { result: T } | undefined {
  const content = checkedContent(readIfPresent(file));
  return content && { result: deserialize(content) };
}

/** Keeping a result and removing it again takes a few milliseconds. */
const WORTH_KEEPING_MILLISECONDS = 100;

/** Whether a result, from a task that started at this `performance.now()`, should go to the journal. */
export const isWorthKeeping = (task: Pick<Task<never, unknown>, 'isPure'>, started: number): boolean =>
  !task.isPure || performance.now() - started >= WORTH_KEEPING_MILLISECONDS;

/** About how much memory a result takes. */
export function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value === 'string') return 2 * value.length;
  return typeof value === 'object' && value ? Object.values(value).reduce((sum, part) => sum + bytesOf(part), 16) : 8;
}

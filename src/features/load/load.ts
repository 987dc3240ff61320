import { createReadStream, createWriteStream, mkdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { AbstractGraph } from 'graphology-types';
import { WebtrawlError } from '../../core/errors.js';
import type { Options } from '../../core/settings.js';
import type { Control } from '../../runtime/control.js';
import type { Session } from '../../runtime/session.js';
import type { loadFlags } from './settings.js';
import { loadStage } from './stage.js';
import type { LoadSummary } from './summary.js';

/** A file, a folder, a glob, `-` for standard input, or a graphology graph. */
export type Input = string | AbstractGraph;

/** Whether the input is something that threads can seek in and share. */
export function isOnDisk(input: Input): input is string {
  if (typeof input !== 'string' || input === '-') return false;
  try {
    return !statSync(input).isFIFO() && !statSync(input).isSocket();
  } catch {
    return true;
  }
}

async function savePipe(input: string, file: string, { onProgress, signal }: Control): Promise<void> {
  const source = input === '-' ? process.stdin : createReadStream(input);
  const step = `reading ${input === '-' ? 'standard input' : basename(input)}`;
  // A progress line would overwrite what is being typed.
  const isTyped = input === '-' && process.stdin.isTTY;
  const report = (done: number) => isTyped || onProgress?.({ stage: 'load', step, done, total: 0, unit: 'bytes' });
  async function* counted(chunks: AsyncIterable<Buffer>) {
    let done = 0;
    report(done);
    for await (const chunk of chunks) {
      done += chunk.length;
      report(done);
      yield chunk;
    }
  }
  await pipeline(source, counted, createWriteStream(file), { signal }).finally(() => signal?.throwIfAborted());
}

async function save(input: Input, folder: string, place: number, control: Control): Promise<string> {
  if (typeof input === 'string') {
    const file = join(folder, input === '-' ? 'standard-input' : `${place}-${basename(input)}`);
    await savePipe(input, file, control);
    return file;
  }
  if (typeof input?.forEachEdge !== 'function')
    throw new WebtrawlError('usage', 'an input must be a path or a graphology graph');
  const file = join(folder, `${place}-graph`);
  await (await import('../../formats/graph/graphology.js')).writeGraphAsRecords(input, file);
  return file;
}

/** Runs the load stage. Pipes and graphs in memory are first saved to files, which are removed afterwards. */
export async function loadSnapshot(
  session: Session,
  given: Input[],
  options: Options<typeof loadFlags> = {},
): Promise<LoadSummary> {
  if (given.every(isOnDisk)) return session.stage(loadStage, { ...options, inputs: given });
  const folder = session.writer.workFolder('streams');
  mkdirSync(folder, { recursive: true });
  try {
    const inputs: string[] = [];
    for (const input of new Set(given))
      inputs.push(isOnDisk(input) ? input : await save(input, folder, inputs.length, session.control));
    return await session.stage(loadStage, { ...options, inputs });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

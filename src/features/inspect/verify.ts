// Checks every stored byte against its checksum, and then the cores against the graph.
import { WebtrawlError } from '../../core/errors.js';
import { requireMemory } from '../../core/memory-budget.js';
import { type Control, continueBudget } from '../../runtime/control.js';
import { collectUnderPressure } from '../../runtime/memory.js';
import type { StoredRun } from '../../store/run.js';
import { verifyCores } from '../trawl/index.js';
import { staleResults, storedBytes } from './status.js';

export interface Verification {
  ok: boolean;
  files: number;
  bytes: number;
  /** How many cores were checked; none are if a file is damaged. */
  cores: number;
  faults: string[];
}

export async function verify(run: StoredRun, control: Control = {}): Promise<Verification> {
  const { onProgress, signal } = control;
  run.stage('load');
  continueBudget(control);
  requireMemory(run.pages);
  const total = run.stages.reduce((sum, stage) => sum + storedBytes(run, stage), 0);
  const files = run.stages.flatMap(({ name, files }) => files.map((file) => [name, file]));
  const faults: string[] = [];
  let bytes = 0;
  for (const [stage, file] of files) {
    signal?.throwIfAborted();
    onProgress?.({ stage: 'verify', step: 'checking files', done: bytes, total, unit: 'bytes' });
    collectUnderPressure();
    try {
      bytes += run.file(stage, file).verify();
    } catch (error) {
      if (!(error instanceof WebtrawlError)) throw error;
      faults.push(error.message);
    }
  }
  let cores = 0;
  if (faults.length === 0 && run.has('trawl')) {
    const verdict = await verifyCores(run, control);
    cores = verdict.cores;
    faults.push(...verdict.examples);
    const unlisted = verdict.faults - verdict.examples.length;
    if (unlisted > 0) faults.push(`and ${unlisted} more faults in the cores`);
  }
  faults.push(...staleResults(run));
  return { ok: faults.length === 0, files: files.length, bytes, cores, faults };
}

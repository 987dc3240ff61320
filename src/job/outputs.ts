// Writes a job's outputs, and remembers in the run what each was made from, so that a repeat leaves them be.
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WebtrawlError } from '../core/errors.js';
import { curationFile } from '../features/curation/stored.js';
import { isOnDisk } from '../features/load/load.js';
import { findInputs } from '../formats/inputs.js';
import { readIfPresent, writeAtomically } from '../formats/write/atomic-files.js';
import { buildVersion } from '../package.js';
import type { StageControl } from '../runtime/control.js';
import { refuseClash } from '../store/clash.js';
import { digest } from '../store/digest.js';
import type { StoredRun } from '../store/run.js';
import type { Job, Output } from './job.js';
import { OUTPUT_KINDS } from './output-kinds.js';

const ledgerFile = (run: StoredRun) => join(run.folder, 'outputs.json');

/** It only saves work, so one that cannot be read is as good as an empty one. */
function readLedger(run: StoredRun): Record<string, string> {
  try {
    return { ...JSON.parse(readIfPresent(ledgerFile(run))?.toString() ?? '{}') };
  } catch {
    return {};
  }
}

function filesNamedBy({ kind, options }: Output): string[] {
  const { settings } = OUTPUT_KINDS[kind];
  return Object.entries(options).flatMap(([key, value]) =>
    settings[key].kind.startsWith('path') ? (value as string) : [],
  );
}

/** Changes when the results, the curation, the output's settings, a file that they name, or the output itself does. */
function stateOf(run: StoredRun, output: Output): string {
  const named = filesNamedBy(output);
  const files = [output.out, curationFile(run.folder), ...named].map((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && [stats.size, stats.mtimeMs];
  });
  return digest([buildVersion(), run.stages.map(({ folder }) => folder).sort(), output, files]);
}

export const isOutputCurrent = (run: StoredRun, output: Output): boolean =>
  readLedger(run)[output.out] === stateOf(run, output);

/** Refuses, before any work, outputs that would replace one another, something that the job reads, or part of a run. */
export async function checkOutputs({ outputs, inputs, classify, file }: Job, run: StoredRun): Promise<void> {
  const twice = outputs.find(({ out }, k) => outputs.findIndex((other) => other.out === out) < k);
  if (twice) throw new WebtrawlError('usage', `two outputs are written to ${twice.out}. Give each a path of its own`);
  if (outputs.length === 0) return;
  const onDisk = inputs.filter(isOnDisk);
  const found = onDisk.length > 0 && outputs.some(({ out }) => existsSync(out)) ? await findInputs(onDisk) : [];
  const read = [
    file,
    classify.labels,
    classify.test,
    classify.model,
    ...found.map(({ path }) => path),
    ...outputs.flatMap(filesNamedBy),
  ];
  for (const { out } of outputs) refuseClash(out, run, read);
}

/** Returns true if the output was current, and so was left as it is. */
export async function writeOutput(run: StoredRun, output: Output, control: StageControl): Promise<boolean> {
  if (!control.force && isOutputCurrent(run, output)) return true;
  refuseClash(output.out, run);
  mkdirSync(dirname(output.out), { recursive: true });
  await OUTPUT_KINDS[output.kind].write(run, output, control);
  writeAtomically(ledgerFile(run), JSON.stringify({ ...readLedger(run), [output.out]: stateOf(run, output) }));
  return false;
}

// Keeps a command's output from replacing a file that a run read, or a file of a run itself.
import { existsSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { WebtrawlError } from '../core/errors.js';
import { MANIFEST } from './manifest.js';
import type { StoredRun } from './run.js';

const RUN_ENTRIES = [
  MANIFEST,
  'stages',
  'work',
  'lock',
  'activity.json',
  'outputs.json',
  'curation.json',
  '.curation',
  'taxonomy.yaml',
];

function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** The same for every name of one regular file, through symbolic and hard links. A device cannot be overwritten. */
function fileIdentity(path: string): string | undefined {
  const stats = attempt(() => statSync(path, { bigint: true }));
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

/** Where a write to `path` would land, whether or not a file is there yet. */
function realPlace(path: string, linksLeft = 40): string {
  const real = attempt(() => realpathSync.native(path));
  if (real || dirname(path) === path) return real ?? path;
  const folder = realPlace(dirname(path), linksLeft);
  const link = linksLeft > 0 ? attempt(() => readlinkSync(path)) : undefined;
  return link ? realPlace(resolve(folder, link), linksLeft - 1) : join(folder, basename(path));
}

/** The folder of the run that keeps its own data at this path, if any. `coming` is a run that may not exist yet. */
function runThatOwns(path: string, coming: string | undefined): string | undefined {
  for (let inner = path; dirname(inner) !== inner; inner = dirname(inner)) {
    const folder = dirname(inner);
    const isRun = () => folder === coming || existsSync(join(folder, MANIFEST));
    if (RUN_ENTRIES.includes(basename(inner).toLowerCase()) && isRun()) return folder;
  }
  return undefined;
}

/**
 * Throws if writing to `out` would replace an input of one of the run's stages, one of `alsoRead`, or part of any
 * run. Call it before the work, with the files that the command is about to read as `alsoRead`.
 */
export function refuseClash(
  out: string,
  run: StoredRun | undefined,
  alsoRead: readonly (string | undefined)[] = [],
): void {
  const refusal = (what: string) =>
    new WebtrawlError('usage', `${out} ${what}, so it was left as it is. Write to another path`);
  const place = realPlace(resolve(out));
  const owner = runThatOwns(place, run && realPlace(run.folder));
  if (owner) throw refusal(`is part of the run ${owner}`);
  const identity = fileIdentity(place);
  if (!identity) return;
  const isSame = (path: string | undefined) => path !== undefined && fileIdentity(path) === identity;
  for (const { name, inputs } of run?.stages ?? []) {
    const input = inputs.find(({ path }) => isSame(path));
    if (input) throw refusal(`is an input of the run (${name} read ${input.path})`);
  }
  if (alsoRead.some(isSame)) throw refusal('is an input of this command');
}

// The entry point of a thread that answers the explorer's requests.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setMemoryBudget } from '../core/memory-budget.js';
import { withCurationLock } from '../features/curation/lock.js';
import { collectUnderPressure } from '../runtime/memory.js';
import { MANIFEST } from '../store/manifest.js';
import { StoredRun } from '../store/run.js';
import type { Endpoint } from './endpoint.js';
import { changes, downloads, questions } from './endpoints.js';
import { failureOf } from './failure.js';
import type { Call, Reply } from './lanes.js';

const endpoints: Record<string, Endpoint> = { ...questions, ...changes, ...downloads };

let opened: { stamp: string; run: StoredRun } | undefined;

/** The run as it is now: a stage that is redone replaces the manifest. */
function currentRun(folder: string): StoredRun {
  const manifest = statSync(join(folder, MANIFEST), { throwIfNoEntry: false });
  const stamp = `${manifest?.ino} ${manifest?.size} ${manifest?.mtimeMs}`;
  if (opened?.stamp !== stamp) opened = { stamp, run: new StoredRun(folder) };
  return opened.run;
}

/** A search may build the text index, which changes no answer. */
const versionOf = ({ stages }: StoredRun): string =>
  stages.flatMap(({ name, finished }) => (name === 'index' ? [] : finished.toString(36))).join('-');

export default async function answer(call: Call): Promise<Reply> {
  const { folder, name, given, expectedVersion, control, budget, abandoned } = call;
  if (Atomics.load(abandoned, 0)) return { failure: { code: 'usage', message: 'the request was given up' } };
  setMemoryBudget(budget);
  try {
    const run = currentRun(folder);
    const version = versionOf(run);
    if (expectedVersion && expectedVersion !== version) {
      const message = 'the run was redone, and its numbers may have changed. Nothing was saved: look again, and repeat';
      return { failure: { code: 'redone', message } };
    }
    const ask = () => endpoints[name].answer(run, given as never, control);
    // The lock covers taxonomy.yaml too.
    const result = Object.hasOwn(changes, name) ? withCurationLock(run.folder, ask) : await ask();
    return { version, json: JSON.stringify(result ?? {}) };
  } catch (thrown) {
    return { failure: failureOf(thrown) };
  } finally {
    collectUnderPressure();
  }
}

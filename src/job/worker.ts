// The entry point of a worker thread.
import { explain, WebtrawlError } from '../core/errors.js';
import { setMemoryBudget } from '../core/memory-budget.js';
import { keepResult } from '../runtime/journal.js';
import { adoptShared } from '../runtime/shared-arrays.js';
import type { WorkerReply, WorkerRequest } from '../runtime/thread-pool.js';
import { StoredRun } from '../store/run.js';
import { taskNamed } from './task-modules.js';

let current: { stamp: string; run?: StoredRun } | undefined;

export default async function work({ call, held, shared, budget, forQueue }: WorkerRequest): Promise<WorkerReply> {
  setMemoryBudget(budget);
  try {
    if (current?.stamp !== call.stamp) current = { stamp: call.stamp };
    const opened = current;
    let adopted = false;
    const task = await taskNamed(call.task);
    const result = await task.run(call.input, {
      work: call.work,
      // Opened on first use: a task that works on shared memory alone starts sooner.
      get run() {
        opened.run ??= new StoredRun(call.runFolder);
        if (!adopted) opened.run.adopt(held);
        if (!adopted && shared) adoptShared(opened.run, shared);
        adopted = true;
        return opened.run;
      },
    });
    if (call.resultFile) keepResult(call.resultFile, result);
    return { result: forQueue ? (opened.run?.heldSections() ?? held) : result };
  } catch (thrown) {
    // An error loses its class on the way between threads, so ours travel as values.
    const error = explain(thrown);
    if (error instanceof WebtrawlError) return { failure: { code: error.code, message: error.message } };
    throw error;
  }
}

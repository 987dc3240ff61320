// The entry point of a worker thread.
import { explain, WebtrawlError } from '../core/errors.js';
import { setMemoryBudget } from '../core/memory-budget.js';
import { bytesOf, isWorthKeeping, keepResult } from '../runtime/journal.js';
import { collectUnderPressure, freeDeadArrays } from '../runtime/memory.js';
import { adoptShared, dropUnshared } from '../runtime/shared-arrays.js';
import type { TaskPlace } from '../runtime/task.js';
import type { ThreadReply, ThreadRequest } from '../runtime/thread-pool.js';
import { StoredRun } from '../store/run.js';
import { taskNamed } from './task-modules.js';

/** The run that this thread has open, with its views and caches. It is dropped when another stage's task comes. */
let current: { stamp: string; run?: StoredRun } | undefined;

function placeOf({ call, held, shared }: ThreadRequest): TaskPlace {
  if (current?.stamp !== call.stamp) {
    const hadRun = current?.run !== undefined;
    current = { stamp: call.stamp };
    if (hadRun) freeDeadArrays();
  }
  const opened = current;
  if (opened.run && call.sharedFiles) dropUnshared(opened.run, call);
  let adopted = false;
  return {
    work: call.work,
    // Opened on first use: a task that works on shared memory alone starts sooner.
    get run() {
      opened.run ??= new StoredRun(call.runFolder);
      if (!adopted) opened.run.adopt(held);
      if (!adopted && shared) adoptShared(opened.run, shared);
      adopted = true;
      return opened.run;
    },
  };
}

export default async function work(request: ThreadRequest): Promise<ThreadReply> {
  const { call, held, budget, replyLimit, wantsHeld } = request;
  setMemoryBudget(budget);
  try {
    const place = placeOf(request);
    collectUnderPressure();
    const task = await taskNamed(call.task);
    const started = performance.now();
    const result = await task.run(call.input, place);
    const isKept = call.resultFile !== undefined && (isWorthKeeping(task, started) || bytesOf(result) > replyLimit);
    const isLeftInFile = isKept && keepResult(call.resultFile as string, result) > replyLimit;
    return { ...(!isLeftInFile && { result }), held: wantsHeld ? (current?.run?.heldSections() ?? held) : undefined };
  } catch (thrown) {
    // An error loses its class on the way between threads, so ours travel as values.
    const error = explain(thrown);
    if (error instanceof WebtrawlError) return { failure: { code: error.code, message: error.message } };
    throw error;
  }
}

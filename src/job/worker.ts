// The entry point of a worker thread.
import { explain, WebtrawlError } from '../core/errors.js';
import { bytesOf, isWorthKeeping, keepResult } from '../runtime/journal.js';
import { collectUnderPressure, freeDeadArrays } from '../runtime/memory.js';
import { adoptShared, dropUnshared } from '../runtime/shared-arrays.js';
import type { TaskPlace } from '../runtime/task.js';
import { type Outcome, serveRequests, type ThreadRequest } from '../runtime/thread-protocol.js';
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

async function work(request: ThreadRequest): Promise<Outcome> {
  const { call, held, replyLimit, wantsHeld } = request;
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
    const error = explain(thrown);
    return error instanceof WebtrawlError ? { failure: { code: error.code, message: error.message } } : { error };
  }
}

export const serveTasks = (): void => serveRequests(work);

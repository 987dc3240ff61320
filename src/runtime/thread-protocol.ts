// What passes between the pool and its threads.
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { ErrorCode } from '../core/errors.js';
import { type MemoryBudget, setMemoryBudget } from '../core/memory-budget.js';
import type { HeldSection } from '../store/run.js';
import type { SharedByFile } from './shared-arrays.js';
import type { TaskCall } from './task.js';

export interface ThreadRequest {
  call: TaskCall;
  held: HeldSection[];
  shared?: SharedByFile;
  /** A result of more bytes than this is left in the call's file, and not sent back. */
  replyLimit: number;
  /** Asks for the sections that the thread has read. */
  wantsHeld?: boolean;
}

export interface ThreadResult {
  /** Absent if it was left in its file. */
  result?: unknown;
  held?: HeldSection[];
}

/** A shared flag. Only the first thread to set it may run the request, so one that was sent can still be taken back. */
export type Ticket = Int32Array;

export const claim = (ticket: Ticket): boolean => Atomics.exchange(ticket, 0, 1) === 0;

export interface Posted {
  id: number;
  ticket: Ticket;
  request: ThreadRequest;
  budget: MemoryBudget;
}

/** An error loses its class on the way between threads, so ours travel as a `failure`. */
export type Outcome = ThreadResult | { failure: { code: ErrorCode; message: string } } | { error: unknown };

export interface Reply {
  id: number;
  outcome: Outcome;
}

/** For a thread of the pool. It takes one request at a time, since tasks share the thread's buffers. */
export function serveRequests(work: (request: ThreadRequest) => Promise<Outcome>): void {
  const port = parentPort as MessagePort;
  let turn = Promise.resolve();
  port.on('message', ({ id, ticket, request, budget }: Posted) => {
    turn = turn.then(async () => {
      if (!claim(ticket)) return;
      setMemoryBudget(budget);
      port.postMessage({ id, outcome: await work(request) } satisfies Reply);
    });
  });
}

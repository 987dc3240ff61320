// Takes tasks from the queue and runs them on this machine's threads. The main thread only keeps the locks alive.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, type Job, UnrecoverableError, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf, WebtrawlError } from '../../core/errors.js';
import { requireMemory } from '../../core/memory-budget.js';
import { buildVersion } from '../../package.js';
import { MANIFEST, readManifest } from '../../store/manifest.js';
import { type HeldSection, StoredRun } from '../../store/run.js';
import { type Control, continueBudget, threadsOf } from '../control.js';
import { tuneEngine } from '../engine.js';
import { collectUnderPressure } from '../memory.js';
import { isUnshared, sharedFolder } from '../shared-arrays.js';
import type { TaskCall } from '../task.js';
import { ThreadPool } from '../thread-pool.js';
import { isRefusal, RedisServer, waitAtMost } from './connection.js';
import { ATTEMPTS, announce, HEARTBEAT_MILLISECONDS, type Presence, queueName, withdraw } from './protocol.js';

/**
 * A dead worker's lock lapses after `lockDuration`, and BullMQ needs up to two checks to notice, so its task is
 * taken over within 8 + 2 × 3 seconds. A task that kills worker after worker fails after `maxStalledCount`.
 */
const RECOVERY = { lockDuration: 8000, stalledInterval: 3000, maxStalledCount: ATTEMPTS, drainDelay: 1 };
const HAND_BACK_MILLISECONDS = 500;
const IDLE_MILLISECONDS = 30_000;

export interface WorkerControl extends Control {
  /** Called when the worker has joined, and after each task. */
  onEvent?: (message: string) => void;
}

/** Works until `control.signal` aborts; tasks under way are then handed back. Returns the number of tasks done. */
export async function workQueue(address: string, control: WorkerControl): Promise<number> {
  continueBudget(control);
  requireMemory(0);
  tuneEngine();
  const threads = threadsOf(control);
  const server = new RedisServer(address);
  const redis = await server.connect();
  const presence: Presence = { name: `${hostname()}:${process.pid}`, version: buildVersion(), unseen: {} };
  const runner = new JobRunner(presence, new ThreadPool(threads), control);
  const worker = new Worker<TaskCall>(queueName(), (job, token) => runner.run(job, token), {
    ...server.optionsFor(redis),
    concurrency: threads,
    autorun: false,
    ...RECOVERY,
  });
  let timer: NodeJS.Timeout | undefined;
  // BullMQ repeats a refused command without a pause. A lost connection is left to the heartbeat, which reports it once.
  const refused = new Promise<never>((_, reject) => worker.on('error', (error) => isRefusal(error) && reject(error)));
  const stopped = control.signal?.aborted ? Promise.resolve() : once(control.signal ?? new EventTarget(), 'abort');
  const start = async () => {
    await worker.waitUntilReady();
    await announce(redis, presence);
  };
  try {
    await Promise.race([refused, stopped, start()]);
    timer = setInterval(heartbeatOf(server, redis, presence, runner, control), HEARTBEAT_MILLISECONDS);
    control.onEvent?.(
      `worker ${presence.name} (${presence.version}, threads: ${threads}) is waiting for tasks on ${server.name}`,
    );
    await Promise.race([refused, stopped, worker.run()]);
    return runner.done;
  } catch (error) {
    throw server.failure(error);
  } finally {
    clearInterval(timer);
    const closing = worker.close();
    await runner.stop();
    await waitAtMost(Promise.all([closing, withdraw(redis, presence.name)]), 2000);
    await waitAtMost(worker.disconnect(), 100);
    server.disconnect();
  }
}

function heartbeatOf(server: RedisServer, redis: Redis, presence: Presence, runner: JobRunner, control: WorkerControl) {
  let wasReady = true;
  return () => {
    const isReady = redis.status === 'ready';
    if (isReady) announce(redis, presence).catch(() => {});
    if (wasReady && !isReady)
      control.onWarning?.(`Redis at ${server.name} does not answer. Waiting for it to come back`);
    if (!wasReady && isReady) control.onEvent?.(`Redis at ${server.name} is back`);
    wasReady = isReady;
    runner.cleanUpIfIdle();
  };
}

interface StageMemory {
  readonly stamp: string;
  timesFreed?: number;
  held: HeldSection[];
}

class JobRunner {
  done = 0;
  private readonly presence: Presence;
  private readonly pool: ThreadPool;
  private readonly control: WorkerControl;
  /** What threads have read for the latest stage, so that the others share it and do not read it again. */
  private shared: StageMemory | undefined;
  private busy = 0;
  private idleSince = Date.now();

  constructor(presence: Presence, pool: ThreadPool, control: WorkerControl) {
    this.presence = presence;
    this.pool = pool;
    this.control = control;
  }

  async run(job: Job<TaskCall>, token: string | undefined): Promise<void> {
    const call = job.data;
    const handBack = async () => {
      await job.moveToDelayed(Date.now(), token);
      throw new DelayedError();
    };
    const missing = [join(call.runFolder, MANIFEST), ...(call.files ?? [])].find((path) => !existsSync(path));
    if (missing) {
      if (!this.presence.unseen[call.runFolder])
        this.control.onWarning?.(`cannot see ${missing}, so its tasks are handed back. Mount it at that path`);
      this.presence.unseen[call.runFolder] = missing;
      await sleep(HAND_BACK_MILLISECONDS);
      return handBack();
    }
    delete this.presence.unseen[call.runFolder];
    if (isObsolete(call)) return;

    const started = Date.now();
    this.busy++;
    try {
      const shared = await this.prepareFor(call);
      const { held = [] } = await this.pool.run({ call, held: shared.held, replyLimit: -1, wantsHeld: true });
      shared.held = held;
      collectUnderPressure();
      this.done++;
      this.control.onEvent?.(`${call.task} for ${call.runFolder}: ${((Date.now() - started) / 1000).toFixed(1)} s`);
    } catch (error) {
      if (this.control.signal?.aborted) return await handBack();
      if (isObsolete(call) || lacksSharedFile(call)) return;
      const message = `${messageOf(error)} (worker ${this.presence.name}, attempt ${job.attemptsMade + 1})`;
      this.control.onWarning?.(`${call.task} failed: ${message}`);
      // Bad input fails the same way everywhere; a lack of memory or disk may not.
      throw error instanceof WebtrawlError && error.code !== 'resources'
        ? new UnrecoverableError(message)
        : new Error(message);
    } finally {
      this.busy--;
      this.idleSince = Date.now();
    }
  }

  /** Lets go of what the call's stage no longer needs, as its coordinator has. */
  private async prepareFor(call: TaskCall): Promise<StageMemory> {
    const { stamp, timesFreed } = call;
    const before = this.shared?.stamp === stamp ? this.shared : undefined;
    if (!before && Object.keys(call.needs).length > 0) requireMemory(new StoredRun(call.runFolder).pages);
    const shared: StageMemory = before ?? { stamp, held: [] };
    this.shared = shared;
    shared.held = shared.held.filter(([path]) => !isUnshared(path, call));
    if (shared.timesFreed !== timesFreed) {
      shared.timesFreed = timesFreed;
      await this.pool.freeMemory();
    }
    return shared;
  }

  /** An idle worker gives its memory back, and forgets a missing path that has since appeared. */
  cleanUpIfIdle(): void {
    const { unseen } = this.presence;
    for (const folder of Object.keys(unseen)) if (existsSync(unseen[folder])) delete unseen[folder];
    if (this.busy > 0 || !this.shared || Date.now() - this.idleSince < IDLE_MILLISECONDS) return;
    this.shared = undefined;
    this.pool.close().catch(() => {});
  }

  stop(): Promise<void> {
    return this.pool.close();
  }
}

/** A killed coordinator leaves its tasks in the queue, and the run may have moved on without them. */
function isObsolete({ runFolder, resultFile = '', needs }: TaskCall): boolean {
  const stages = readManifest(runFolder);
  const isCurrent = ([name, key]: [string, string]) => stages.some((stage) => stage.name === name && stage.key === key);
  return !existsSync(dirname(resultFile)) || !Object.entries(needs).every(isCurrent);
}

/** A task that is run twice may outlive its arrays. If its result is still wanted, the coordinator adds it again. */
const lacksSharedFile = ({ work, sharedFiles = [] }: TaskCall): boolean =>
  sharedFiles.some((file) => !existsSync(join(sharedFolder(work), file)));

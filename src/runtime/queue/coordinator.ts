// Hands a run's tasks to BullMQ. The run folder, not Redis, says what is done: a task is finished when its result
// file is there. So Redis may lose everything, and the tasks that it forgot are simply added again.
import { existsSync } from 'node:fs';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { WebtrawlError } from '../../core/errors.js';
import { buildVersion } from '../../package.js';
import { digest } from '../../store/digest.js';
import type { RemoteRunner, TaskCall } from '../task.js';
import { RedisServer, waitAtMost } from './connection.js';
import { ATTEMPTS, HEARTBEAT_MILLISECONDS, type Presence, presentWorkers, queueName } from './protocol.js';

interface Pending {
  readonly call: TaskCall;
  readonly label: string;
  readonly settled: Promise<void>;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
  /** Whether a job of this name in Redis is ours, and not a failure left by an earlier command. */
  added: boolean;
  /** Times that a worker called it done with no result to be seen. */
  unseen: number;
}

export interface QueueOptions {
  /** How long to go without Redis or a usable worker before failing. */
  readonly waitSeconds: number;
  readonly warn: (message: string) => void;
}

const JOB_OPTIONS = {
  attempts: ATTEMPTS,
  backoff: { type: 'fixed', delay: 500 },
  removeOnComplete: true,
  removeOnFail: { age: 3600 },
};

export async function connectQueue(address: string, options: QueueOptions): Promise<RemoteRunner> {
  const server = new RedisServer(address);
  return new Coordinator(server, await server.connect(), options);
}

class Coordinator implements RemoteRunner {
  private readonly server: RedisServer;
  private readonly redis: Redis;
  private readonly options: QueueOptions;
  private readonly queue: Queue<TaskCall>;
  private readonly events: QueueEvents;
  private readonly timer: NodeJS.Timeout;
  private readonly pending = new Map<string, Pending>();
  private readonly warned = new Set<string>();
  private isChecking = false;
  /** Heartbeats since the last round of checks that passed, and why the latest failed. */
  private failedChecks = 0;
  private trouble: string | undefined;

  constructor(server: RedisServer, redis: Redis, options: QueueOptions) {
    this.server = server;
    this.redis = redis;
    this.options = options;
    this.queue = new Queue<TaskCall>(queueName(), { ...server.optionsFor(redis), defaultJobOptions: JOB_OPTIONS });
    this.events = new QueueEvents(queueName(), server.optionsFor(redis));
    // A lost connection is reported by the heartbeat, once, and not by each command that meets it.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
    this.events.on('completed', ({ jobId }) => this.checkSoon(jobId, true));
    this.events.on('failed', ({ jobId }) => this.checkSoon(jobId, false));
    this.timer = setInterval(() => this.heartbeat(), HEARTBEAT_MILLISECONDS);
  }

  run(call: TaskCall, label: string): Promise<void> {
    const id = `task-${digest(call.resultFile)}`;
    const twin = this.pending.get(id);
    if (twin) return twin.settled;
    let settle!: Pick<Pending, 'resolve' | 'reject'>;
    const settled = new Promise<void>((resolve, reject) => {
      settle = { resolve, reject };
    });
    this.pending.set(id, { call, label, settled, ...settle, added: false, unseen: 0 });
    this.checkSoon(id, false);
    return settled;
  }

  async cancel(): Promise<void> {
    const ids = [...this.pending.keys()];
    this.pending.clear();
    await waitAtMost(Promise.allSettled(ids.map((id) => this.queue.remove(id))));
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.cancel();
    await waitAtMost(Promise.allSettled([this.events.close(), this.queue.close()]));
    await waitAtMost(this.events.disconnect(), 100);
    this.server.disconnect();
  }

  private checkSoon(id: string, isCompleted: boolean): void {
    const task = this.pending.get(id);
    if (!task) return;
    if (isCompleted) task.unseen++;
    this.check(id, task).catch(() => {});
  }

  /** Settles a task if it is over, and makes sure that Redis has it if not. It is safe to repeat. */
  private async check(id: string, task: Pending): Promise<void> {
    const isOver = () => {
      if (this.pending.get(id) !== task) return true;
      if (!existsSync(task.call.resultFile as string)) return false;
      this.pending.delete(id);
      task.resolve();
      return true;
    };
    if (isOver()) return;
    if (task.unseen >= ATTEMPTS) {
      this.fail(
        id,
        `task ${task.label} ends with no result in ${task.call.work}. Workers must mount this same folder at this same path`,
      );
      return;
    }
    const wasAdded = task.added;
    const state = await this.queue.getJobState(id);
    if (isOver()) return;
    if (state === 'failed' && wasAdded) {
      const job = await this.queue.getJob(id);
      this.fail(id, `task ${task.label} failed: ${job?.failedReason}`);
      return;
    }
    if (state === 'failed') await this.queue.remove(id);
    if (state === 'failed' || state === 'unknown') await this.queue.add(task.call.task, task.call, { jobId: id });
    task.added = true;
  }

  private fail(id: string, message: string): void {
    this.pending.get(id)?.reject(new WebtrawlError('queue', message));
    this.pending.delete(id);
  }

  private heartbeat(): void {
    if (this.pending.size === 0) {
      this.failedChecks = 0;
      return;
    }
    const isSilent = this.redis.status !== 'ready' || (this.isChecking && this.failedChecks >= 5);
    const trouble = isSilent ? `Redis at ${this.server.name} does not answer` : this.trouble;
    const seconds = (++this.failedChecks * HEARTBEAT_MILLISECONDS) / 1000;
    if (trouble && seconds >= this.options.waitSeconds) {
      const next = 'Finished tasks are kept: run the same command again to go on';
      for (const id of [...this.pending.keys()])
        this.fail(id, `gave up after ${this.options.waitSeconds} s: ${trouble}. ${next}`);
    } else if (trouble) this.warnOnce(`${trouble}. Waiting up to ${this.options.waitSeconds} s (--queue-wait)`);
    if (this.isChecking) return;
    this.isChecking = true;
    this.checkAll()
      .catch((error) => {
        this.trouble = `Redis at ${this.server.name} refuses the work (${error.message})`;
      })
      .finally(() => {
        this.isChecking = false;
      });
  }

  private async checkAll(): Promise<void> {
    const workers = await presentWorkers(this.redis);
    await Promise.all([...this.pending].map(([id, task]) => this.check(id, task)));
    const folder = this.pending.values().next().value?.call.runFolder ?? '';
    const unusable = workers.flatMap((worker) => whyUnusable(worker, folder) ?? []);
    if (unusable.length < workers.length) {
      if (this.failedChecks > 1) this.warned.clear();
      for (const reason of unusable) this.warnOnce(`${reason}, and is not used`);
      this.trouble = undefined;
      this.failedChecks = 0;
    } else if (workers.length > 0) this.trouble = `no worker can help: ${unusable.slice(0, 3).join('; ')}`;
    else this.trouble = `no worker is on ${this.server.name}; start one with: webtrawl worker --queue URL`;
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.options.warn(message);
    this.warned.add(message);
  }
}

function whyUnusable({ name, version, unseen }: Presence, folder: string): string | undefined {
  if (version !== buildVersion()) return `worker ${name} is version ${version}, not ${buildVersion()}`;
  return Object.hasOwn(unseen, folder) ? `worker ${name} cannot see ${unseen[folder]}` : undefined;
}

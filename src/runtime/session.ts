// Runs stages on a run while holding its lock, and skips those whose results are current.
import { explain } from '../core/errors.js';
import { requireMemory } from '../core/memory-budget.js';
import { type Options, resolveSettings, type SettingTable } from '../core/settings.js';
import { buildVersion } from '../package.js';
import { clearActivity, readActivity, writeActivity } from '../store/activity.js';
import { EarlyFlush } from '../store/flush.js';
import type { StoredRun } from '../store/run.js';
import { RunWriter } from '../store/run-writer.js';
import { beginAttempt, removeTemporaries, removeTree } from '../store/work-folder.js';
import {
  continueBudget,
  mainThreadWorks,
  type Progress,
  type StageControl,
  stageControlSettings,
  threadsOf,
} from './control.js';
import { droppedResults } from './dropped.js';
import { tuneEngine } from './engine.js';
import { freshness } from './freshness.js';
import { PeakMemory } from './memory.js';
import type { Stage } from './stage.js';
import { markStep } from './step-times.js';
import type { RemoteRunner } from './task.js';
import { ThreadPool } from './thread-pool.js';
import { Workers } from './workers.js';

const ACTIVITY_MILLISECONDS = 250;
const FLUSH_MILLISECONDS = 50;
/** Threads are started ahead of their first task, one for each so many bytes of the stage's input files. */
const BYTES_PER_EARLY_THREAD = 2 ** 21;
/** From either size, a stage takes seconds. */
const LONG_WORK = { inputBytes: 2 ** 25, pages: 200_000 };

export class Session {
  readonly writer: RunWriter;
  /** The stages that did not have to run. */
  readonly reused: string[] = [];
  readonly control: StageControl;
  private readonly remote: RemoteRunner | undefined;
  private readonly pool: ThreadPool;

  constructor(writer: RunWriter, control: StageControl, remote?: RemoteRunner) {
    this.remote = remote;
    this.writer = writer;
    this.control = control;
    this.pool = new ThreadPool(threadsOf(control));
  }

  /** The run as it is now. */
  read(): StoredRun {
    return this.writer.read();
  }

  /** Brings a stage up to date, and returns its summary. */
  async stage<T extends SettingTable, S>(stage: Stage<T, S>, options: Options<T> = {}): Promise<S> {
    const { writer, control } = this;
    const { name } = stage;
    const force = control.force === true;
    control.signal?.throwIfAborted();
    const settings = resolveSettings(stage.settings, options);
    const run = writer.read();
    const { key, needs, inputs, reason } = await freshness(run, stage, settings);
    if (!reason && !force) {
      this.reused.push(name);
      if (readActivity(writer.folder)?.stage === name) clearActivity(writer.folder);
      removeTree(writer.workFolder(name));
      return run.summary(name);
    }

    requireMemory(Object.keys(needs).length === 0 ? 0 : run.pages);
    await this.pool.freeMemory();
    const inputBytes = inputs.reduce((sum, { size }) => sum + size, 0);
    if (inputBytes >= LONG_WORK.inputBytes || run.pages >= LONG_WORK.pages) tuneEngine();
    const early = Math.min(Math.floor(inputBytes / BYTES_PER_EARLY_THREAD), threadsOf(control));
    if (!this.remote && early > 1) this.pool.start(mainThreadWorks(control) ? early - 1 : early);
    const started = Date.now();
    const memory = new PeakMemory();
    const work = writer.workFolder(name);
    if (force) removeTree(work);
    beginAttempt(work, { key, needs });
    const result = writer.newResultFolder(name);
    const flush = new EarlyFlush(result);
    let [noted, polled] = [0, 0];
    const onProgress = (progress: Progress) => {
      control.onProgress?.(progress);
      if (progress.total > 0 && Date.now() - polled < FLUSH_MILLISECONDS) return;
      polled = Date.now();
      flush.poll();
      if (progress.total > 0 && polled - noted < ACTIVITY_MILLISECONDS) return;
      noted = polled;
      memory.sample();
      writeActivity(writer.folder, { ...progress, started });
    };
    const workers = new Workers(
      name,
      run,
      { ...control, onProgress },
      { work, key, needs, remote: this.remote, flush },
      this.pool,
    );
    let summary: S;
    try {
      workers.progress('starting');
      summary = await stage.run({ run, workers, result, work, key, inputs, force }, settings);
      memory.sample();
      workers.progress('saving');
      await flush.finish();
    } catch (error) {
      await workers.close();
      await flush.settle();
      removeTree(result);
      removeTemporaries(work);
      throw error;
    }
    await workers.close();
    const record = {
      name,
      key,
      needs,
      inputs,
      settingsJson: JSON.stringify(settings),
      summaryJson: JSON.stringify(summary),
      webtrawlVersion: buildVersion(),
      nodeVersion: process.versions.node,
      finished: Date.now(),
      seconds: (Date.now() - started) / 1000,
      peakBytes: memory.bytes(),
      threads: workers.threads,
    };
    await writer.commit(record, result);
    clearActivity(writer.folder);
    return summary;
  }

  /** Ends the threads. */
  close(): Promise<void> {
    markStep('session', 'closing');
    return this.pool.close();
  }
}

/** Locks the run in `folder` while `use` works on it. With `create`, a new or empty folder becomes a run. */
export async function withSession<T>(
  folder: string,
  control: StageControl & { create?: boolean },
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const { queue, queueWait } = resolveSettings(stageControlSettings, control);
  continueBudget(control);
  let remote: RemoteRunner | undefined;
  let writer: RunWriter | undefined;
  try {
    if (queue) {
      const { connectQueue } = await import('./queue/coordinator.js');
      remote = await connectQueue(queue, { waitSeconds: queueWait, warn: (message) => control.onWarning?.(message) });
    }
    writer = new RunWriter(folder, { create: control.create, force: control.force });
    const before = writer.read();
    const session = new Session(writer, control, remote);
    try {
      return await use(session);
    } finally {
      await session.close();
      for (const warning of droppedResults(before, writer.read())) control.onWarning?.(warning);
    }
  } catch (error) {
    throw explain(error);
  } finally {
    await remote?.close();
    writer?.close();
  }
}

// Gets a question the text index of a run that has none yet.
import { accessSync, constants, mkdirSync, rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { explain, WebtrawlError } from '../../core/errors.js';
import type { Control } from '../../runtime/control.js';
import { ScratchFolder } from '../../runtime/scratch-folder.js';
import { withSession } from '../../runtime/session.js';
import { Workers } from '../../runtime/workers.js';
import { readActivity } from '../../store/activity.js';
import { liveWriter } from '../../store/lock.js';
import { StoredRun } from '../../store/run.js';
import { buildIndex } from './build.js';
import { indexStage } from './stage.js';
import { TextIndex } from './stored.js';

export interface IndexControl extends Control {
  /** Leaves the run folder as it is: a missing index is built in a temporary folder. */
  readOnly?: boolean;
}

const POLL_MILLISECONDS = 50;
/** A writer takes the lock a moment before it says what it is doing. */
const PATIENCE_MILLISECONDS = 1500;

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function assertSameSnapshot(run: StoredRun, now: StoredRun): void {
  if (now.find('load')?.key === run.stage('load').key) return;
  throw new WebtrawlError('run', `${run.name} was loaded again meanwhile. Open it again, and repeat the question`);
}

/** The folder is removed when the process ends. */
async function buildAside(run: StoredRun, control: Control, reason: string): Promise<TextIndex> {
  control.onWarning?.(
    `${run.name} has no text index and ${reason}, so one is built that will not be kept. To keep one: webtrawl index ${run.name}`,
  );
  const scratch = new ScratchFolder();
  process.once('exit', () => scratch.remove());
  const [work, result, key] = [scratch.newPath(), scratch.newPath(), 'aside'];
  const workers = new Workers('index', run, control, { work, key, needs: { load: run.stage('load').key } });
  try {
    mkdirSync(result);
    return new TextIndex(run, result, await buildIndex({ run, workers, result, work, key }));
  } catch (error) {
    throw explain(error);
  } finally {
    await workers.close();
    rmSync(work, { recursive: true, force: true });
  }
}

/** Does nothing if another writer takes the lock first. */
async function buildInRun(run: StoredRun, { threads, memory, signal, onProgress, onWarning }: Control): Promise<void> {
  let hadLock = false;
  await withSession(run.folder, { threads, memory, signal, onProgress, onWarning }, (session) => {
    hadLock = true;
    assertSameSnapshot(run, session.read());
    return session.stage(indexStage);
  }).catch((error) => {
    if (hadLock || !(error instanceof WebtrawlError && error.code === 'run')) throw error;
  });
}

/** Builds the index into the run; waits if another process is doing that; builds it aside if the run cannot take it. */
export async function obtainIndex(run: StoredRun, control: IndexControl): Promise<TextIndex> {
  for (let deadline = Date.now() + PATIENCE_MILLISECONDS; ; ) {
    const now = new StoredRun(run.folder);
    assertSameSnapshot(run, now);
    if (now.has('index')) return new TextIndex(run, now.stageFolder('index'), now.summary('index'));
    const writer = liveWriter(run.folder);
    if (!writer) {
      if (control.readOnly || !isWritable(run.folder)) return buildAside(run, control, 'is read-only');
      await buildInRun(run, control);
      continue;
    }
    const activity = readActivity(run.folder);
    if (activity?.stage === 'index') {
      deadline = Date.now() + PATIENCE_MILLISECONDS;
      control.onProgress?.({ ...activity, step: `${activity.step} (in process ${writer.pid})` });
    } else if (Date.now() > deadline) return buildAside(run, control, `process ${writer.pid} is writing it`);
    await setTimeout(POLL_MILLISECONDS);
    control.signal?.throwIfAborted();
  }
}

// One writer at a time. The lock file names its process, so a lock that outlives its process is taken over at once.
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCode, WebtrawlError } from '../core/errors.js';
import { randomToken, readIfPresent } from '../formats/write/atomic-files.js';

export interface Holder {
  token: string;
  host: string;
  pid: number;
  /** When the process started, where the system says; it tells the writer from a later process with its number. */
  started?: string;
}

const LOCK = 'lock';
const FILL_MILLISECONDS = 1000;

function procState(pid: number): { state: string; started: string } | undefined {
  try {
    const stat = readIfPresent(`/proc/${pid}/stat`)?.toString();
    const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields && { state: fields[0], started: fields[19] };
  } catch {
    return undefined;
  }
}

/** A process on another machine cannot be asked, and counts as alive. */
function isAlive({ host, pid, started }: Holder): boolean {
  if (pid === 0) return false;
  if (host !== hostname()) return true;
  const proc = procState(pid);
  if (proc) return proc.state !== 'Z' && proc.state !== 'X' && proc.started === started;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** A lock is created and then filled. One that stays unfilled belongs to a process that died between the two. */
function readHolder(path: string): Holder | undefined {
  for (const deadline = Date.now() + FILL_MILLISECONDS; ; ) {
    const content = readIfPresent(path);
    if (!content) return undefined;
    try {
      return JSON.parse(content.toString());
    } catch {
      if (Date.now() > deadline) return { token: `unfilled-${statSync(path).ino}`, host: '', pid: 0 };
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** The process that is writing the run now, if any. */
export function liveWriter(folder: string): Holder | undefined {
  const holder = readHolder(join(folder, LOCK));
  return holder && isAlive(holder) ? holder : undefined;
}

/** Takes the run's lock, and returns what releases it. */
export function lockRun(folder: string): () => void {
  const lock = join(folder, LOCK);
  const self: Holder = {
    token: randomToken(),
    host: hostname(),
    pid: process.pid,
    started: procState(process.pid)?.started,
  };
  // Of several processes that find one dead holder, the first to create `lock.TOKEN` succeeds it.
  for (let claim = lock, dead: string | undefined; ; ) {
    if (create(claim, self)) {
      if (claim === lock) break;
      if (readHolder(lock)?.token === dead) {
        renameSync(claim, lock);
        break;
      }
      rmSync(claim);
      claim = lock;
      continue;
    }
    const holder = readHolder(claim);
    if (holder && isAlive(holder)) throw refusal(folder, holder);
    if (claim === lock) dead = holder?.token;
    claim = holder ? `${lock}.${holder.token}` : lock;
  }
  return () => rmSync(lock, { force: true });
}

function create(path: string, holder: Holder): boolean {
  try {
    writeFileSync(path, JSON.stringify(holder), { flag: 'wx' });
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    if (systemCode(error) === 'ENOSPC') rmSync(path, { force: true });
    throw error;
  }
}

function refusal(folder: string, { host, pid }: Holder): WebtrawlError {
  const next =
    host === hostname()
      ? 'Wait for it to end, or stop it'
      : `Wait for it to end; if it is gone, delete ${join(folder, LOCK)}`;
  return new WebtrawlError('run', `${folder} is locked: process ${pid} on ${host} is writing it. ${next}`);
}

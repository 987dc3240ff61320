// Temporary folders for queries, which may not write to the run. They lie in the system's folder for those (TMPDIR).
import { mkdtempSync, readdirSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemCode } from '../core/errors.js';
import { removeTree } from '../store/work-folder.js';

const prefix = () => `webtrawl-scratch-${hostname()}-`;

function isGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
}

/** A process that is killed cannot tidy up, so the next one does it. */
function removeOrphans(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = name.startsWith(prefix()) && /^(\d+)-\w{6}$/.exec(name.slice(prefix().length))?.[1];
    try {
      if (pid && isGone(Number(pid))) removeTree(join(tmpdir(), name));
    } catch {
      // It is another user's.
    }
  }
}

/** It is made when a path in it is first asked for. */
export class ScratchFolder {
  private folder: string | undefined;
  private named = 0;

  /** A path that has not been given out before. */
  newPath(): string {
    if (!this.folder) {
      removeOrphans();
      this.folder = mkdtempSync(join(tmpdir(), `${prefix()}${process.pid}-`));
    }
    return join(this.folder, `file${this.named++}`);
  }

  remove(): void {
    if (this.folder) removeTree(this.folder);
    this.folder = undefined;
  }
}

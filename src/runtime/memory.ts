import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const WORTH_COLLECTING_BYTES = 256 * 2 ** 20;
let collect: (() => void) | undefined;

/** V8 does not count shared arrays as memory pressure, so gigabytes of dead ones can linger unless it is asked. */
export function freeDeadArrays(): void {
  if (process.memoryUsage.rss() < WORTH_COLLECTING_BYTES) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  // Arrays found dead by one collection are released in the background; the next collection waits for that.
  collect();
  collect();
}

/** The peak resident memory of the process over a stretch of time. */
export class PeakMemory {
  private readonly highBefore = process.resourceUsage().maxRSS;
  private sampled = process.memoryUsage.rss();

  sample(): void {
    this.sampled = Math.max(this.sampled, process.memoryUsage.rss());
  }

  /** Exact if the process reached a new high, which the system records; else the largest sample. */
  bytes(): number {
    this.sample();
    const high = process.resourceUsage().maxRSS;
    return high > this.highBefore ? 1024 * high : this.sampled;
  }
}

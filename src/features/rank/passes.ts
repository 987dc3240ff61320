import { setImmediate } from 'node:timers/promises';
import { sharedInt32 } from '../../core/arrays.js';
import type { Workers } from '../../runtime/workers.js';
import { type Pass, type RunPass, takeBlocks } from './kernels.js';
import { blocks } from './tasks.js';

/** On fewer links than these, the ranking is over before threads have paid for their start. */
const LINKS_PER_THREAD = 500_000;

/** Runs passes over a graph of so many links on the workers' threads. */
export function passRunner(workers: Workers, links: number): RunPass {
  const threads = Math.min(workers.threads, Math.floor(links / LINKS_PER_THREAD));
  const share = (pass: Pass) => {
    const taken = sharedInt32(1);
    return Promise.all(Array.from({ length: threads }, () => workers.onThread(blocks, { pass, taken })));
  };
  let passes = 0;
  return async (pass) => {
    if (pass.kernel === 'multiply' || pass.kernel === 'sweep') passes++;
    workers.progress(passes > 0 ? `pass ${passes} over the links` : 'weighting links');
    if (threads > 1) await share(pass);
    else {
      await setImmediate();
      takeBlocks(pass, new Int32Array(1));
    }
  };
}

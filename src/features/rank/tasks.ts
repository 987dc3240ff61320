import type { Task } from '../../runtime/task.js';
import { type Pass, takeBlocks } from './kernels.js';

/** One thread's share of a pass over arrays on shared memory. It is for `workers.onThread` only. */
export const blocks: Task<{ pass: Pass; taken: Int32Array }, void> = {
  name: 'rank/blocks',
  run: ({ pass, taken }) => takeBlocks(pass, taken),
};

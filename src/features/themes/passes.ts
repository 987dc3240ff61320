// Runs a task over all pages, a range at a time.
import type { NumberArray } from '../../core/arrays.js';
import { copyInto } from '../../core/arrays.js';
import { collectUnderPressure } from '../../runtime/memory.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import type { StoredRun } from '../../store/run.js';
import { Snapshot } from '../load/index.js';
import { Pruned } from '../prune/index.js';
import { type Range, rangesOf } from './sweep.js';

export const allLinks = (run: StoredRun) => ({ out: run.view(Snapshot).outRows, in: run.view(Snapshot).inRows });
export const endorsements = (run: StoredRun) => ({
  out: run.view(Pruned).endorsementRows,
  in: run.view(Pruned).endorserRows,
});

/** A range spans several stored partitions, as those at its ends are decoded twice. */
const RANGES = 64;

export class Passes {
  readonly workers: Workers;
  /** They depend on the graph alone, not on how it is stored. */
  readonly ranges: readonly Range[];

  /** `leastSize` counts pages and the ends of links. */
  constructor(workers: Workers, leastSize: number) {
    const links = allLinks(workers.run);
    const before = (page: number) => page + links.out.start(page) + links.in.start(page);
    this.workers = workers;
    this.ranges = rangesOf(links.out.count, before, Math.max(leastSize, before(links.out.count) / RANGES));
  }

  async *each<I, R>(task: Task<I & Range, R>, step: string, input: I, threadBytes = 0): AsyncGenerator<[Range, R]> {
    const inputs = this.ranges.map((range) => ({ ...input, ...range }));
    const weight = ({ from, to }: Range) => to - from;
    const options = { step, unit: 'pages', weight, small: inputs.length < 3, threadBytes };
    let k = 0;
    collectUnderPressure();
    for await (const result of this.workers.each(task, inputs, options)) yield [this.ranges[k++], result];
  }

  /** Lays the ranges' results end to end in `into`. */
  async fill<I, R extends NumberArray>(
    task: Task<I & Range, R>,
    step: string,
    input: I,
    into: R,
    threadBytes = 0,
  ): Promise<R> {
    let at = 0;
    for await (const [, part] of this.each(task, step, input, threadBytes)) {
      copyInto(into, part, at);
      at += part.length;
    }
    return into;
  }
}

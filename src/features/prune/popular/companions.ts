// The host of assembly/companions.wasm.ts.
import { IdTable } from '../../../core/id-table.js';
import { poissonLogRatio } from '../../../core/log-likelihood-ratio.js';
import { RowKernel } from '../../../core/row-kernel.js';
import { SAMPLE } from '../assembly/limits.js';
import type { PopularityInput } from './popular.js';

interface Exports {
  spareCenters(records: number, count: number, allLinks: number, threshold: number): void;
}

const TOO_LARGE = 'one partition has too many popular pages to test. Use --keep-popular';

/** Get it by `run.view`. */
export class Companions {
  private readonly kernel: RowKernel<Exports>;
  private readonly found = new IdTable();
  /** Set only during a search, so that it keeps no rows alive. */
  private input: PopularityInput | undefined = undefined;

  constructor() {
    const host = {
      pushFan: (page: number, most: number) => {
        const { fanRows } = this.input as PopularityInput;
        return fanRows.degree(page) > most ? -1 : this.kernel.pushRow(fanRows.row(page));
      },
      centerDegree: (page: number) => {
        const { centerRows, isCapped } = this.input as PopularityInput;
        return isCapped?.(page) ? -1 : centerRows.degree(page);
      },
      poissonLogRatio,
      spare: (page: number) => this.found.intern(page),
    };
    this.kernel = new RowKernel('companions', TOO_LARGE, { 'companions.wasm': host });
  }

  /**
   * The pages that are seen to be centers of a community. `samples` has a record for each page to test: the page, its
   * endorsers, how many of those are fans, and SAMPLE of the fans.
   */
  spared(samples: Uint32Array, input: PopularityInput): Uint32Array {
    const { kernel, found } = this;
    const { links, count } = input.centerRows;
    this.input = input;
    found.clear();
    kernel.release();
    // Every page of the graph could have been a companion by chance, so the threshold rises with their number.
    kernel.wasm.spareCenters(kernel.push(samples), samples.length / (3 + SAMPLE), links, Math.log(count));
    this.input = undefined;
    return found.keys.view().slice();
  }
}

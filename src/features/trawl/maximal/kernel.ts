// The host of the WebAssembly kernel, whose contract is in assembly/bicliques.wasm.ts.
import { WebtrawlError } from '../../../core/errors.js';
import { instantiate } from '../../../core/wasm.js';
import type { Neighbourhood } from './neighbourhood.js';

interface Exports {
  readonly memory: WebAssembly.Memory;
  setLeast(leastCommon: number, leastMembers: number, leastSites: number): void;
  reserve(common: number, excluded: number, open: number, lists: boolean): number;
  sitesAddress(): number;
  outputAddress(): number;
  begin(excluded: number, open: number, members: number): number;
  branch(index: number): void;
  flush(): void;
}

/** Hands out the numbers of the branches to search, in ascending order and without end. */
export type Branches = () => number;

export interface KernelTask {
  readonly leastCommon: number;
  readonly leastMembers: number;
  /** If the common vertices must come from `leastCommon` sites. */
  readonly sites: Uint32Array | undefined;
  /** Gets each core's common vertices and members, in arrays that are used again. Without it, cores are counted. */
  readonly take: ((common: Uint32Array, commons: number, members: Uint32Array, count: number) => void) | undefined;
}

export class Kernel {
  private readonly exports: Exports;
  private readonly onCounted: (cores: number) => void;
  private decode: ((length: number) => void) | undefined;
  private heap = new Uint32Array(0);

  /** `onCounted` hears of the cores that were not listed, every few milliseconds. It may throw, to end all use. */
  constructor(onCounted: (cores: number) => void) {
    const report = (counted: number, written: number) => {
      this.decode?.(written);
      this.onCounted(this.decode ? 0 : counted);
    };
    this.exports = instantiate<Exports>('bicliques', { state: { report } });
    this.onCounted = onCounted;
  }

  /** Searches the branches `first`, `next()`, ... of a neighbourhood that has open candidates. */
  search(around: Neighbourhood, task: KernelTask, first: number, next: Branches): void {
    const { exports } = this;
    const { common, members, open } = around;
    const { sites, take } = task;
    try {
      exports.setLeast(task.leastCommon, task.leastMembers, sites ? task.leastCommon : 0);
      const masks = exports.reserve(common.length, around.excludedMasks, open.length, take !== undefined);
      around.writeMasks(this.numbers(), masks >>> 2);
      if (sites)
        this.heap.set(
          common.map((fan) => sites[fan]),
          exports.sitesAddress() >>> 2,
        );
      this.decode = take && this.decoder(around, take);
      const branches = exports.begin(around.excludedMasks, open.length, members.length);
      for (let branch = first; branch < branches; branch = next()) exports.branch(branch);
      exports.flush();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError && error.message === 'unreachable')) throw error;
      throw new WebtrawlError(
        'resources',
        `a dense block of ${common.length} by ${open.length} pages needs more memory than a thread can have. Leave out --all, or set --max-indegree`,
      );
    }
  }

  private numbers(): Uint32Array {
    // Growing the memory empties its views.
    if (this.heap.length === 0) this.heap = new Uint32Array(this.exports.memory.buffer);
    return this.heap;
  }

  private decoder({ common, members, open }: Neighbourhood, take: NonNullable<KernelTask['take']>) {
    const coreCommon = new Uint32Array(common.length);
    const coreMembers = new Uint32Array(members.length + open.length);
    coreMembers.set(members.view());
    return (length: number) => {
      const heap = this.numbers();
      for (let at = this.exports.outputAddress() >>> 2, end = at + length; at < end; ) {
        const commons = heap[at++];
        for (let k = 0; k < commons; k++) coreCommon[k] = common[heap[at++]];
        const count = members.length + heap[at++];
        for (let k = members.length; k < count; k++) coreMembers[k] = open.array[heap[at++]];
        take(coreCommon, commons, coreMembers, count);
      }
    };
  }
}

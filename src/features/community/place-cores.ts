// Gives each core to the community that grew from it, or else to the one that has most of its fans as hubs and most of
// its centers as authorities. If several have, it goes to the one with the most of its pages, and then to the best.
import { lowerBound, Uint32List } from '../../core/arrays.js';
import { type Adjacency, buildAdjacency } from '../../core/csr.js';
import { type CoreList, coreCount } from '../trawl/index.js';

/** With --all, one community can hold millions of cores. */
const LISTED_CORES = 1000;

export class CorePlacer {
  private readonly sidesOfPage: Adjacency;
  /** By side: how many pages of the present core it has. */
  private readonly shared: Uint32Array;
  private readonly met = new Uint32List();

  /** `sidesOfPage` has 2c for a hub of community c, and 2c + 1 for an authority. */
  constructor(sidesOfPage: Adjacency, communities: number) {
    this.sidesOfPage = sidesOfPage;
    this.shared = new Uint32Array(2 * communities);
  }

  /** `seedCores` has the core that each community grew from. */
  place(lists: Iterable<[CoreList, number]>, seedCores: Float64Array): { cores: Adjacency; coreCounts: Uint32Array } {
    const listed = new Uint32List();
    seedCores.forEach((core, community) => {
      listed.push(community);
      listed.push(core);
    });
    const seeds = seedCores.slice().sort();
    const coreCounts = new Uint32Array(seedCores.length).fill(1);
    for (const [cores, first] of lists) {
      for (let core = 0, nextSeed = lowerBound(seeds, first); core < coreCount(cores); core++) {
        if (seeds[nextSeed] === first + core) {
          nextSeed++;
          continue;
        }
        const home = this.homeOf(cores, core);
        if (home < 0 || coreCounts[home]++ >= LISTED_CORES) continue;
        listed.push(home);
        listed.push(first + core);
      }
    }
    return { cores: buildAdjacency(seedCores.length, (visit) => visit(listed.view())), coreCounts };
  }

  private homeOf({ offsets, pages }: CoreList, core: number): number {
    const { shared, met } = this;
    const { offsets: starts, targets: sides } = this.sidesOfPage;
    const [start, middle, end] = [offsets[2 * core], offsets[2 * core + 1], offsets[2 * core + 2]];
    for (let k = start; k < end; k++) {
      const role = k < middle ? 0 : 1;
      for (let at = starts[pages[k]]; at < starts[pages[k] + 1]; at++)
        if ((sides[at] & 1) === role && shared[sides[at]]++ === 0) met.push(sides[at]);
    }
    let home = -1;
    let most = 0;
    for (let k = 0; k < met.length; k++) {
      const community = met.array[k] >>> 1;
      const [fans, centers] = [shared[2 * community], shared[2 * community + 1]];
      if (2 * fans <= middle - start || 2 * centers <= end - middle) continue;
      if (fans + centers < most || (fans + centers === most && community > home)) continue;
      home = community;
      most = fans + centers;
    }
    for (; met.length > 0; met.length--) shared[met.array[met.length - 1]] = 0;
    return home;
  }
}

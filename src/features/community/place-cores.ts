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
  /** The sides that have any. */
  private readonly met: Uint32Array;

  /** `sidesOfPage` has 2c for a hub of community c, and 2c + 1 for an authority. */
  constructor(sidesOfPage: Adjacency, communities: number) {
    this.sidesOfPage = sidesOfPage;
    this.shared = new Uint32Array(2 * communities);
    this.met = new Uint32Array(2 * communities);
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
    for (const [cores, first] of lists) this.placeList(cores, first, seeds, coreCounts, listed);
    return { cores: buildAdjacency(seedCores.length, (visit) => visit(listed.view())), coreCounts };
  }

  private placeList(
    cores: CoreList,
    first: number,
    seeds: Float64Array,
    counts: Uint32Array,
    listed: Uint32List,
  ): void {
    for (let core = 0, count = coreCount(cores), nextSeed = lowerBound(seeds, first); core < count; core++) {
      if (nextSeed < seeds.length && seeds[nextSeed] === first + core) {
        nextSeed++;
        continue;
      }
      const home = this.homeOf(cores, core);
      if (home < 0 || counts[home]++ >= LISTED_CORES) continue;
      listed.push(home);
      listed.push(first + core);
    }
  }

  /** Counts `pages[from, to)` for their sides in this role, and returns the new length of `met`. */
  private count(pages: Uint32Array, from: number, to: number, role: number, before: number): number {
    const { shared, met } = this;
    const { offsets, targets: sides } = this.sidesOfPage;
    let length = before;
    for (let k = from; k < to; k++) {
      for (let at = offsets[pages[k]], end = offsets[pages[k] + 1]; at < end; at++) {
        const side = sides[at];
        if ((side & 1) === role && shared[side]++ === 0) met[length++] = side;
      }
    }
    return length;
  }

  private homeOf({ offsets, pages }: CoreList, core: number): number {
    const { shared, met } = this;
    const start = offsets[2 * core];
    const middle = offsets[2 * core + 1];
    const end = offsets[2 * core + 2];
    const hubSides = this.count(pages, start, middle, 0, 0);
    const sides = this.count(pages, middle, end, 1, hubSides);
    let home = -1;
    let most = 0;
    for (let k = 0; k < hubSides; k++) {
      const community = met[k] >>> 1;
      const fans = shared[2 * community];
      const centers = shared[2 * community + 1];
      if (2 * fans <= middle - start || 2 * centers <= end - middle) continue;
      if (fans + centers < most || (fans + centers === most && community > home)) continue;
      home = community;
      most = fans + centers;
    }
    for (let k = 0; k < sides; k++) shared[met[k]] = 0;
    return home;
  }
}

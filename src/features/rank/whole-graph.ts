// A snapshot's graph with weighted links, on which work is done in passes over its partitions that threads can share.
import { sharedFloat64, sharedUint8, sharedUint32 } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { singletons } from '../../core/union-find.js';
import type { LinkRows, WeightedRows } from './block.js';
import type { RunPass } from './kernels.js';
import type { LinkMatrix } from './link-matrix.js';
import type { SiteRules } from './site-weights.js';
import { type SpillSpace, spillable32 } from './spill.js';

export interface Direction {
  readonly rows: WeightedRows;
  readonly cuts: readonly number[];
}

/** Row p and column p are page p. */
export interface WholeGraph extends LinkMatrix {
  readonly out: Direction;
  readonly in: Direction;
  readonly run: RunPass;
  readonly space: SpillSpace;
  /** Whether any link has a weight above 0. */
  readonly hasLinks: boolean;
}

export interface GraphSource {
  readonly out: LinkRows;
  readonly in: LinkRows;
  readonly run: RunPass;
  readonly space: SpillSpace;
}

/** Each site's pages in rising order, by counting sort. */
function groupBySite(siteOf: Uint32Array, sites: number): Adjacency {
  const [offsets, targets] = [sharedUint32(sites + 2), sharedUint32(siteOf.length)];
  for (let page = 0; page < siteOf.length; page++) offsets[siteOf[page] + 2]++;
  for (let site = 2; site < offsets.length; site++) offsets[site] += offsets[site - 1];
  for (let page = 0; page < siteOf.length; page++) targets[offsets[siteOf[page] + 1]++] = page;
  return { offsets: offsets.subarray(0, sites + 1), targets };
}

/** Without `rules`, every link has weight 1. */
export async function wholeGraph(
  source: GraphSource,
  rules?: SiteRules & { readonly sites: number },
): Promise<WholeGraph> {
  const { run, space } = source;
  const pages = source.out.count;
  const anyCounts = sharedUint8(1);
  const pagesOfSite = rules?.siteVoice && groupBySite(rules.siteOf, rules.sites);
  const directions: Direction[] = [];
  for (const { location, links, cuts } of [source.in, source.out]) {
    const weights = rules && spillable32(space, links);
    if (weights)
      await run({
        kernel: 'weighSites',
        input: { ...rules, rows: { location, weights }, pagesOfSite, anyCounts },
        cuts,
      });
    directions.push({ rows: { location, weights }, cuts });
  }
  const [into, out] = directions;
  const multiplier =
    ({ rows, cuts }: Direction) =>
    (vector: Float64Array, result: Float64Array) =>
      run({ kernel: 'multiply', input: { rows, vector, result }, cuts });
  return {
    out,
    in: into,
    run,
    space,
    hasLinks: rules ? anyCounts[0] === 1 : source.out.links > 0,
    rows: pages,
    columns: pages,
    vector: sharedFloat64,
    toHubs: multiplier(out),
    toAuthorities: multiplier(into),
    async components() {
      const parents = singletons(sharedUint32(2 * pages));
      await run({ kernel: 'join', input: { rows: out.rows, parents }, cuts: out.cuts });
      return parents;
    },
  };
}

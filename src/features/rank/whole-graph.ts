// A snapshot's graph with weighted links, on which work is done in passes that threads can share.
import { sharedFloat32, sharedFloat64, sharedUint32 } from '../../core/arrays.js';
import { type Graph, transpose } from '../../core/csr.js';
import { cutRows, type RunPass, type WeightedRows } from './kernels.js';
import type { LinkMatrix } from './link-matrix.js';
import type { SiteRules } from './site-weights.js';

export interface Direction {
  readonly rows: WeightedRows;
  readonly cuts: readonly number[];
}

/** Row p and column p are page p. */
export interface WholeGraph extends LinkMatrix {
  readonly out: Direction;
  readonly in: Direction;
  readonly run: RunPass;
}

async function weighted(graph: Graph, run: RunPass, sites: number, rules: SiteRules): Promise<WeightedRows[]> {
  const offsets = new Uint32Array(graph.pages + 1).map((_, page) => page);
  const pagesOfSite = transpose({ offsets, targets: rules.siteOf }, sites);
  const blocks = cutRows(graph.out).length - 1;
  const cuts = Array.from({ length: blocks + 1 }, (_, block) => Math.floor((block * sites) / blocks));
  const rows: WeightedRows[] = [];
  for (const direction of ['out', 'in'] as const) {
    const weights = sharedFloat32(graph.out.targets.length);
    await run({ kernel: 'weighSites', input: { ...rules, graph, direction, pagesOfSite, weights }, cuts });
    rows.push({ ...graph[direction], weights });
  }
  return rows;
}

/** Without `rules`, every link has weight 1. */
export async function wholeGraph(
  graph: Graph,
  run: RunPass,
  rules?: SiteRules & { readonly sites: number },
): Promise<WholeGraph> {
  const both = rules ? await weighted(graph, run, rules.sites, rules) : [graph.out, graph.in];
  const [out, into] = both.map((rows): Direction => ({ rows, cuts: cutRows(rows) }));
  const multiplier =
    ({ rows, cuts }: Direction) =>
    (vector: Float64Array, result: Float64Array) =>
      run({ kernel: 'multiply', input: { rows, vector, result }, cuts });
  return {
    out,
    in: into,
    run,
    rows: graph.pages,
    columns: graph.pages,
    vector: sharedFloat64,
    toHubs: multiplier(out),
    toAuthorities: multiplier(into),
    async components() {
      const parents = sharedUint32(2 * graph.pages);
      for (let node = 0; node < parents.length; node++) parents[node] = node;
      await run({ kernel: 'join', input: { rows: out.rows, parents }, cuts: out.cuts });
      return parents;
    },
  };
}

import { type Adjacency, type Graph, row } from '../../core/csr.js';

/** A graph that is asked for one page at a time, whether it lies in memory or on disk. Rows are sorted. */
export interface LinkSource {
  cited(page: number): Uint32Array;
  citing(page: number): Uint32Array;
  site(page: number): number;
  /** Beside `cited(page)`: 1 for a link that is no endorsement. Nothing if all are. */
  marked(page: number): Uint8Array | undefined;
}

const marksOf = ({ offsets }: Adjacency, marked: Uint8Array | undefined, page: number) =>
  marked?.subarray(offsets[page], offsets[page + 1]);

/** Without `siteOf`, each page is its own site. `marked` lies beside `graph.out.targets`. */
export const linksInMemory = (graph: Graph, siteOf?: Uint32Array, marked?: Uint8Array): LinkSource => ({
  cited: (page) => row(graph.out, page),
  citing: (page) => row(graph.in, page),
  site: (page) => (siteOf ? siteOf[page] : page),
  marked: (page) => marksOf(graph.out, marked, page),
});

import { row } from '../../src/core/csr.js';

/** A graph in memory as a LinkSource. Without `siteOf`, each page is its own site. `marked` lies beside the out-links. */
export const linksInMemory = (graph, siteOf, marked) => ({
  cited: (page) => row(graph.out, page),
  citing: (page) => row(graph.in, page),
  site: (page) => (siteOf ? siteOf[page] : page),
  marked: (page) => marked?.subarray(graph.out.offsets[page], graph.out.offsets[page + 1]),
});

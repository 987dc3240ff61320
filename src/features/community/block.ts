// The links from a community's hubs to its authorities, and the sums over them that it is judged by.
import { RowKernel } from '../../core/row-kernel.js';
import type { Rows } from '../../core/rows.js';
import type { Constant } from '../../core/wasm.js';
import type { Subgraph } from '../rank/index.js';
import { densityOf, type Members } from './community.js';
import type { CopyEvidence } from './stored.js';

/** The graph on which communities grow. */
export interface ExpansionGraph {
  readonly out: Rows;
  readonly in: Rows;
  /** Absent if every page counts as a site of its own. */
  readonly siteOf: Uint32Array | undefined;
}

/** Members with no link in it are left out. Each of k links between two sites has the weight 1/√k. */
export interface CommunityBlock extends Members {
  /** Its pages, each counted once. */
  readonly size: number;
  readonly links: number;
  /** The pairs of sites that are linked. */
  readonly siteLinks: number;
  readonly density: number;
  /** All out-links of the hubs, and all in-links of the authorities. */
  readonly hubVolume: number;
  readonly authorityVolume: number;
  /** The sum over its links of ln(out-degree of the hub * in-degree of the authority). */
  readonly logDegreeProducts: number;
  /** How many equal members would spread the links as these do: (sum of links)² / sum of (links²). */
  readonly effectiveHubs: number;
  readonly effectiveAuthorities: number;
}

interface Exports {
  report: Constant;
  readBlock(hubs: number, hubCount: number, authorities: number, authorityCount: number, bySite: boolean): void;
  isCopied(effectiveHubs: number): number;
  repeatingHubs(): number;
  medianSimilarity(): number;
  iterate(hubs: number, authorities: number, rounds: number, tolerance: number): number;
  listByScore(pages: number, scores: number, count: number, intoPages: number, intoScores: number): void;
}

/** The places in the kernel's report. */
const HUBS = 0;
const AUTHORITIES = 1;
const BOTH = 2;
const LINKS = 3;
const SITE_LINKS = 4;
const OF_HUBS = 5;
const OF_AUTHORITIES = 8;
const OFFSETS = 11;
const COLUMNS = 12;
const WEIGHTS = 13;
const REPORT_LENGTH = 14;
/** Within a side's sums. */
const VOLUME = 0;
const LOG_DEGREES = 1;
const SQUARES = 2;

const TOO_LARGE = 'one community has too many links to rank. Trawl again with --max-indegree';
/** A kernel's memory never shrinks, so one that has grown past this is not used for another task. */
const KEPT_BYTES = 1 << 24;
const readers = new WeakMap<Rows, BlockReader>();

/** The host of assembly/block.wasm.ts. */
export class BlockReader {
  readonly kernel: RowKernel<Exports>;
  private readonly graph: ExpansionGraph;
  private readonly report: Float64Array;
  private readonly heapStart: number;
  private block: CommunityBlock | undefined = undefined;

  constructor(graph: ExpansionGraph) {
    const { out, in: inRows, siteOf } = graph;
    this.graph = graph;
    this.kernel = new RowKernel('block', TOO_LARGE, {
      links: {
        pushLinks: (page: number) => this.kernel.pushRow(out.row(page)),
        siteOf: (page: number) => (siteOf as Uint32Array)[page],
      },
      'block.wasm': { inDegree: (page: number) => inRows.degree(page), log: Math.log },
    });
    this.report = this.kernel.view(Float64Array, this.kernel.wasm.report.value, REPORT_LENGTH);
    this.heapStart = this.kernel.top;
  }

  /** Lends the reader that this thread has for a graph. */
  static lend<T>(graph: ExpansionGraph, use: (reader: BlockReader) => T): T {
    const reader = readers.get(graph.out) ?? new BlockReader(graph);
    readers.delete(graph.out);
    const result = use(reader);
    if (reader.kernel.words().byteLength <= KEPT_BYTES) readers.set(graph.out, reader);
    return result;
  }

  /** Each side must be in ascending order. The next block overwrites this one. */
  read(members: Members): CommunityBlock {
    const { kernel, report } = this;
    kernel.release(this.heapStart);
    const hubsAt = kernel.pushList(members.hubs);
    const authoritiesAt = kernel.pushList(members.authorities);
    const bySite = this.graph.siteOf !== undefined;
    kernel.wasm.readBlock(hubsAt, members.hubs.length, authoritiesAt, members.authorities.length, bySite);
    const words = kernel.wordsUpTo(authoritiesAt / 4 + members.authorities.length);
    const links = report[LINKS];
    const size = report[HUBS] + report[AUTHORITIES] - report[BOTH];
    this.block = {
      hubs: words.subarray(hubsAt / 4, hubsAt / 4 + report[HUBS]),
      authorities: words.subarray(authoritiesAt / 4, authoritiesAt / 4 + report[AUTHORITIES]),
      size,
      links,
      siteLinks: report[SITE_LINKS],
      density: densityOf(links, report[HUBS], report[AUTHORITIES], size),
      hubVolume: report[OF_HUBS + VOLUME],
      authorityVolume: report[OF_AUTHORITIES + VOLUME],
      logDegreeProducts: report[OF_HUBS + LOG_DEGREES] + report[OF_AUTHORITIES + LOG_DEGREES],
      effectiveHubs: (links * links) / report[OF_HUBS + SQUARES],
      effectiveAuthorities: (links * links) / report[OF_AUTHORITIES + SQUARES],
    };
    return this.block;
  }

  /** The links of the last block. */
  subgraph(): Subgraph {
    const { kernel, report } = this;
    const { hubs, authorities, links } = this.block as CommunityBlock;
    return {
      hubs,
      authorities,
      offsets: kernel.view(Uint32Array, report[OFFSETS], hubs.length + 1),
      columns: kernel.view(Uint32Array, report[COLUMNS], links),
      weights: report[WEIGHTS] === 0 ? undefined : kernel.view(Float64Array, report[WEIGHTS], links),
    };
  }

  /** Whether the hubs of the last block repeat one list. See assembly/copies.ts. */
  examine(): { copied: boolean; evidence: CopyEvidence } {
    const { wasm } = this.kernel;
    const copied = wasm.isCopied((this.block as CommunityBlock).effectiveHubs) === 1;
    return { copied, evidence: { repeatingHubs: wasm.repeatingHubs(), listSimilarity: wasm.medianSimilarity() / 100 } };
  }
}

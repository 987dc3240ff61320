// Feeds assembly/theme-passes.wasm.ts with batches of rows, and looks up for it the tables that grow with the pages.
import { gather } from '../../core/gather.js';
import { Kernel } from '../../core/kernel.js';
import type { Partition, Rows } from '../../core/rows.js';
import { hasCommunity, type Memberships, readSides, shareCommunity } from './memberships.js';
import { blocksOf, endOfRange, type Range } from './sweep.js';

interface Exports {
  setRange(from: number): void;
  setBatch(from: number, to: number, words: number): void;
  setRows(aOffsets: number, aTargets: number, bOffsets: number, bTargets: number): void;
  setMemberBits(address: number): void;
  openAffiliates(): void;
  findAffiliates(communities: number, scores: number, fullScore: number): void;
  openJoining(shares: number): void;
  joinByExcess(communities: number, pages: number): void;
  openPropagation(clusters: number, pages: number): void;
  propagateLabels(penalty: number): void;
  propagatedLabels(): number;
  openSample(capacity: number): void;
  sampleSize(): number;
  sampleWeights(): number;
  sampleEnds(): number;
  pageEdges(): void;
  openClusterEdges(): void;
  clusterEdges(): void;
  endRun(): void;
  openCommunityEdges(): void;
  communityEdges(): void;
  openPlacement(spans: number, levels: number, mostLeaves: number): void;
  electLeaf(pages: number, count: number): number;
  attachPages(leaves: number): void;
  scorePages(scores: number, fullScore: number): void;
}

export type PassKernel = Kernel<Exports>;

/** What assembly/host.ts may ask for. */
export interface Tables {
  readonly labels?: Uint32Array;
  readonly memberships?: Memberships;
  readonly clusters?: Float64Array;
  readonly inRows?: Rows;
}

/** Pages and links in a batch: few enough to stay in the processor's cache, and enough to outweigh the calls. */
const BATCH_SIZE = 2 ** 15;
/** A kernel that a very long row has made larger than this is not kept. */
const MOST_KEPT_BYTES = 2 ** 26;
const NO_WORDS: Uint32Array = new Uint32Array();
const NO_PAIRS: Float64Array = new Float64Array();

let kept: PassKernel | undefined;
let labels = NO_WORDS;
let ofPage = NO_WORDS;
let lists = NO_WORDS;
let clusters = NO_PAIRS;
let inRows: Rows | undefined;

function newKernel(): PassKernel {
  let pairs = NO_PAIRS;
  const lookUp = (table: Uint32Array, list: number, length: number) => {
    const memory = kernel.words();
    gather(table, memory, list >>> 2, (list >>> 2) + length, memory, list >>> 2);
  };
  const host = {
    lookUpLabels: (list: number, length: number) => lookUp(labels, list, length),
    lookUpMemberships: (list: number, length: number) => lookUp(ofPage, list, length),
    lookUpClusters(list: number, length: number, into: number) {
      const memory = kernel.words();
      if (pairs.buffer !== memory.buffer) pairs = new Float64Array(memory.buffer);
      gatherPairs(clusters, memory, list >>> 2, length, pairs, into >>> 3);
    },
    readSides: (list: number, length: number) => readSides(lists, kernel.words(), list >>> 2, (list >>> 2) + length),
    hasCommunity: (membership: number, community: number) => +hasCommunity(lists, membership, community),
    shareCommunity: (membership: number, other: number) => +shareCommunity(lists, membership, other),
    inDegree: (page: number) => inRows?.degree(page),
  };
  const kernel: PassKernel = new Kernel('theme-passes', 'a page has too many links to find themes', { host });
  return kernel;
}

/** As `gather`, for entries of 8 bytes. */
function gatherPairs(
  table: Float64Array,
  places: Uint32Array,
  from: number,
  count: number,
  into: Float64Array,
  at: number,
) {
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const a = table[places[from + k]];
    const b = table[places[from + k + 1]];
    const c = table[places[from + k + 2]];
    const d = table[places[from + k + 3]];
    into[at + k] = a;
    into[at + k + 1] = b;
    into[at + k + 2] = c;
    into[at + k + 3] = d;
  }
  for (; k < count; k++) into[at + k] = table[places[from + k]];
}

function setTables(tables: Tables): void {
  labels = tables.labels ?? NO_WORDS;
  ofPage = tables.memberships?.ofPage ?? NO_WORDS;
  lists = tables.memberships?.lists ?? NO_WORDS;
  clusters = tables.clusters ?? NO_PAIRS;
  inRows = tables.inRows;
}

/** Lends this thread's kernel, with nothing in its memory but the bits of members. */
export function withKernel<T>(tables: Tables, use: (kernel: PassKernel) => T): T {
  kept ??= newKernel();
  const kernel = kept;
  kernel.release();
  const bits = tables.memberships?.isMember;
  kernel.wasm.setMemberBits(bits?.length ? kernel.push(bits) : 0);
  setTables(tables);
  try {
    return use(kernel);
  } finally {
    setTables({});
    if (kernel.words().byteLength > MOST_KEPT_BYTES) kept = undefined;
  }
}

/** The adjacency lists a and b of assembly/batch.ts. Without `in`, the rows of b are empty. */
export interface BatchRows {
  readonly out: Rows;
  readonly in?: Rows;
}

/** Calls `step` for each batch of a range, with the batch's rows and `words` in the kernel. */
export function forBatches(kernel: PassKernel, rows: BatchRows, words: Uint32Array, range: Range, step: () => void) {
  const mark = kernel.top;
  kernel.wasm.setRange(range.from);
  for (const block of blocksOf(rows.out, rows.in ?? rows.out, range)) {
    const { a } = block;
    const b = rows.in && block.b;
    for (let from = block.from, to = from; from < block.to; from = to) {
      to = endOfBatch(a, b, from, block.to);
      kernel.wasm.setBatch(from, to, kernel.pushRange(words, from, to));
      const aOffsets = pushOffsets(kernel, a, from, to);
      const aTargets = pushTargets(kernel, a, from, to);
      const bOffsets = b ? pushOffsets(kernel, b, from, to) : kernel.zeros(4 * (to - from + 1)) - 4 * from;
      kernel.wasm.setRows(aOffsets, aTargets, bOffsets, b ? pushTargets(kernel, b, from, to) : mark);
      step();
      kernel.release(mark);
    }
  }
}

const pushOffsets = (kernel: PassKernel, { first, offsets }: Partition, from: number, to: number) =>
  kernel.pushRange(offsets, from - first, to - first + 1) - 4 * first;

const pushTargets = (kernel: PassKernel, { first, offsets, targets }: Partition, from: number, to: number) =>
  kernel.pushRange(targets, offsets[from - first], offsets[to - first]);

/** A batch has one page at least, however long its rows. */
function endOfBatch(a: Partition, b: Partition | undefined, from: number, limit: number): number {
  const before = (page: number) => page + a.offsets[page - a.first] + (b ? b.offsets[page - b.first] : 0);
  return endOfRange(from, limit, before, BATCH_SIZE);
}

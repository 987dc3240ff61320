// Tests each grown community against chance, and of those that stand tells the kind, ranks the members and names them.
import type { CoreList } from '../trawl/index.js';
import { BlockReader, type ExpansionGraph } from './block.js';
import { membersOf } from './community.js';
import type { Role } from './growth/assignment.js';
import type { GraphStatistics } from './growth/community-states.js';
import { MemberRanker, type RankedMembers } from './rank-members.js';
import { beatsChance, scoreOf } from './significance.js';
import { communityRecord } from './stored.js';

export interface Requirements {
  readonly size: GraphStatistics;
  /** The fewest pages on each side, and in all. */
  readonly smallest: Record<Role, number>;
  readonly minMembers: number;
}

/** Byte strings end to end: item k is `bytes[offsets[k], offsets[k + 1])`. */
export interface Packed {
  readonly bytes: Uint8Array;
  readonly offsets: Uint32Array;
}

/** The communities that stand, with their members best first. */
export interface DescribedBatch extends CoreList {
  /** Beside `pages`. */
  readonly memberScores: Float32Array;
  readonly seeds: Uint32Array;
  readonly scores: Float64Array;
  readonly copied: Uint8Array;
  readonly names: Packed;
  readonly records: Packed;
  /** How many were left out: as no more than chance, and for having fewer pages than `minMembers`. */
  readonly byChance: number;
  readonly tooSmall: number;
}

function pack(items: Uint8Array[]): Packed {
  const offsets = new Uint32Array(items.length + 1);
  for (let k = 0; k < items.length; k++) offsets[k + 1] = offsets[k] + items[k].length;
  const bytes = new Uint8Array(offsets[items.length]);
  for (let k = 0; k < items.length; k++) bytes.set(items[k], offsets[k]);
  return { bytes, offsets };
}

function packTexts(texts: string[]): Packed {
  const offsets = new Uint32Array(texts.length + 1);
  // A UTF-16 unit takes at most three bytes.
  const bytes = Buffer.allocUnsafe(3 * texts.reduce((units, text) => units + text.length, 0));
  for (let k = 0; k < texts.length; k++) offsets[k + 1] = offsets[k] + bytes.write(texts[k], offsets[k]);
  return { bytes: new Uint8Array(bytes.subarray(0, offsets[texts.length])), offsets };
}

export const unpack = ({ bytes, offsets }: Packed, k: number): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset + offsets[k], offsets[k + 1] - offsets[k]);

type NameOf = (members: RankedMembers) => { name: string; terms: string[]; sites: string[] };

export const describeCommunities = (
  graph: ExpansionGraph,
  grown: CoreList,
  range: [number, number],
  requirements: Requirements,
  nameOf: NameOf,
): DescribedBatch => BlockReader.lend(graph, (reader) => describeWith(reader, grown, range, requirements, nameOf));

function describeWith(
  reader: BlockReader,
  grown: CoreList,
  [from, to]: [number, number],
  { size, smallest, minMembers }: Requirements,
  nameOf: NameOf,
): DescribedBatch {
  const ranker = new MemberRanker(reader, grown.offsets[2 * to] - grown.offsets[2 * from]);
  const [seeds, scores, kinds]: number[][] = [[], [], []];
  const names: string[] = [];
  const records: Uint8Array[] = [];
  let [byChance, tooSmall] = [0, 0];
  for (let seed = from; seed < to; seed++) {
    if (grown.offsets[2 * seed] === grown.offsets[2 * seed + 2]) continue;
    const block = reader.read(membersOf(grown, seed));
    if (
      block.hubs.length < smallest.hub ||
      block.authorities.length < smallest.authority ||
      !beatsChance(block, size)
    ) {
      byChance++;
      continue;
    }
    if (block.size < minMembers) {
      tooSmall++;
      continue;
    }
    const { density, links } = block;
    const { copied, evidence } = reader.examine();
    const score = scoreOf(block, size);
    const { name, terms, sites } = nameOf(ranker.rank(block));
    records.push(communityRecord.encode({ terms, sites, score, density, links, copied, evidence }));
    names.push(name);
    seeds.push(seed);
    scores.push(score);
    kinds.push(Number(copied));
  }
  return {
    ...ranker.ranked(),
    seeds: Uint32Array.from(seeds),
    scores: Float64Array.from(scores),
    copied: Uint8Array.from(kinds),
    names: packTexts(names),
    records: pack(records),
    byChance,
    tooSmall,
  };
}

// The expand stage's result, communities.bin. Get it by `run.view(Communities)`. Communities are numbered from 0,
// best first.
//   names.*      each one's name
//   records.*    a CommunityRecord (proto/communities.proto) for each
//   members.*    adjacency arrays: row 2c has the hubs of community c and row 2c + 1 its authorities, best first
//   scores       beside members.targets, as 32-bit floats
//   places.*     a row for each page: its places in members.targets
//   cores.*      a row for each community: the numbers of its cores, or of some if it has very many
//   coreCounts   how many cores each has
import { join } from 'node:path';
import { lowerBound } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { writeAdjacency } from '../../store/adjacency.js';
import { Blobs, writeBlobs } from '../../store/blobs.js';
import { recordType } from '../../store/records.js';
import { PlainRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import type { CoreList } from '../trawl/index.js';
import type { Members } from './community.js';

export interface CommunityRecord {
  readonly terms: string[];
  readonly sites: string[];
  readonly score: number;
  readonly density: number;
  readonly links: number;
  /** Whether its hubs repeat one list. Copied communities are stored after all the others. */
  readonly copied: boolean;
  /** Null in a run of format 1. */
  readonly evidence: CopyEvidence | null;
}

export interface CopyEvidence {
  /** How many of its hubs have nearly the same links as another of them. */
  readonly repeatingHubs: number;
  /** The Jaccard similarity of a hub's links to those of the hub most like it: the median over the hubs. */
  readonly listSimilarity: number;
}

export interface CommunityColumns {
  readonly names: Iterable<string>;
  /** Encoded. */
  readonly records: Iterable<Uint8Array>;
  readonly members: CoreList;
  readonly scores: Float32Array;
  readonly cores: Adjacency;
  readonly coreCounts: Uint32Array;
}

export interface Membership {
  readonly community: number;
  readonly role: 'hub' | 'authority';
  readonly score: number;
}

const FILE = 'communities.bin';
export const communityRecord = recordType<CommunityRecord>('communities', 'CommunityRecord');

/** `places` has a row for each page: its places among the members. */
export function writeCommunities(folder: string, columns: CommunityColumns, places: Adjacency): void {
  const { offsets, pages } = columns.members;
  writeSections(join(folder, FILE), (writer) => {
    writeBlobs(writer, 'names', columns.names);
    writeBlobs(writer, 'records', columns.records);
    writeAdjacency(writer, 'members', { offsets, targets: pages });
    writer.add('scores', columns.scores);
    writeAdjacency(writer, 'places', places);
    writeAdjacency(writer, 'cores', columns.cores);
    writer.add('coreCounts', columns.coreCounts);
  });
}

export class Communities {
  readonly count: number;
  private readonly file: SectionFile;
  private readonly names: Blobs;
  private readonly records: Blobs;
  private readonly sides: PlainRows;
  private readonly places: PlainRows;

  constructor(run: StoredRun) {
    this.file = run.file('expand', FILE);
    this.names = new Blobs(this.file, 'names');
    this.records = new Blobs(this.file, 'records');
    this.sides = new PlainRows(this.file, 'members');
    this.places = new PlainRows(this.file, 'places');
    this.count = this.records.count;
  }

  name(community: number): string {
    return this.names.text(community);
  }

  record(community: number): CommunityRecord {
    return communityRecord.decode(this.records.bytes(community));
  }

  coreCount(community: number): number {
    return this.file.section('coreCounts').uint32At(community);
  }

  /** Best first. */
  members(community: number): Members {
    return { hubs: this.sides.row(2 * community), authorities: this.sides.row(2 * community + 1) };
  }

  /** Beside `members`. */
  scores(community: number): Record<keyof Members, Float32Array> {
    const of = (side: number) => this.scoresAt(this.sides.start(side), this.sides.start(side + 1));
    return { hubs: of(2 * community), authorities: of(2 * community + 1) };
  }

  cores(community: number): Uint32Array {
    return new PlainRows(this.file, 'cores').row(community);
  }

  /** Best community first. */
  ofPage(page: number): Membership[] {
    if (this.places.degree(page) === 0) return [];
    const starts = this.file.section('members.offsets').uint32();
    return Array.from(this.places.row(page), (place) => {
      const side = lowerBound(starts, place + 1) - 1;
      return { community: side >>> 1, role: side & 1 ? 'authority' : 'hub', score: this.scoresAt(place, place + 1)[0] };
    });
  }

  private scoresAt(from: number, to: number): Float32Array {
    const words = this.file.section('scores').cacheWhole().uint32Range(from, to);
    return new Float32Array(words.buffer, words.byteOffset, words.length);
  }
}

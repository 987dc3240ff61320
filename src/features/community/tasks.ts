import { join } from 'node:path';
import type { Task } from '../../runtime/task.js';
import type { SectionFile } from '../../store/section-file.js';
import { SnapshotNamer } from '../naming/index.js';
import type { Field } from './candidates.js';
import { concat, type Grown, membersOf, type Seeded } from './community.js';
import { readGround } from './ground.js';
import { CommunityGrower } from './grow.js';
import { MemberRanker } from './rank-members.js';
import { growBatch } from './seeds.js';
import { communityRecord } from './stored.js';

/** Items `[from, to)` of a list that the stage with this key left in its work folder. */
export interface Batch {
  readonly key: string;
  readonly from: number;
  readonly to: number;
}

export const workFile = (work: string, key: string, what: 'ground' | 'seeds' | 'members'): string =>
  join(work, `${what}-${key}.bin`);

const seededIn = (file: SectionFile): Seeded => ({
  offsets: file.section('offsets').uint32(),
  pages: file.section('pages').uint32(),
  seeds: file.section('seeds').uint32(),
});

export const grow: Task<Batch & { readonly field: Field }, Grown> = {
  name: 'expand/grow',
  run({ key, from, to, field }, { run, work }) {
    const { graph, siteOf } = readGround(run, workFile(work, key, 'ground'));
    const file = run.open(workFile(work, key, 'seeds'));
    return growBatch(
      new CommunityGrower(graph, siteOf, field),
      seededIn(file),
      file.section('order').uint32Range(from, to),
    );
  },
};

/** Communities with their members best first. */
export interface Described extends Seeded {
  /** Beside `pages`. */
  readonly memberScores: Float32Array;
  readonly scores: Float64Array;
  readonly names: string[];
  /** Encoded CommunityRecords, end to end. */
  readonly records: Uint8Array;
  readonly recordOffsets: Uint32Array;
  /** How many were left out for having fewer pages than `minMembers`. */
  readonly tooSmall: number;
}

export const describe: Task<Batch & { readonly minMembers: number }, Described> = {
  name: 'expand/describe',
  run({ key, from, to, minMembers }, { run, work }) {
    const { graph, siteOf } = readGround(run, workFile(work, key, 'ground'));
    const merged = seededIn(run.open(workFile(work, key, 'members')));
    const ranker = new MemberRanker(graph, siteOf, merged.offsets[2 * to] - merged.offsets[2 * from]);
    const [seeds, scores, recordOffsets, names, records] = [
      [] as number[],
      [] as number[],
      [0],
      [] as string[],
      [] as Uint8Array[],
    ];
    let tooSmall = 0;
    for (let community = from; community < to; community++) {
      const ranked = ranker.measure(membersOf(merged, community));
      if (ranked.links === 0) continue;
      if (ranked.size < minMembers) {
        tooSmall++;
        continue;
      }
      const { name, terms, sites } = run.view(SnapshotNamer).name(ranker.keep());
      const { score, density, links } = ranked;
      const record = communityRecord.encode({ terms, sites, score, density, links, copied: false, evidence: null });
      recordOffsets.push(recordOffsets[records.length] + record.length);
      records.push(record);
      names.push(name);
      scores.push(score);
      seeds.push(merged.seeds[community]);
    }
    return {
      ...ranker.kept(),
      seeds: Uint32Array.from(seeds),
      scores: Float64Array.from(scores),
      names,
      records: concat(Uint8Array, records),
      recordOffsets: Uint32Array.from(recordOffsets),
      tooSmall,
    };
  },
};

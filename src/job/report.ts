// What a finished job has to show.
import { type CommunityHead, listCommunities } from '../features/community/queries/communities.js';
import { type Stats, stats } from '../features/inspect/stats.js';
import { StoredRun } from '../store/run.js';

export interface JobReport extends Stats {
  out: string;
  /** The best few communities. */
  best: CommunityHead[];
  /** Each trawl with its run folder; the first is the run itself. */
  trawls: { name: string; folder: string; cores: number; communities: number }[];
  /** Stages whose stored results were current. */
  reused: string[];
  outputs: { out: string; reused: boolean }[];
  seconds: number;
}

const BEST = 10;

export function reportOf(out: string, branches: { name: string; folder: string }[]) {
  const run = new StoredRun(out);
  return {
    ...stats(run),
    out,
    best: run.has('expand') ? listCommunities(run, { limit: BEST }) : [],
    trawls: branches.map(({ name, folder }) => {
      const { cores, communities } = stats(new StoredRun(folder));
      return { name, folder, cores, communities };
    }),
  };
}

// What a finished job has to show.
import { type Overview, overviewOf } from '../features/community/queries/overview.js';
import { type Stats, stats } from '../features/inspect/stats.js';
import { StoredRun } from '../store/run.js';

export interface JobReport extends Stats, Overview {
  out: string;
  /** Each trawl with its run folder; the first is the run itself. */
  trawls: { name: string; folder: string; cores: number; communities: number }[];
  /** Stages whose stored results were current. */
  reused: string[];
  outputs: { out: string; reused: boolean }[];
  seconds: number;
}

export function reportOf(out: string, branches: { name: string; folder: string }[]) {
  const run = new StoredRun(out);
  return {
    ...stats(run),
    out,
    ...overviewOf(run),
    trawls: branches.map(({ name, folder }) => {
      const { cores, communities } = stats(new StoredRun(folder));
      return { name, folder, cores, communities };
    }),
  };
}

// A run in numbers, from its manifest alone.

import type { StoredRun } from '../../store/run.js';
import type { ClassifySummary } from '../classify/index.js';
import type { ExpandSummary } from '../community/index.js';
import type { LoadSummary } from '../load/index.js';
import type { PruneSummary } from '../prune/index.js';
import type { TrawlResult, TrawlSummary } from '../trawl/index.js';
import { storedBytes } from './status.js';

export interface Stats extends LoadSummary {
  /** 0 also if the stage has not run; `stages` tells. */
  cores: number;
  communities: number;
  /** At all levels. 0 also in a run from before there were themes. */
  themes: number;
  /** The stages with a current result. */
  stages: string[];
  /** How names became pages. */
  rules: { grain: string; fold: boolean; sharedHost: string[] };
  trawl?: TrawlResult;
  rejected?: { mirrors: number; farms: number };
  expand?: ExpandSummary;
  classify?: ClassifySummary;
  size: {
    /** The whole run on disk. */
    storedBytes: number;
    /** The adjacency arrays in both directions and the site numbers, which a trawl holds in memory. */
    graphBytes: number;
    /** The most memory that any stage took. */
    peakBytes: number;
    storedBytesPerLink: number;
    storedBytesPerPage: number;
    peakBytesPerLink: number;
    peakBytesPerPage: number;
  };
}

export function stats(run: StoredRun): Stats {
  const load = run.summary<LoadSummary>('load');
  const summary = <T>(stage: string) => (run.has(stage) ? run.summary<T>(stage) : undefined);
  const [prune, trawl, expand] = [
    summary<PruneSummary>('prune'),
    summary<TrawlSummary>('trawl'),
    summary<ExpandSummary>('expand'),
  ];
  const { grain, fold, sharedHost } = run.settings<Stats['rules']>('load');
  const { pages, captured, links, sites, ...rest } = load;
  const stored = run.stages.reduce((sum, stage) => sum + storedBytes(run, stage), 0);
  const peakBytes = Math.max(...run.stages.map((stage) => stage.peakBytes));
  const per = (bytes: number, count: number) => (count > 0 ? Math.round((10 * bytes) / count) / 10 : 0);
  return {
    pages,
    captured,
    links,
    sites,
    cores: trawl?.cores ?? 0,
    communities: expand?.communities ?? 0,
    themes: expand?.themes ?? 0,
    stages: run.stages.map(({ name }) => name),
    ...rest,
    rules: { grain, fold, sharedHost },
    trawl: trawl && prune && { ...trawl, pruning: { loaded: prune.loaded, kept: prune.kept, rules: prune.rules } },
    rejected: prune && { mirrors: prune.mirrors, farms: prune.farms },
    expand,
    classify: summary<ClassifySummary>('classify'),
    size: {
      storedBytes: stored,
      graphBytes: 8 * links + 12 * pages,
      peakBytes,
      storedBytesPerLink: per(stored, links),
      storedBytesPerPage: per(stored, pages),
      peakBytesPerLink: per(peakBytes, links),
      peakBytesPerPage: per(peakBytes, pages),
    },
  };
}

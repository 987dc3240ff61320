// A job is everything that `run` does: one load, one or more trawls over it, and the files to write from them.

import { flag, type Options, path } from '../core/settings.js';
import { classifySettings } from '../features/classify/settings.js';
import { expandSettings } from '../features/community/settings.js';
import type { Input } from '../features/load/load.js';
import { loadFlags } from '../features/load/settings.js';
import { pruneAndTrawlSettings } from '../features/trawl/settings.js';

/** The flags of `run`: those of every stage. */
export const runSettings = {
  out: path('the run folder to write', 'RUN'),
  ...loadFlags,
  ...pruneAndTrawlSettings,
  ...expandSettings,
  ...classifySettings,
  index: flag('leave the text index to be built by the first search', true),
};

export type RunOptions = Options<typeof runSettings>;

export interface Trawl {
  /** The first trawl is the run's own. Each further one is a run of its own in RUN/trawls/NAME, sharing the load. */
  name: string;
  options: Options<typeof pruneAndTrawlSettings>;
}

/** A file or folder that is written from a finished run. */
export interface Output {
  /** A key of OUTPUT_KINDS. */
  kind: string;
  /** What to export, the query, the URL, or the ranking method. */
  subject: string;
  out: string;
  /** The name of the trawl to use. Default: the first. */
  trawl?: string;
  options: Record<string, unknown>;
}

/** Paths in it are absolute, or relative to the working folder. */
export interface Job {
  /** The pipeline file that it was read from. */
  file?: string;
  inputs: Input[];
  out?: string;
  load: Options<typeof loadFlags>;
  trawls: Trawl[];
  expand: Options<typeof expandSettings> | false;
  /** The stage runs if this names labels or a model. */
  classify: Options<typeof classifySettings>;
  index: boolean;
  outputs: Output[];
}

export const plainJob = (): Job => ({
  inputs: [],
  load: {},
  trawls: [{ name: 'main', options: {} }],
  expand: {},
  classify: {},
  index: true,
  outputs: [],
});

/** The job with flags, and inputs if any are given, laid over its own settings. */
export function withFlags(job: Job, inputs: Input[], flags: RunOptions): Job {
  const of = (table: object) =>
    Object.fromEntries(Object.entries(flags).filter(([key, value]) => key in table && value !== undefined));
  return {
    file: job.file,
    inputs: inputs.length > 0 ? inputs : job.inputs,
    out: flags.out ?? job.out,
    load: { ...job.load, ...of(loadFlags) },
    trawls: job.trawls.map(({ name, options }) => ({ name, options: { ...options, ...of(pruneAndTrawlSettings) } })),
    expand: job.expand && { ...job.expand, ...of(expandSettings) },
    classify: { ...job.classify, ...of(classifySettings) },
    index: flags.index ?? job.index,
    outputs: job.outputs,
  };
}

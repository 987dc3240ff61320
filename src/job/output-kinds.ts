// The kinds of output that a pipeline file can ask for.

import { choice, path, type SettingTable, text } from '../core/settings.js';
import { directorySettings } from '../features/directory/settings.js';
import { EXPORTS, type ExportName, exportSettings } from '../features/export/settings.js';
import { knownForSettings, rankSettings, searchSettings, similarSettings } from '../features/rank/settings.js';
import { writeAtomically } from '../formats/write/atomic-files.js';
import type { StageControl } from '../runtime/control.js';
import type { StoredRun } from '../store/run.js';
import type { Output } from './job.js';

interface OutputKind {
  /** Its key in a pipeline file. */
  readonly section: string;
  readonly settings: SettingTable;
  /** The setting that becomes `Output.subject`, and must be given. */
  readonly subject?: string;
  write(run: StoredRun, output: Output, control: StageControl): Promise<unknown>;
}

const common = { out: path('where to write it'), trawl: text('the name of the trawl to use (default: the first)') };
const url = text('a page of the snapshot');

/** Writes a query's answer as its command prints it under --json. */
const answered =
  (ask: OutputKind['write']): OutputKind['write'] =>
  async (run, output, control) =>
    writeAtomically(output.out, `${JSON.stringify(await ask(run, output, control))}\n`);

export const OUTPUT_KINDS: Record<string, OutputKind> = {
  export: {
    section: 'exports',
    subject: 'what',
    settings: { what: choice('what to export', EXPORTS, undefined), ...exportSettings, ...common },
    async write(run, { subject, out, options }, control) {
      const { exportRun } = await import('../features/export/export.js');
      return exportRun(run, subject as ExportName, { ...options, out }, control);
    },
  },
  model: {
    section: 'save-model',
    settings: { out: common.out },
    write: async (run, { out }) => (await import('../features/classify/stored-model.js')).saveModel(run, out),
  },
  directory: {
    section: 'directory',
    settings: { ...directorySettings, trawl: common.trawl },
    write: async (run, { out, options }, control) =>
      (await import('../features/directory/build.js')).buildDirectory(run, { ...options, out }, control),
  },
  rank: {
    section: 'rank',
    settings: { ...rankSettings, ...common },
    write: answered(async (run, { options }, control) =>
      (await import('../features/rank/queries/rank.js')).rank(run, options, control),
    ),
  },
  search: {
    section: 'search',
    subject: 'query',
    settings: { query: text('the words to search for'), ...searchSettings, ...common },
    write: answered(async (run, { subject, options }, control) =>
      (await import('../features/search/search.js')).search(run, subject, options, control),
    ),
  },
  similar: {
    section: 'similar',
    subject: 'url',
    settings: { url, ...similarSettings, ...common },
    write: answered(async (run, { subject, options }) =>
      (await import('../features/search/similar.js')).similar(run, subject, options),
    ),
  },
  'known-for': {
    section: 'known-for',
    subject: 'url',
    settings: { url, ...knownForSettings, ...common },
    write: answered(async (run, { subject, options }, control) =>
      (await import('../features/search/known-for.js')).knownFor(run, subject, options, control),
    ),
  },
};

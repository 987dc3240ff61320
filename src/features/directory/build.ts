// directory: compiles a run's directory, and writes it to a folder in every format.

import { WebtrawlError } from '../../core/errors.js';
import { type Options, resolveSettings } from '../../core/settings.js';
import type { StoredRun } from '../../store/run.js';
import { shownCommunities } from '../community/index.js';
import type { IndexControl } from '../text-index/index.js';
import { chooseTaxonomy, compileDirectory } from './compile.js';
import { allTopics, type Directory, entriesOf } from './directory.js';
import { directoryFiles } from './output/files.js';
import { OwnedFolder } from './output/owned-folder.js';
import { directorySettings } from './settings.js';
import { writeTaxonomy } from './taxonomy-file.js';

export interface DirectorySummary {
  /** '' if only a taxonomy file was written. */
  out: string;
  taxonomyFile?: string;
  source: Directory['source'];
  /** Topics at every depth, and the different pages that they list. */
  topics: number;
  pages: number;
  /** The top-level topics, each with those two counts for its branch. */
  branches: { name: string; topics: number; pages: number }[];
  /** The paths of the topics that have neither pages nor topics. */
  empty: string[];
  /** How many communities fit no topic, and the names of those that are listed. Absent if the run has no communities. */
  emerging?: { count: number; names: string[] };
  /** The communities that `communities` or `maxThemes` left out, emerging ones apart. */
  unlisted: number;
  /** Whether `maxThemes` left any theme out. */
  hasMoreThemes: boolean;
  /** The communities that were left out because their hubs repeat one list. */
  copied: number;
  notes: string[];
}

function sizeOf(branches: Directory['topics']) {
  const topics = allTopics(branches);
  return { topics: topics.length, pages: new Set(topics.flatMap(entriesOf).map(({ url }) => url)).size };
}

export async function buildDirectory(
  run: StoredRun,
  options: Options<typeof directorySettings>,
  control: IndexControl = {},
): Promise<DirectorySummary> {
  const settings = resolveSettings(directorySettings, options);
  const { out, writeTaxonomy: taxonomyFile } = settings;
  if (out === '-' || (out === undefined && taxonomyFile === undefined))
    throw new WebtrawlError('usage', 'a directory needs a folder to be written to. Give --out DIR');
  const folder = out === undefined ? undefined : new OwnedFolder(out);
  const chosen = chooseTaxonomy(run, settings);
  if (taxonomyFile !== undefined && chosen.source === 'communities') {
    const next = `It has no themes; to find them, run: webtrawl expand ${run.name}`;
    throw new WebtrawlError('run', `${run.name} has no tree of topics to write as a taxonomy. ${next}`);
  }
  const { directory, hasEmerging, unlisted, notes } = await compileDirectory(run, chosen, settings, control);
  if (taxonomyFile !== undefined) writeTaxonomy(taxonomyFile, { title: directory.title, ...chosen.taxonomy });
  const kept = folder?.replace(directoryFiles(directory)) ?? [];
  for (const path of kept)
    notes.push(`${path} is no longer part of the directory, but was changed by hand, so it stays`);
  if (chosen.source === 'communities' && directory.topics.length === 0)
    notes.push(`${run.name} has no communities to list. Give --taxonomy FILE, or see: webtrawl stats ${run.name}`);
  for (const note of notes) control.onWarning?.(note);
  const { source, topics, emerging, emergingCount } = directory;
  let copied = 0;
  for (const _ of run.has('expand') ? shownCommunities(run, false, 'copied') : []) copied++;
  return {
    out: out ?? '',
    ...(taxonomyFile !== undefined && { taxonomyFile }),
    source,
    ...sizeOf(topics),
    branches: topics.map((topic) => ({ name: topic.name, ...sizeOf([topic]) })),
    empty: allTopics(topics)
      .filter((topic) => topic.topics.length + entriesOf(topic).length === 0)
      .map(({ path }) => path),
    ...(hasEmerging && { emerging: { count: emergingCount, names: emerging.map(({ name }) => name) } }),
    unlisted,
    hasMoreThemes: chosen.hasMoreThemes ?? false,
    copied,
    notes,
  };
}

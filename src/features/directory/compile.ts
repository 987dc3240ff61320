// Compiles a run's directory: its topics filled, and the communities that fit none of them.
import { setImmediate } from 'node:timers/promises';
import { WebtrawlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { StoredRun } from '../../store/run.js';
import { parseReplayPattern, type ReplayLink } from '../../url/replay.js';
import { curatedThemes } from '../community/index.js';
import { readCuration } from '../curation/index.js';
import { Snapshot } from '../load/index.js';
import type { IndexControl } from '../text-index/index.js';
import { communityTopic, type FilledTopic, placeCommunities } from './community-topics.js';
import { allTopics, type Directory, type DirectoryTopic, EMERGING, LISTS } from './directory.js';
import { type Filler, fill } from './fill.js';
import { CommunityFit } from './fit.js';
import { readRunTaxonomy, taxonomyOfCategories } from './queries/taxonomy.js';
import type { directorySettings } from './settings.js';
import { pathKey, placedNodes, stopSitesOf, type Taxonomy } from './taxonomy.js';
import { readTaxonomy } from './taxonomy-file.js';
import { taxonomyOfThemes } from './theme-taxonomy.js';

type DirectorySettings = Settings<typeof directorySettings>;

/** The defaults of `communities`. */
const COMMUNITIES = { underThemes: 1000, withoutTopic: 100 };

export interface ChosenTaxonomy {
  readonly taxonomy: Taxonomy;
  readonly source: Directory['source'];
  /** Whether `maxThemes` left any out. */
  readonly hasMoreThemes?: boolean;
}

export function chooseTaxonomy(run: StoredRun, settings: DirectorySettings): ChosenTaxonomy {
  const { taxonomy: file, themes: wantsThemes } = settings;
  if (wantsThemes && file !== undefined)
    throw new WebtrawlError('usage', '--themes and --taxonomy both say where the topics come from. Give one');
  const written = file === undefined ? readRunTaxonomy(run) : readTaxonomy(file);
  if (written?.topics.length && !wantsThemes) return { taxonomy: written, source: 'taxonomy' };
  if (file)
    throw new WebtrawlError('usage', `${file} has no topics. List them under "topics:", as in "- name: Cheese"`);
  if (run.has('classify') && !wantsThemes)
    return { taxonomy: { ...written, ...taxonomyOfCategories(run) }, source: 'categories' };
  const themes = curatedThemes(run);
  if (themes && themes.branches(undefined).length > 0) {
    const { taxonomy, hasMore } = taxonomyOfThemes(run, themes, settings.maxThemes);
    return { taxonomy: { ...written, ...taxonomy }, source: 'themes', hasMoreThemes: hasMore };
  }
  if (wantsThemes) {
    const next = themes ? ', as it has no communities' : `. First run: webtrawl expand ${run.name}`;
    throw new WebtrawlError('run', `${run.name} has no themes${next}`);
  }
  if (run.has('expand')) return { taxonomy: { ...written, topics: [] }, source: 'communities' };
  throw new WebtrawlError(
    'run',
    `${run.name} has no categories or communities to list. Give --taxonomy FILE, or first run trawl and expand, or classify`,
  );
}

/** Every topic, each parent before its children and holding them. */
async function fillAll(filler: Filler, fit: CommunityFit | undefined, notes: string[]): Promise<FilledTopic[]> {
  const { taxonomy, control } = filler;
  const nodes = placedNodes(taxonomy.topics);
  const topics: FilledTopic[] = [];
  const fillBranch = async (parent?: DirectoryTopic): Promise<Iterable<number>[]> => {
    const [number, total] = [topics.length, nodes.length];
    control.onProgress?.({ stage: 'directory', step: 'filling', done: number, total, unit: 'topics' });
    await setImmediate();
    control.signal?.throwIfAborted();
    const { node, path, above } = nodes[number];
    const { filled, covered } = await fill(filler, nodes[number]);
    const { rejected: _, notes: own, ...listing } = filled;
    const topic: DirectoryTopic = { ...listing, communities: [], topics: [] };
    topics.push({ topic, stopSites: stopSitesOf(taxonomy, nodes[number]) });
    parent?.topics.push(topic);
    notes.push(...own.map((note) => `${path}: ${note}`));
    for (const _child of node.topics ?? []) covered.push(...(await fillBranch(topic)));
    fit?.add(number, covered, above.length);
    return covered;
  };
  while (topics.length < nodes.length) await fillBranch();
  return topics;
}

function linkToCaptures(snapshot: Snapshot, topics: DirectoryTopic[], replay: ReplayLink): void {
  for (const entry of allTopics(topics).flatMap((topic) => LISTS.flatMap((list) => topic[list]))) {
    const address = replay(entry.url, entry.missing ? undefined : snapshot.captureDate(snapshot.find(entry.url)));
    if (address) entry.replay = address;
  }
}

function strayDecisions({ decisions }: Filler, { topics, emerging }: Directory): string[] {
  const paths = new Set(allTopics([...topics, ...emerging]).map(({ path }) => pathKey(path)));
  const strays = new Set(decisions.map(({ node }) => node).filter((node) => !paths.has(pathKey(node))));
  return [...strays].map((node) => `${node}: It has pinned or rejected pages, but is no topic of this directory`);
}

/** `notes` are sentences for the curator, each starting with the path of its topic. */
export async function compileDirectory(
  run: StoredRun,
  { taxonomy, source }: ChosenTaxonomy,
  settings: DirectorySettings,
  control: IndexControl,
) {
  const replay = settings.replay === undefined ? undefined : parseReplayPattern(settings.replay);
  const curated = settings.curation === undefined ? [run] : [new StoredRun(settings.curation), run];
  const decisions = curated.flatMap(({ folder }) => readCuration(folder).directory);
  const filler: Filler = { run, taxonomy, decisions, settings, control };
  const fit = run.has('expand') ? new CommunityFit(run) : undefined;
  const notes: string[] = [];
  const filled = await fillAll(filler, fit, notes);
  const { unplaced, unlisted } = fit
    ? placeCommunities(filler, fit, filled, settings.communities ?? COMMUNITIES.underThemes)
    : { unplaced: [], unlisted: 0 };
  const place = {
    parent: source === 'communities' ? '' : `${EMERGING}/`,
    taken: new Set<string>(),
    stopSites: taxonomy.stopSites,
  };
  // In the tree of themes, a community has no place only if its theme was too small to be listed.
  const most = source === 'themes' ? 0 : (settings.communities ?? COMMUNITIES.withoutTopic);
  const listed = unplaced.slice(0, most).map((community) => communityTopic(filler, community, place));
  const hasEmerging = source === 'taxonomy' || source === 'categories';
  const directory: Directory = {
    title: settings.title ?? taxonomy.title ?? 'Web directory',
    ...(taxonomy.description && { description: taxonomy.description }),
    source,
    topics:
      source === 'communities' ? listed : filled.map(({ topic }) => topic).filter(({ path }) => !path.includes('/')),
    emerging: hasEmerging ? listed : [],
    emergingCount: hasEmerging ? unplaced.length : 0,
  };
  if (replay) linkToCaptures(run.view(Snapshot), [...directory.topics, ...directory.emerging], replay);
  return {
    directory,
    hasEmerging: hasEmerging && fit !== undefined,
    unlisted: unlisted + (hasEmerging ? 0 : unplaced.length - listed.length),
    notes: [...notes, ...strayDecisions(filler, directory)],
  };
}

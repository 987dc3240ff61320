// Compiles a run's directory: its topics filled, and the communities that fit none of them.
import { setImmediate } from 'node:timers/promises';
import { WebtrawlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { StoredRun } from '../../store/run.js';
import type { MemberRow } from '../community/index.js';
import { Communities, communityById, shownCommunities } from '../community/index.js';
import { readCuration } from '../curation/index.js';
import { Snapshot } from '../load/index.js';
import { onSites } from '../rank/index.js';
import type { IndexControl } from '../text-index/index.js';
import { allTopics, type Directory, type DirectoryTopic, EMERGING } from './directory.js';
import { type Filler, fill } from './fill.js';
import { CommunityFit } from './fit.js';
import { Lister } from './lister.js';
import { readRunTaxonomy, taxonomyOfCategories } from './queries/taxonomy.js';
import type { directorySettings } from './settings.js';
import { pathKey, placedNodes, type Taxonomy } from './taxonomy.js';
import { readTaxonomy } from './taxonomy-file.js';

type DirectorySettings = Settings<typeof directorySettings>;

const COMMUNITIES_PER_TOPIC = 12;

function chooseTaxonomy(run: StoredRun, file: string | undefined): { taxonomy: Taxonomy; source: Directory['source'] } {
  const written = file === undefined ? readRunTaxonomy(run) : readTaxonomy(file);
  if (written?.topics.length) return { taxonomy: written, source: 'taxonomy' };
  if (file)
    throw new WebtrawlError('usage', `${file} has no topics. List them under "topics:", as in "- name: Cheese"`);
  if (run.has('classify')) return { taxonomy: { ...written, ...taxonomyOfCategories(run) }, source: 'categories' };
  if (run.has('expand')) return { taxonomy: { ...written, topics: [] }, source: 'communities' };
  throw new WebtrawlError(
    'run',
    `${run.name} has no categories or communities to list. Give --taxonomy FILE, or first run trawl and expand, or classify`,
  );
}

/** Every topic, each parent before its children and holding them. */
async function fillAll(filler: Filler, fit: CommunityFit | undefined, notes: string[]): Promise<DirectoryTopic[]> {
  const { taxonomy, control } = filler;
  const nodes = placedNodes(taxonomy.topics);
  const topics: DirectoryTopic[] = [];
  const fillBranch = async (parent?: DirectoryTopic): Promise<Iterable<number>[]> => {
    const [number, total] = [topics.length, nodes.length];
    control.onProgress?.({ stage: 'directory', step: 'filling', done: number, total, unit: 'topics' });
    await setImmediate();
    control.signal?.throwIfAborted();
    const { node, path, above } = nodes[number];
    const { filled, covered } = await fill(filler, nodes[number]);
    const { rejected: _, notes: own, ...listing } = filled;
    const topic: DirectoryTopic = { ...listing, communities: [], topics: [] };
    topics.push(topic);
    parent?.topics.push(topic);
    notes.push(...own.map((note) => `${path}: ${note}`));
    for (const _child of node.topics ?? []) covered.push(...(await fillBranch(topic)));
    fit?.add(number, covered, above.length);
    return covered;
  };
  while (topics.length < nodes.length) await fillBranch();
  return topics;
}

function communityTopic({ run, taxonomy, decisions, settings }: Filler, community: number, parent: string) {
  const snapshot = run.view(Snapshot);
  const { id, name, terms, hubs, authorities } = communityById(run, community + 1);
  const path = parent + name.replaceAll('/', '-');
  const pinned = [...authorities, ...hubs].filter(({ verdict }) => verdict === 'in').map(({ url }) => url);
  const lister = new Lister(snapshot, { path, pinned, stopSites: taxonomy.stopSites }, decisions, settings.perSite);
  const list = (members: MemberRow[]) =>
    lister.list(
      members.map(({ url, score }) => ({ page: snapshot.find(url), score })),
      settings.top,
    );
  return {
    name,
    path,
    ...(terms.length > 0 && { description: terms.join(', ') }),
    pinned: lister.decided('in'),
    authorities: list(authorities),
    hubs: list(hubs),
    pages: [],
    classified: 0,
    communities: [{ id, name }],
    topics: [],
  } satisfies DirectoryTopic;
}

/** Notes each community in the topic that it fits, and gives the others, less those that lie on stop-sites. */
function placeCommunities({ run, taxonomy }: Filler, fit: CommunityFit, topics: DirectoryTopic[]): number[] {
  const [communities, snapshot] = [run.view(Communities), run.view(Snapshot)];
  const isStopped = onSites(taxonomy.stopSites ?? []);
  const isShunned = (community: number) =>
    taxonomy.stopSites && communities.members(community).authorities.every((page) => isStopped(snapshot.url(page)));
  const unplaced: number[] = [];
  for (const [community, decided] of shownCommunities(run)) {
    const topic: DirectoryTopic | undefined = topics[fit.topicOf(community)];
    if (!topic && !isShunned(community)) unplaced.push(community);
    if (topic && topic.communities.length < COMMUNITIES_PER_TOPIC)
      topic.communities.push({ id: community + 1, name: decided?.name ?? communities.name(community) });
  }
  return unplaced;
}

function strayDecisions({ decisions }: Filler, { topics, emerging }: Directory): string[] {
  const paths = new Set(allTopics([...topics, ...emerging]).map(({ path }) => pathKey(path)));
  const strays = new Set(decisions.map(({ node }) => node).filter((node) => !paths.has(pathKey(node))));
  return [...strays].map((node) => `${node}: It has pinned or rejected pages, but is no topic of this directory`);
}

/** `notes` are sentences for the curator, each starting with the path of its topic. */
export async function compileDirectory(run: StoredRun, settings: DirectorySettings, control: IndexControl) {
  const { taxonomy, source } = chooseTaxonomy(run, settings.taxonomy);
  const curated = settings.curation === undefined ? [run] : [new StoredRun(settings.curation), run];
  const decisions = curated.flatMap(({ folder }) => readCuration(folder).directory);
  const filler: Filler = { run, taxonomy, decisions, settings, control };
  const fit = run.has('expand') ? new CommunityFit(run) : undefined;
  const notes: string[] = [];
  const topics = await fillAll(filler, fit, notes);
  const unplaced = fit ? placeCommunities(filler, fit, topics) : [];
  const parent = source === 'communities' ? '' : `${EMERGING}/`;
  const listed = unplaced.slice(0, settings.communities).map((community) => communityTopic(filler, community, parent));
  const directory: Directory = {
    title: settings.title ?? taxonomy.title ?? 'Web directory',
    ...(taxonomy.description && { description: taxonomy.description }),
    source,
    ...(source === 'communities'
      ? { topics: listed, emerging: [], emergingCount: 0 }
      : { topics: topics.filter(({ path }) => !path.includes('/')), emerging: listed, emergingCount: unplaced.length }),
  };
  const unlisted = source === 'communities' ? unplaced.length - listed.length : 0;
  return { directory, unlisted, notes: [...notes, ...strayDecisions(filler, directory)] };
}

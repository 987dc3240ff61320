// Gives the run's topical communities their places in a directory: under their theme, beside the topic that they fit,
// or among the emerging topics. Copied communities have none.
import { Communities, communityById, curatedThemes, type MemberRow, shownCommunities } from '../community/index.js';
import { Snapshot } from '../load/index.js';
import { onSites } from '../rank/index.js';
import type { DirectoryTopic } from './directory.js';
import type { Filler } from './fill.js';
import type { CommunityFit } from './fit.js';
import { Lister } from './lister.js';
import { distinctName, pathKey } from './taxonomy.js';

const COMMUNITIES_PER_TOPIC = 12;
const KEYWORDS = 6;

export interface FilledTopic {
  readonly topic: DirectoryTopic;
  /** Those that hold for it, its ancestors' included. */
  readonly stopSites: string[];
}

/** `parent` is '' or ends in a slash. `taken` has the path keys of its siblings' names, and gets its own. */
export function communityTopic(
  { run, decisions, settings }: Filler,
  community: number,
  { parent, taken, stopSites }: { parent: string; taken: Set<string>; stopSites: string[] | undefined },
): DirectoryTopic {
  const snapshot = run.view(Snapshot);
  const { id, name, terms, hubs, authorities } = communityById(run, community + 1);
  const path = parent + distinctName(name, taken);
  const pinned = [...authorities, ...hubs].filter(({ verdict }) => verdict === 'in').map(({ url }) => url);
  const lister = new Lister(run, { path, pinned, stopSites }, decisions, settings.perSite);
  const list = (members: MemberRow[]) =>
    lister.list(
      members.map(({ url, score }) => ({ page: snapshot.find(url), score })),
      settings.top,
    );
  return {
    name,
    path,
    ...(terms.length > 0 && { description: `Keywords: ${terms.slice(0, KEYWORDS).join(', ')}` }),
    community: { id, pages: new Set([...hubs, ...authorities].map(({ url }) => url)).size },
    pinned: lister.decided('in'),
    authorities: list(authorities),
    hubs: list(hubs),
    pages: [],
    classified: 0,
    communities: [{ id, name }],
    topics: [],
  };
}

/**
 * The best `limit` communities whose themes are in the directory become topics under them. Gives the number of the
 * other such, and the communities that have no place, less those that lie on stop-sites.
 */
export function placeCommunities(filler: Filler, fit: CommunityFit, topics: FilledTopic[], limit: number) {
  const { run, taxonomy } = filler;
  const [communities, snapshot, themes] = [run.view(Communities), run.view(Snapshot), curatedThemes(run)];
  const isStopped = onSites(taxonomy.stopSites ?? []);
  const isShunned = (community: number) =>
    taxonomy.stopSites && communities.members(community).authorities.every((page) => isStopped(snapshot.url(page)));
  // Of two topics for one theme, the later and so the deeper has its communities.
  const ofTheme = new Map(topics.flatMap((filled) => (filled.topic.theme ? [[filled.topic.theme.id, filled]] : [])));
  const homeOf = (community: number) => {
    const theme = ofTheme.size > 0 ? (themes?.ofCommunity(community) ?? null) : null;
    const above = theme === null ? [] : (themes?.stored.path(theme) ?? []);
    return ofTheme.get((above.findLast((each) => ofTheme.has(each + 1)) ?? -1) + 1);
  };

  const unplaced: number[] = [];
  let underThemes = 0;
  for (const [community, decided] of shownCommunities(run, false, 'topic')) {
    const fitting: FilledTopic | undefined = topics[fit.topicOf(community)];
    const home = fitting ? undefined : homeOf(community);
    const topic = (fitting ?? home)?.topic;
    if (!fitting && isShunned(community)) continue;
    if (!topic) unplaced.push(community);
    else if (topic.communities.length < COMMUNITIES_PER_TOPIC)
      topic.communities.push({ id: community + 1, name: decided?.name ?? communities.name(community) });
    if (!home || underThemes++ >= limit) continue;
    const { path, topics: siblings } = home.topic;
    const taken = new Set(siblings.map((sibling) => pathKey(sibling.path.slice(path.length))));
    siblings.push(communityTopic(filler, community, { parent: `${path}/`, taken, stopSites: home.stopSites }));
  }
  return { unplaced, unlisted: Math.max(0, underThemes - limit) };
}

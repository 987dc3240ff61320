// The JSON API. Each endpoint names its parameters and calls the library; docs/explorer.md describes them.
import { randomUUID } from 'node:crypto';
import { basename, join } from 'node:path';
import { paged, pagingSettings } from '../core/paging.js';
import { choice, flag, integer, list, resolveSettings, text } from '../core/settings.js';
import { correctCategory, leastCertain, listCategories } from '../features/classify/queries/categories.js';
import { decideCommunity, decideMember, moveCommunity } from '../features/community/queries/decisions.js';
import { communityAffiliates, communityDetail, membershipLinks } from '../features/community/queries/detail.js';
import { findCommunities, findCommunitySettings } from '../features/community/queries/find.js';
import { communityNeighbours } from '../features/community/queries/graph.js';
import { communityMap, communityMapSettings } from '../features/community/queries/map.js';
import { themeMap } from '../features/community/queries/theme-map.js';
import { findThemes, listThemes, themeById, themePages } from '../features/community/queries/themes.js';
import {
  addTopic,
  currentTaxonomy,
  decideTopicPage,
  editTopic,
  markTopic,
  removeTopic,
  TOPIC_LISTS,
  topicSettings,
  tryTopic,
} from '../features/directory/queries/taxonomy-edits.js';
import { fillSettings } from '../features/directory/settings.js';
import { exportRun } from '../features/export/export.js';
import { EXPORT_FORMATS, EXPORTS, graphSettings } from '../features/export/settings.js';
import { degreeDistributions } from '../features/inspect/degrees.js';
import { describePage, pageLinkSettings, pageLinks } from '../features/inspect/page.js';
import { stats } from '../features/inspect/stats.js';
import { staleness } from '../features/inspect/status.js';
import { Snapshot } from '../features/load/snapshot.js';
import { readProblems } from '../features/load/summary.js';
import { rejectedRows } from '../features/prune/queries/rejected.js';
import { knownForSettings, searchSettings, similarSettings } from '../features/rank/settings.js';
import { knownFor } from '../features/search/known-for.js';
import { search } from '../features/search/search.js';
import { similar } from '../features/search/similar.js';
import { renameTheme } from '../features/themes/queries/names.js';
import { coreById } from '../features/trawl/queries/cores.js';
import { parseReplayPattern } from '../url/replay.js';
import { endpoint } from './endpoint.js';

const id = integer('the number of a theme, a community or a core', undefined, { min: 1 });
const url = text('the URL of a page');
const path = text('the path of a topic, as in Arts/Film');
const oneOf = <Choice extends string>(choices: readonly Choice[]) =>
  choice(`one of ${choices.join(', ')}`, choices, undefined);
const verdict = oneOf(['in', 'undecided', 'out']);
const paging = (given: object) => resolveSettings(pagingSettings, given);

/** Answered to GET. */
export const questions = {
  run: endpoint('quick', {}, {}, (run, _, { readOnly = false, replay }) => ({
    name: basename(run.folder),
    readOnly,
    hasReplay: replay !== undefined,
    hasText: run.view(Snapshot).content !== undefined,
    warnings: staleness(run),
    stages: run.stages.map(({ name, finished, seconds }) => ({
      name,
      finished: new Date(finished).toISOString(),
      seconds,
    })),
    stats: stats(run),
  })),
  degrees: endpoint('long', {}, {}, degreeDistributions),
  problems: endpoint('long', {}, pagingSettings, (run, given) => paged(readProblems(run), paging(given))),
  rejected: endpoint('long', {}, pagingSettings, (run, given) => paged(rejectedRows(run), paging(given))),

  themes: endpoint('list', {}, { parent: id, ...pagingSettings }, (run, given) => listThemes(run, given.parent, given)),
  'find-themes': endpoint('list', { query: text('the words') }, pagingSettings, (run, given) =>
    findThemes(run, given.query, given),
  ),
  theme: endpoint('list', { id }, pagingSettings, (run, given) => themeById(run, given.id, given)),
  'theme-pages': endpoint('list', { id }, pagingSettings, (run, given) => themePages(run, given.id, given)),
  'theme-map': endpoint('map', {}, { node: list('the key of a node') }, (run, given) => themeMap(run, given.node)),

  communities: endpoint('list', {}, findCommunitySettings, findCommunities),
  map: endpoint('map', {}, communityMapSettings, communityMap),
  community: endpoint('quick', { id }, pagingSettings, (run, given) => communityDetail(run, given.id, given)),
  neighbours: endpoint('list', { id }, { limit: pagingSettings.limit }, (run, given) => ({
    rows: communityNeighbours(run, given.id, paging(given)),
  })),
  affiliates: endpoint('quick', { id }, pagingSettings, (run, given) => communityAffiliates(run, given.id, given)),
  membership: endpoint('quick', { id, url }, pagingSettings, (run, given) =>
    membershipLinks(run, given.id, given.url, given),
  ),
  core: endpoint('quick', { id }, {}, (run, given) => coreById(run, given.id)),

  page: endpoint('quick', { url }, {}, (run, given, { replay }) => {
    const page = describePage(run, given.url);
    return { ...page, replay: replay && parseReplayPattern(replay)(page.url, page.captureDate) };
  }),
  links: endpoint('quick', { url }, pageLinkSettings, (run, given) => pageLinks(run, given.url, given)),
  similar: endpoint('long', { url }, similarSettings, (run, given) => similar(run, given.url, given)),
  'known-for': endpoint('long', { url }, knownForSettings, (run, given, control) =>
    knownFor(run, given.url, given, control),
  ),
  search: endpoint('long', {}, { query: text('the words'), ...searchSettings }, (run, given, control) =>
    search(run, given.query ?? '', given, control),
  ),

  categories: endpoint('long', {}, {}, (run) => ({ categories: listCategories(run) })),
  uncertain: endpoint('list', {}, pagingSettings, (run, given) => {
    const { total, pages } = leastCertain(run, given);
    return { total, offset: given.offset ?? 0, rows: pages };
  }),

  taxonomy: endpoint('list', {}, {}, currentTaxonomy),
  topic: endpoint('long', { path }, { query: topicSettings.query, ...fillSettings }, (run, given, control) =>
    tryTopic(run, given.path, given, control),
  ),
};

/** Answered to POST, and refused by a read-only server. */
export const changes = {
  'decide-community': endpoint('quick', { id }, { name: text('the name'), verdict }, (run, given) =>
    decideCommunity(run, given.id, given),
  ),
  'move-community': endpoint('quick', { id }, { theme: id }, (run, given) => moveCommunity(run, given.id, given.theme)),
  'rename-theme': endpoint('quick', { id }, { name: text('the name') }, (run, given) =>
    renameTheme(run, given.id, given.name ?? ''),
  ),
  'decide-member': endpoint('quick', { id, url, verdict }, {}, (run, given) =>
    decideMember(run, given.id, given.url, given.verdict),
  ),
  'correct-category': endpoint('quick', { url }, { category: text('the category') }, (run, given) => {
    correctCategory(run, given.url, given.category || undefined);
  }),

  'add-topic': endpoint('quick', { name: topicSettings.name }, { parent: path }, (run, given) =>
    addTopic(run, given.parent ?? '', given.name),
  ),
  'edit-topic': endpoint('quick', { path }, topicSettings, (run, { path: at, ...fields }) =>
    editTopic(run, at, fields),
  ),
  'mark-topic': endpoint(
    'quick',
    { path, list: oneOf(TOPIC_LISTS), item: text('a page or a site') },
    { marked: flag('false takes it off the list', true) },
    (run, given) => markTopic(run, given.path, given.list, given.item, given.marked),
  ),
  'remove-topic': endpoint('quick', { path }, {}, (run, given) => removeTopic(run, given.path)),
  'decide-topic-page': endpoint('quick', { path, url, verdict }, {}, (run, given) =>
    decideTopicPage(run, given.path, given.url, given.verdict),
  ),
};

/** Answered to GET with a file, which the server sends and then removes. */
export const downloads = {
  export: endpoint(
    'long',
    { what: oneOf(EXPORTS), format: oneOf(EXPORT_FORMATS) },
    graphSettings,
    async (run, given, control) => {
      const file = join(control.scratch, randomUUID());
      await exportRun(run, given.what, { ...given, out: file }, control);
      return { file, name: `${given.community ? `community-${given.community}` : given.what}.${given.format}` };
    },
  ),
};

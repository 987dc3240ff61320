import { copyFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { communityLines, communityListLines } from '../../../../src/cli/reports/communities.js';
import {
  communitiesOfPage,
  communityById,
  communityRows,
  listCommunities,
} from '../../../../src/features/community/queries/communities.js';
import { decideCommunity, decideMember } from '../../../../src/features/community/queries/decisions.js';
import { diffRuns } from '../../../../src/features/community/queries/diff.js';
import { communityGraph, communityNeighbours } from '../../../../src/features/community/queries/graph.js';
import { curationFile, readCuration } from '../../../../src/features/curation/stored.js';
import { rejectedRows } from '../../../../src/features/prune/queries/rejected.js';
import { webtrawl } from '../../../support/runs.js';
import { background, block, crowd, expandWeb, pagesNamed, range, topic, urlsOf } from '../support.js';

const [jazz, chess, tea] = [topic('jazz', 7, 7), topic('chess', 6, 6), topic('tea', 4, 4)];
const both = 'http://both.example/';
const copies = topic('copy', 3, 9);
const farm = range(5, (k) => `http://farm.example/${k}`);
const links = [
  ...[background, jazz.links, chess.links, tea.links, copies.links].flat(),
  ...block([both], [...jazz.authorities, ...chess.authorities]),
  ...block(farm, pagesNamed('pills', 3)),
  [tea.hubs[0], jazz.authorities[0]],
  [tea.hubs[1], jazz.authorities[1]],
];
const titles = ({ authorities }, title) => authorities.map((url) => ({ url, title }));
const records = [...titles(jazz, 'Jazz Guitar'), ...titles(chess, 'Chess Openings'), ...titles(tea, 'Green Tea')];
const fresh = () => expandWeb(links, { records });
const names = (rows) => rows.map(({ name }) => name);
const { run, rows, folder } = await fresh();

describe('communities', () => {
  test('are listed best first, a part at a time', () => {
    expect(names(listCommunities(run))).toEqual(['Jazz Guitar', 'Chess Openings', 'Green Tea']);
    expect(listCommunities(run, { offset: 1, limit: 1 })).toMatchObject([
      { id: 2, hubCount: 7, authorityCount: 6, density: 1 },
    ]);
    expect(listCommunities(run, { offset: 9 })).toEqual([]);
  });

  test('give the evidence for each member', () => {
    const community = communityById(run, 3);
    expect(community).toEqual(rows[2]);
    expect(community.authorities[0]).toEqual({
      url: tea.authorities[0],
      title: 'Green Tea',
      score: 0.5,
      links: 4,
      linkedFrom: tea.hubs,
    });
    expect(community.hubs.map(({ links }) => links)).toEqual([4, 4, 4, 4]);
  });

  test.each([0, 4, 1.5])('have no id %d', (id) => {
    expect(() => communityById(run, id)).toThrow('Choose from 1 to 3');
  });

  test('are found by page', () => {
    expect(communitiesOfPage(run, both)).toMatchObject([{ id: 1, roles: { hub: 0.353553 } }, { id: 2 }]);
    expect(communitiesOfPage(run, crowd[0])).toEqual([]);
  });

  test('touch where they share pages or cite each other', () => {
    expect(communityGraph(run).edges).toEqual([
      { source: 1, target: 2, shared: 1, links: 6 },
      { source: 2, target: 1, shared: 1, links: 7 },
      { source: 3, target: 1, shared: 0, links: 2 },
    ]);
    expect(communityGraph(run, { limit: 1 }).edges).toEqual([]);
    expect(communityNeighbours(run, 3)).toMatchObject([{ id: 1, name: 'Jazz Guitar', links: 2 }]);
  });

  test('print as text', () => {
    expect(communityListLines(rows)[1]).toMatch(/1 +Jazz Guitar +8 +7 +100.0% +jazz\d.example, jazz\d.example/);
    expect(communityLines(rows[2]).join('\n')).toMatch(/Community 3: Green Tea[\s\S]*0.500 +4 +Green Tea +http:..tea0/);
  });
});

test('rejected groups are listed by URL, largest first', () => {
  expect([...rejectedRows(run)]).toMatchObject([
    { id: 1, kind: 'mirror', pages: copies.hubs, targets: copies.authorities },
    { id: 2, kind: 'farm', pages: farm, sites: ['farm.example'] },
  ]);
});

describe('curation', () => {
  test('a member or a community that is marked out touches no other, in the graph and among neighbours', async () => {
    const { run } = await fresh();
    const contactsOf = (id) => {
      const edges = communityGraph(run).edges.filter(({ source }) => source === id);
      const contacts = edges.map(({ target, shared, links }) => [target, shared, links]);
      expect(communityNeighbours(run, id).map(({ id, shared, links }) => [id, shared, links])).toEqual(contacts);
      return contacts;
    };
    expect([1, 2, 3].map(contactsOf)).toEqual([[[2, 1, 6]], [[1, 1, 7]], [[1, 0, 2]]]);
    decideMember(run, 1, jazz.authorities[0], 'out');
    expect([2, 3].map(contactsOf)).toEqual([[[1, 1, 6]], []]);
    decideMember(run, 1, both, 'out');
    expect([1, 2].map(contactsOf)).toEqual([[], [[1, 0, 6]]]);
    decideCommunity(run, 1, { verdict: 'out' });
    expect(contactsOf(2)).toEqual([]);
  });

  test('renames and hides communities, and can be undone', async () => {
    const { run } = await fresh();
    decideCommunity(run, 1, { name: 'Bebop' });
    decideCommunity(run, 1, { verdict: 'in' });
    decideCommunity(run, 2, { verdict: 'out' });
    expect([...communityRows(run)]).toMatchObject([
      { name: 'Bebop', foundName: 'Jazz Guitar', verdict: 'in' },
      { id: 3 },
    ]);
    expect(listCommunities(run, { includeOut: true })[1]).toMatchObject({ id: 2, verdict: 'out' });
    expect(names(communitiesOfPage(run, both))).toEqual(['Bebop']);
    for (const id of [1, 2]) decideCommunity(run, id, { name: '', verdict: 'undecided' });
    expect([...communityRows(run)]).toEqual(rows);
    expect(readCuration(run.folder).communities).toEqual([]);
    expect(() => decideCommunity(run, 1, { verdict: 'maybe' })).toThrow('in, undecided or out');
  });

  test('takes members out and puts pages in', async () => {
    const { run } = await fresh();
    decideMember(run, 1, both, 'out');
    decideMember(run, 1, tea.hubs[0], 'in');
    const community = communityById(run, 1);
    expect(urlsOf(community.hubs)).toEqual([...jazz.hubs, tea.hubs[0]]);
    expect(community).toMatchObject({ hubCount: 8, linkCount: 50, density: 0.892857 });
    expect(community.authorities[0].linkedFrom).toEqual([...jazz.hubs, tea.hubs[0]]);
    expect(communityById(run, 1, { includeOut: true }).hubs).toContainEqual(
      expect.objectContaining({ url: both, verdict: 'out' }),
    );
    expect(communitiesOfPage(run, both)).toMatchObject([{ id: 2 }]);
    expect(communitiesOfPage(run, tea.hubs[0])).toMatchObject([{ id: 1, roles: { hub: 0 } }, { id: 3 }]);
    expect(() => decideMember(run, 1, 'http://nowhere.example/', 'in')).toThrow('is not a page');
  });

  test('finds its communities again in a later snapshot', async () => {
    const { run: earlier } = await fresh();
    decideCommunity(earlier, 3, { name: 'Sencha' });
    decideCommunity(earlier, 2, { verdict: 'out' });
    const { run: later } = await expandWeb([...background, ...jazz.links, ...topic('tea', 20, 7).links], { records });
    copyFileSync(curationFile(earlier.folder), curationFile(later.folder));
    expect(names(listCommunities(later))).toEqual(['Sencha', 'Jazz Guitar']);
  });
});

describe('diff', () => {
  test('matches pages however they are spelt, and says who joined and left', async () => {
    const respelt = jazz.links.map((link) => link.map((url) => url.replace('http://', 'https://www.')));
    const later = await expandWeb([
      ...background,
      ...respelt,
      ...topic('tea', 6, 4).links,
      ...topic('golf', 3, 3).links,
    ]);
    const diff = diffRuns(run, later.run);
    expect(diff.counts).toEqual({ born: 1, died: 1, grew: 1, shrank: 0, split: 0, merged: 0, stayed: 1 });
    expect(diff.changes.slice(1)).toMatchObject([
      { change: 'died', before: [{ name: 'Chess Openings' }] },
      { change: 'grew', kept: 8, joined: pagesNamed('tea-hub', 6).slice(4), left: [] },
      { change: 'stayed', kept: 14, left: [both] },
    ]);
    expect(webtrawl(['diff', folder, later.folder]).stdout).toMatch(
      /^3 communities before, 3 after: 1 born, 1 died, 1 grew, 1 stayed\n[\s\S]*Green Tea \(8 pages\) -> .*2 joined/,
    );
  });

  test('warns if the runs were made differently', async () => {
    const warnings = [];
    diffRuns(run, (await expandWeb(links, { fans: 4 })).run, { onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([expect.stringContaining('different trawl settings')]);
  });
});

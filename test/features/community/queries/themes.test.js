// These hold whatever tree the algorithm finds: they compare the faces of one run with each other.
import { copyFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { communityLines } from '../../../../src/cli/reports/communities.js';
import { decideCommunity, decideMember, moveCommunity } from '../../../../src/features/community/queries/decisions.js';
import { findCommunities } from '../../../../src/features/community/queries/find.js';
import { themeMap } from '../../../../src/features/community/queries/theme-map.js';
import { listThemes, themeById } from '../../../../src/features/community/queries/themes.js';
import { curationFile } from '../../../../src/features/curation/stored.js';
import { exportRows } from '../../../../src/features/export/datasets.js';
import { graphOfCommunities } from '../../../../src/features/export/graphs.js';
import { describePage } from '../../../../src/features/inspect/page.js';
import { renameTheme } from '../../../../src/features/themes/queries/names.js';
import { StoredRun } from '../../../../src/store/run.js';
import { folderWith, ROOT, webtrawl, webtrawlJson } from '../../../support/runs.js';
import { background, block, expandWeb, noise, pagesNamed, randomFrom, range, topic } from '../support.js';

/** Two communities that cite each other a little, each with a page that cites two of its authorities. */
function subject(name, size) {
  const parts = range(2, (k) => topic(`${name}${k}-`, size, size, 0.8, randomFrom(size + k)));
  return parts.flatMap(({ links, hubs, authorities }, k) => [
    ...links,
    ...hubs.slice(0, 4).map((hub, place) => [hub, parts[1 - k].authorities[place]]),
    ...block([`http://${name}${k}-visitor.example/`], authorities.slice(0, 2)),
  ]);
}

const links = [subject('jazz', 12), subject('chess', 11), subject('tea', 10)].flat();
const { run, folder } = await expandWeb(links);
const all = (of, what, options) => [...exportRows(of, what, options)];
const communityOf = (of, prefix) =>
  all(of, 'communities').find(({ authorities }) => authorities[0].url.includes(prefix));

function copyOf(source) {
  const copy = join(folderWith(), 'run');
  cpSync(source, copy, { recursive: true });
  return new StoredRun(copy);
}

function expectAgreement(of) {
  const [themes, communities, memberships] = ['themes', 'communities', 'memberships'].map((what) => all(of, what));
  const lineOf = (id) => (id === null ? [] : [id, ...lineOf(themes[id - 1].parent)]);
  const sizes = new Map();
  for (const { level, group } of memberships) sizes.set(`${level} ${group}`, (sizes.get(`${level} ${group}`) ?? 0) + 1);
  for (const { id, level, parent, pages, communities: listed } of themes) {
    if (parent !== null) expect(themes[parent - 1].level).toBeGreaterThan(level);
    expect(listed).toEqual(communities.filter(({ theme }) => lineOf(theme).includes(id)).map((each) => each.id));
    expect(sizes.get(`${level} ${id}`) ?? 0).toBe(pages);
    expect(themeById(of, id)).toMatchObject({ pages, communityCount: listed.length });
  }
  const urlsAt = (level) => memberships.filter((row) => row.level === level).map(({ url }) => url);
  for (const level of new Set(themes.map((theme) => theme.level)))
    expect(urlsAt(level)).toEqual([...new Set(urlsAt(1))]);
  for (const { id, hubs, authorities, affiliateCount } of communities) {
    const rows = memberships.filter(({ level, group }) => level === 0 && group === id);
    const members = rows.filter(({ role }) => role !== 'affiliate').map(({ url }) => url);
    expect(members.sort()).toEqual([...new Set([...hubs, ...authorities].map(({ url }) => url))].sort());
    expect(rows.length - members.length).toBe(affiliateCount);
  }
}

describe('themes', () => {
  test('agree with the communities and the memberships, and each level is complete', () => {
    expect(all(run, 'communities').map(({ kind, theme }) => [kind, typeof theme])).toEqual(
      range(6, () => ['topic', 'number']),
    );
    expectAgreement(run);
  });

  test('are on a page, on a filter, and on each node of a graph', () => {
    const { id, theme, themePath, authorities } = communityOf(run, 'tea0');
    const { url } = authorities[0];
    expect(describePage(run, url).themes).toMatchObject(themePath);
    expect(findCommunities(run, { theme }).rows.map((row) => row.id)).toEqual(
      all(run, 'themes')[theme - 1].communities,
    );
    const expected = { kind: 'topic', theme, themeName: themePath.at(-1).name, topTheme: themePath[0].id };
    expect(graphOfCommunities(run).getNodeAttributes(url)).toMatchObject(expected);
    expect(graphOfCommunities(run, { between: true }).getNodeAttributes(id)).toMatchObject(expected);
  });

  test('are walked by show, whose JSON list is still the communities', () => {
    const [top] = listThemes(run).rows;
    expect(webtrawl(['show', folder]).stdout).toMatch(/^Top themes\n.*\n +T1 [\s\S]*\nBest communities\n/);
    expect(webtrawl(['show', folder, 'T1']).stdout).toContain(`Theme T1: ${top.name}\n`);
    expect(webtrawlJson(['show', folder]).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(webtrawl(['show', folder, 'T999']).stderr).toMatch(/no theme 999\. Choose from 1 to/);
  });

  test('a run of format 1 has none, says how to get them, and has its memberships', () => {
    const old = copyOf(join(ROOT, 'test/fixtures/format-1/run'));
    expect(all(old, 'communities')[0]).toMatchObject({ kind: 'topic', theme: null, themePath: [] });
    expect(() => all(old, 'themes')).toThrow(/First run: webtrawl expand/);
    expect(new Set(all(old, 'memberships').map(({ level }) => level))).toEqual(new Set([0]));
    expect(listThemes(old).total).toBe(0);
  });
});

describe('a curator', () => {
  test('moves a community with its pages, marks others out, and can undo it all', () => {
    const own = copyOf(folder);
    const [tea, jazz] = [communityOf(own, 'tea0'), communityOf(own, 'jazz0')];
    for (const target of [jazz.themePath[0], jazz.themePath.at(-1)]) {
      moveCommunity(own, tea.id, target.id);
      expect(communityOf(own, 'tea0').themePath.at(-1)).toEqual(target);
      expect(describePage(own, tea.authorities[0].url).themes.at(-1)).toMatchObject(target);
      expectAgreement(own);
    }
    decideCommunity(own, jazz.id, { verdict: 'out' });
    decideMember(own, tea.id, tea.hubs[0].url, 'out');
    decideMember(own, tea.id, 'http://tea0-visitor.example/', 'in');
    expectAgreement(own);
    decideCommunity(own, jazz.id, { verdict: 'undecided' });
    for (const url of [tea.hubs[0].url, 'http://tea0-visitor.example/']) decideMember(own, tea.id, url, 'undecided');
    moveCommunity(own, tea.id, undefined);
    expect(all(own, 'memberships')).toEqual(all(run, 'memberships'));
  });

  test('finds a name and a move again in a later snapshot, where the numbers differ', async () => {
    const own = copyOf(folder);
    const [tea, jazz, chess] = ['tea0', 'jazz0', 'chess0'].map((prefix) => communityOf(own, prefix));
    renameTheme(own, jazz.themePath[0].id, 'Bebop');
    renameTheme(own, chess.themePath[0].id, 'Gone');
    moveCommunity(own, tea.id, jazz.themePath[0].id);
    const { run: later } = await expandWeb([subject('golf', 16), subject('jazz', 13), subject('tea', 10)].flat());
    copyFileSync(curationFile(own.folder), curationFile(later.folder));
    const moved = communityOf(later, 'tea0');
    expect(moved.moved).toBe(true);
    expect(communityOf(later, 'jazz0').themePath).toContainEqual(moved.themePath.at(-1));
    expect(moved.themePath.at(-1).name).toBe('Bebop');
    expect(all(later, 'themes').map(({ name }) => name)).not.toContain('Gone');
    renameTheme(later, moved.theme, ' ');
    expect(all(later, 'themes').map(({ name }) => name)).not.toContain('Bebop');
  });
});

test('a copied community is under no theme, and comes after the topics with its evidence, in every face', async () => {
  const readers = pagesNamed('reader', 2000);
  const planted = [topic('scheme', 8, 120, 0.6), topic('jazz', 5, 5)].flatMap((each) => each.links);
  const { run: own, folder: at } = await expandWeb([...background, ...noise(readers, readers, 5), ...planted]);
  const copied = { id: 2, kind: 'copied', evidence: { repeatingHubs: 8 }, theme: null };
  expect(all(own, 'communities', { kind: 'copied' })).toMatchObject([copied]);
  expect(findCommunities(own, { sort: 'size' }).rows).toMatchObject([{ id: 1, kind: 'topic' }, copied]);
  expect(themeMap(own, ['copied']).nodes[0].children).toMatchObject([{ key: 'c2' }]);
  expect(graphOfCommunities(own, { between: true }).getNodeAttribute(2, 'kind')).toBe('copied');
  expect(webtrawl(['show', at]).stdout).toMatch(/Best communities\n.*\n +1 .*\n\nCopied .*\n.*repeating.*\n +2 /);
  expect(communityLines(all(own, 'communities')[1])).toContainEqual(
    expect.stringMatching(/kind: copied \(8 hubs repeat/),
  );
  expectAgreement(own);
});

test('the map leads to every community and its pages, through ranges where a list is long', async () => {
  const many = range(170, (k) => topic(`t${k}-`, 4, 4).links).flat();
  const { run: large, rows } = await expandWeb(many, { raw: true });
  const seen = [];
  const walk = (outer) => {
    const [node] = themeMap(large, [outer.key]).nodes;
    expect(node).toMatchObject({ x: outer.x, y: outer.y, radius: outer.radius });
    expect(node.children.length).toBeLessThanOrEqual(200);
    if (outer.type === 'community') return seen.push([outer.id, node.children.length]);
    for (const child of node.children) {
      expect(Math.hypot(child.x - node.x, child.y - node.y) + child.radius).toBeLessThan(node.radius);
      if (child.key) walk(child);
    }
  };
  walk({ key: 'all', x: 0, y: 0, radius: 1 });
  expect(rows).toHaveLength(170);
  expect(seen.sort((a, b) => a[0] - b[0])).toEqual(rows.map(({ id }) => [id, 8]));
  for (const key of ['all:3-9', 'all:5-5', 't0', 'x']) expect(() => themeMap(large, [key]), key).toThrow(/has no/);
});

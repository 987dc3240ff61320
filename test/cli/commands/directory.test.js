import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { allTopics, entriesOf } from '../../../src/features/directory/directory.js';
import { decideDirectoryPage } from '../../../src/features/directory/queries/taxonomy.js';
import { StoredRun } from '../../../src/store/run.js';
import { DEMO, DEMO_LABELS, demoArguments } from '../../support/demo.js';
import { folderWith, linkTable, ROOT, webtrawl, webtrawlJson } from '../../support/runs.js';

const TAXONOMY = join(ROOT, 'data/demo-taxonomy.yaml');
const [classified, plain] = ['classified', 'plain'].map((name) => join(folderWith(), name));

beforeAll(() => {
  webtrawlJson(demoArguments(classified));
  webtrawlJson(['run', DEMO, '--out', plain]);
});

function built(run, ...flags) {
  const out = join(folderWith(), 'site');
  const summary = webtrawlJson(['directory', run, '--out', out, ...flags]);
  const text = readFileSync(join(out, 'directory.json'), 'utf8');
  const directory = JSON.parse(text);
  const topic = (path) => allTopics(directory.topics).find((each) => each.path === path);
  return { summary, text, directory, topic };
}

const namesOf = (items) => items.map(({ name }) => name);

test('each kind of topic takes in its own community, and the one left over emerges', () => {
  const { summary, directory, topic, text } = built(plain, '--taxonomy', TAXONOMY);
  const communities = webtrawl(['export', plain, 'communities']).stdout.trim().split('\n').map(JSON.parse);
  const fits = {
    'Food/Bread': 'Sourdough Baking',
    'Food/Cheese': 'Farmhouse Cheese',
    'Science/Astronomy': 'Backyard Astronomy',
    'Science/Fossils': 'Fossil Hunting',
    Kayaking: 'Sea Kayaking',
  };
  for (const [path, name] of Object.entries(fits)) {
    const community = communities.find((each) => each.name === name);
    expect(namesOf(topic(path).communities)).toEqual([name]);
    for (const list of ['authorities', 'hubs']) {
      const members = new Set(community[list].map(({ url }) => url));
      expect(topic(path)[list].filter(({ url }) => members.has(url)).length, `${path} ${list}`).toBeGreaterThan(7);
    }
  }
  expect(namesOf(directory.emerging)).toEqual(['Alpine Hiking']);
  expect(summary).toMatchObject({ source: 'taxonomy', topics: 7, empty: [], notes: [], emerging: { count: 1 } });
  expect(text).not.toContain('portal.example');
  expect(built(plain, '--taxonomy', TAXONOMY, '--threads', '1').text).toBe(text);
});

test('with no taxonomy the topics are the categories, or else the themes', () => {
  const { directory } = built(classified);
  const categories = webtrawl(['export', classified, 'categories']).stdout.trim().split('\n').map(JSON.parse);
  const categoryOf = new Map(categories.map(({ url, category }) => [url, category]));
  const labels = readFileSync(DEMO_LABELS, 'utf8').match(/(?<=\t).+/g);
  const leaves = allTopics(directory.topics).filter(({ topics }) => topics.length === 0);
  expect(directory.source).toBe('categories');
  expect(leaves.map(({ path }) => path).sort()).toEqual([...new Set(labels.slice(1))].sort());
  for (const { path, authorities, pages } of leaves) {
    expect(new Set([...authorities, ...pages].map(({ url }) => categoryOf.get(url)))).toEqual(new Set([path]));
    expect(authorities.map(({ score }) => score)).toEqual(authorities.map(({ score }) => score).sort((a, b) => b - a));
  }
  const { summary, directory: tree } = built(classified, '--themes', '--communities', '2');
  const listed = allTopics(tree.topics).filter(({ community }) => community);
  expect(summary).toMatchObject({ source: 'themes', unlisted: 4 });
  expect(listed.map(({ community }) => community.id).sort()).toEqual([1, 2]);
});

test('pinned and rejected pages survive a rebuild on a newer snapshot', () => {
  const folder = folderWith({
    'topics.yaml': '[Cheese]',
    'old.tsv': linkTable([['http://list.example/', 'http://gone.example/']]),
    'new.tsv': linkTable([['http://a.example/', 'http://b.example/']]),
  });
  const [older, newer, taxonomy] = ['older', 'newer', 'topics.yaml'].map((name) => join(folder, name));
  webtrawlJson(['load', DEMO, join(folder, 'old.tsv'), '--out', older]);
  const [best, second] = built(older, '--taxonomy', taxonomy).topic('Cheese').authorities;
  decideDirectoryPage(new StoredRun(older), 'Cheese', best.url, 'out');
  decideDirectoryPage(new StoredRun(older), 'Cheese', 'http://gone.example/', 'in');
  decideDirectoryPage(new StoredRun(older), 'Wine', best.url, 'in');

  for (const run of [newer, older]) {
    webtrawlJson(['load', DEMO, join(folder, 'new.tsv'), '--out', run]);
    const { topic, summary } = built(run, '--taxonomy', taxonomy, ...(run === newer ? ['--curation', older] : []));
    expect(topic('Cheese').pinned).toMatchObject([{ url: 'http://gone.example/', missing: true }]);
    expect(topic('Cheese').authorities[0].url).toBe(second.url);
    expect(entriesOf(topic('Cheese')).map(({ url }) => url)).not.toContain(best.url);
    expect(summary.notes).toEqual([expect.stringMatching(/^Wine: .* is no topic of this directory/)]);
  }
});

test('a wrong call is one line, and writes nothing', () => {
  const cwd = folderWith({ 'empty.yaml': '', 'links.tsv': linkTable([['a', 'b']]) });
  webtrawlJson(['load', 'links.tsv', '--out', 'bare'], { cwd });
  for (const [args, message] of [
    [[plain], 'Give --out DIR'],
    [[plain, '--out', 'site', '--taxonomy', 'empty.yaml'], 'empty.yaml has no topics'],
    [[plain, '--out', 'site', '--taxonomy', 'none.yaml'], 'none.yaml'],
    [[plain, '--out', 'site', '--curation', 'none'], 'none'],
    [[plain, '--out', 'site', '--replay', 'wayback'], '--replay must be an http'],
    [['bare', '--out', 'site'], 'has no categories or communities'],
  ]) {
    const { status, stderr } = webtrawl(['directory', ...args], { cwd });
    expect([status > 0, stderr.trim().split('\n')]).toEqual([true, [expect.stringContaining(message)]]);
  }
  expect(existsSync(join(cwd, 'site'))).toBe(false);
});

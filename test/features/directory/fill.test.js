import { describe, expect, test } from 'vitest';
import {
  decideDirectoryPage,
  fillNode,
  moveDirectoryDecisions,
} from '../../../src/features/directory/queries/taxonomy.js';
import { at, JAGUAR, loadPages, names, numbered, page } from '../../support/small-web.js';

const { run } = await loadPages(JAGUAR);
const [CARS, CATS] = [numbered('car', 4), numbered('cat', 3)];

const filled = (node, options, from = run) => fillNode(from, { topics: [{ name: 'T', ...node }] }, 'T', options);
const authoritiesOf = async (...args) => names((await filled(...args)).authorities).sort();

test('the topics above say which sense of a word is meant', async () => {
  const taxonomy = {
    topics: [
      { name: 'Big cats', topics: [{ name: 'Jaguar' }] },
      { name: 'Motoring', query: 'sports cars', topics: [{ name: 'Jaguar' }] },
    ],
  };
  const [cat, car] = [
    await fillNode(run, taxonomy, 'big cats/jaguar'),
    await fillNode(run, taxonomy, 'Motoring/Jaguar'),
  ];
  expect(names(cat.authorities).slice(0, 3).sort()).toEqual(CATS);
  expect(names(cat.hubs).slice(0, 4).sort()).toEqual(numbered('zoo', 4));
  expect(names(car.authorities).slice(0, 4).sort()).toEqual(CARS);
});

test('a word that is ruled out above, and a stop-site there, hold below', async () => {
  const taxonomy = {
    topics: [{ name: 'A', query: 'any -cars', stopSites: ['cat0.example'], topics: [{ name: 'Jaguar' }] }],
  };
  expect(names((await fillNode(run, taxonomy, 'A/Jaguar')).authorities).sort()).toEqual(['cat1', 'cat2']);
});

test('example hubs or authorities alone fill a topic', async () => {
  expect(await authoritiesOf({ exampleHubs: [at('zoo0')] })).toEqual(CATS);
  expect(await authoritiesOf({ exampleAuthorities: [at('car0')] })).toEqual(CARS);
});

test('a plural name that few pages have finds the singular; a query is taken as typed', async () => {
  const { authorities } = await fillNode(run, { topics: [{ name: 'Jaguars' }] }, 'Jaguars');
  expect(names(authorities)).toContain('car0');
  expect((await filled({ query: 'jaguars' })).notes).toEqual(['No page matches jaguars. Try other words']);
});

test('what the snapshot lacks is noted', async () => {
  const { notes } = await filled({ exampleHubs: [at('zoo0'), at('nobody')], category: 'Wine' });
  expect(notes).toEqual([expect.stringContaining(at('nobody')), expect.stringContaining('has no category Wine')]);
  await expect(fillNode(run, { topics: [] }, 'T')).rejects.toThrow('has no topic T');
});

test('a list has two pages of a site, unless it is told otherwise, and one of two copies', async () => {
  const big = numbered('http://big.example/', 5);
  const copies = ['copy0', 'copy1'].map((name) => page(name, 'One text at two addresses. '.repeat(3)));
  const hubs = numbered('hub', 3).map((name) => page(name, 'cheese', [...big, 'small', 'copy0', 'copy1']));
  const { run } = await loadPages([...hubs, ...copies]);
  const count = async (options, stem) =>
    (await authoritiesOf({ query: 'cheese' }, options, run)).filter((name) => name.startsWith(stem)).length;
  expect([await count({}, 'big'), await count({ perSite: 1 }, 'big'), await count({ perSite: 0 }, 'big')]).toEqual([
    2, 1, 5,
  ]);
  expect(await count({}, 'copy')).toBe(1);
});

describe('a verdict', () => {
  const node = { exampleHubs: [at('garage0')] };

  test('in the taxonomy holds for any spelling of the URL, and for a page that is gone', async () => {
    const topic = await filled({ ...node, pinned: [at('gone'), at('car1')], rejected: ['https://www.car0.example'] });
    expect(topic.pinned).toMatchObject([{ url: at('gone'), missing: true }, { title: 'Sports cars' }]);
    expect(names(topic.authorities).sort()).toEqual(['car2', 'car3']);
    expect(names(topic.rejected)).toEqual(['car0']);
  });

  test('in the run overrules the taxonomy, can be taken back, and moves with its topic', async () => {
    const { run } = await loadPages(JAGUAR);
    const verdicts = async (name) => {
      const topic = await fillNode(run, { topics: [{ name, ...node, pinned: [at('car0')] }] }, name);
      return [names(topic.pinned), names(topic.rejected)];
    };
    decideDirectoryPage(run, 't', at('car0'), 'out');
    decideDirectoryPage(run, 'T', at('cat0'), 'in');
    expect(await verdicts('T')).toEqual([['cat0'], ['car0']]);
    decideDirectoryPage(run, 'T', at('car0'), 'undecided');
    moveDirectoryDecisions(run, 'T', 'U');
    expect(await verdicts('U')).toEqual([['car0', 'cat0'], []]);
    expect(await verdicts('T')).toEqual([['car0'], []]);
  });
});

import { expect, test } from 'vitest';
import { background, block, crowd, expandWeb, noise, pagesNamed, randomFrom, recovery, topic } from './support.js';

const readers = pagesNamed('reader', 2000);
const web = [...background, ...noise(readers, readers, 5)];

test('a few hubs that repeat a long list are copied, and come after the topics', async () => {
  const [scheme, jazz] = [topic('scheme', 8, 120, 0.6), topic('jazz', 5, 5)];
  const { rows, summary } = await expandWeb([...web, ...scheme.links, ...jazz.links]);
  expect(rows.map(({ kind }) => kind)).toEqual(['topic', 'copied']);
  expect(rows[1].evidence.repeatingHubs).toBe(8);
  expect(rows[1].evidence.listSimilarity).toBeCloseTo(0.5, 1);
  expect(recovery(rows.slice(1), scheme)).toBeGreaterThan(0.9);
  expect(summary.copied).toBe(1);
});

test('many hubs that agree are a topic, however dense', async () => {
  const dense = topic('dense', 40, 40, 0.9);
  const { rows } = await expandWeb([...web, ...dense.links, ...noise(dense.hubs, crowd, 5)]);
  expect(rows).toMatchObject([{ kind: 'topic', evidence: { repeatingHubs: 0 } }]);
});

test('one page under two names does not make a topic copied', async () => {
  const lists = topic('list', 6, 60, 0.15, randomFrom(4));
  const twins = block(pagesNamed('twin', 2), lists.authorities, 0.8);
  const { rows } = await expandWeb([...web, ...lists.links, ...twins]);
  expect(rows).toMatchObject([{ kind: 'topic', evidence: { repeatingHubs: 2 } }]);
});

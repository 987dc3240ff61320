import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Frontier } from '../../../src/features/crawl/frontier.js';

function frontierOf(entries, patience = 0, shortRest = 100) {
  const frontier = new Frontier(patience, shortRest);
  const items = entries.map(([host, priority], id) => ({ id, host, priority }));
  for (const item of items) frontier.put(item);
  return { frontier, items };
}

test('it always gives the best URL of a host that is free, as a plain search would', () => {
  const entry = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(5));
  const step = fc.record({ rest: fc.nat(4), raised: fc.nat(), by: fc.nat(2) });
  fc.assert(
    fc.property(
      fc.array(entry, { minLength: 1, maxLength: 20 }),
      fc.array(step, { minLength: 40 }),
      (entries, steps) => {
        const { frontier, items } = frontierOf(entries);
        const [waiting, readyAt] = [new Set(items), { a: 0, b: 0, c: 0 }];
        steps.forEach(({ rest, raised, by }, now) => {
          const item = items[raised % items.length];
          if (by > 0 && waiting.has(item)) frontier.put(Object.assign(item, { priority: item.priority + by }));
          const free = [...waiting].filter(({ host }) => readyAt[host] <= now);
          const [best] = free.sort((a, b) => b.priority - a.priority || a.id - b.id);
          expect(frontier.take(now)).toBe(best);
          if (!best) return;
          waiting.delete(best);
          readyAt[best.host] = now + rest;
          frontier.release(best.host, now, rest);
        });
      },
    ),
  );
});

test('a host has one request out at a time', () => {
  const { frontier, items } = frontierOf([
    ['a', 2],
    ['a', 1],
  ]);
  expect([frontier.take(0), frontier.take(1e9)]).toEqual([items[0], undefined]);
  frontier.release('a', 1e9, 50);
  expect([frontier.take(1e9 + 49), frontier.nextChance(1e9 + 49)]).toEqual([undefined, 1e9 + 50]);
  expect(frontier.take(1e9 + 50)).toBe(items[1]);
});

test.each([
  ['waits for a good host that rests a little', 100, undefined],
  ['goes ahead of one that rests long', 101, 'b'],
])('a poor URL %s', (_, rest, host) => {
  const { frontier } = frontierOf(
    [
      ['a', 1],
      ['a', 1],
      ['b', 0.1],
    ],
    0.5,
  );
  frontier.release(frontier.take(0).host, 0, rest);
  expect(frontier.take(1)?.host).toBe(host);
});

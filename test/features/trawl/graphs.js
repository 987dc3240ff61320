// Small graphs, and the slow and obvious way to find their cores.
import fc from 'fast-check';
import { buildAdjacency } from '../../../src/core/csr.js';
import { centersOf, coreCount, fansOf } from '../../../src/features/trawl/core-list.js';

export const range = (length, first = 0) => Array.from({ length }, (_, k) => first + k);

export const block = (fans, centers) => fans.flatMap((fan) => centers.map((center) => [fan, center]));

/** Pages that all link to each other. */
export const crown = (n) => block(range(n), range(n)).filter(([fan, center]) => fan !== center);

export function adjacencyOf(links) {
  const pages = links.reduce((most, link) => Math.max(most, link[0] + 1, link[1] + 1), 0);
  return buildAdjacency(pages, (visit) => visit(Uint32Array.from(links.flat())));
}

export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
}

/** Links between the pages below `fans` and those below `centers`, so that a page can be both. */
export function randomLinks(fans, centers, density, seed) {
  const random = randomNumbers(seed);
  return block(range(fans), range(centers)).filter(([fan, center]) => fan !== center && random() < density);
}

/** Links, a least size and perhaps sites. One side has at most `narrow` pages and the other at most `wide`. */
export const cases = (narrow, wide) =>
  fc
    .record({
      sides: fc.tuple(fc.integer({ min: 1, max: narrow }), fc.integer({ min: 1, max: wide })),
      flip: fc.boolean(),
      density: fc.constantFrom(0.15, 0.3, 0.5, 0.7, 0.9, 0.97, 1),
      seed: fc.nat(),
      size: fc.record({ fans: fc.integer({ min: 1, max: 5 }), centers: fc.integer({ min: 1, max: 5 }) }),
      sites: fc.option(fc.integer({ min: 1, max: 8 }), { nil: undefined, freq: 2 }),
    })
    .map(({ sides, flip, density, seed, size, sites }) => {
      const random = randomNumbers(seed + 1);
      const siteOf = sites && Uint32Array.from(range(Math.max(narrow, wide)), () => sites * random() ** 2);
      return { links: randomLinks(...(flip ? sides.toReversed() : sides), density, seed), size, siteOf };
    });

export const isLargeEnough = ([fans, centers], size, siteOf) =>
  centers.length >= size.centers && new Set(fans.map((fan) => siteOf?.[fan] ?? fan)).size >= size.fans;

/** Every maximal core as `[fans, centers]`. Their sets of centers are the intersections of fans' sets. */
export function maximalCores(links, size, siteOf) {
  const cited = new Map();
  for (const [fan, center] of links) cited.set(fan, (cited.get(fan) ?? 0n) | (1n << BigInt(center)));
  const closed = new Set();
  for (const set of cited.values()) for (const other of [set, ...closed]) closed.add(other & set);
  const fans = [...cited.keys()].sort((a, b) => a - b);
  return [...closed]
    .map((set) => [
      fans.filter((fan) => (cited.get(fan) & set) === set),
      [...set.toString(2)].reverse().flatMap((bit, center) => (bit === '1' ? [center] : [])),
    ])
    .filter((core) => isLargeEnough(core, size, siteOf));
}

export const arraysOf = (cores) =>
  range(coreCount(cores)).map((c) => [[...fansOf(cores, c)], [...centersOf(cores, c)]]);

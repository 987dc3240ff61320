import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BaseSetBuilder } from '../../../src/features/rank/base-set.js';
import { linksInMemory } from '../../support/link-source.js';
import { anyLinks, complete, graphFrom, range } from './support.js';

const RULES = { maxCiting: 50, maxCited: 1000, maxCoCiting: 100, ownSite: true };
const builderOf = (pages, links, siteOf) => new BaseSetBuilder(linksInMemory(graphFrom(pages, links), siteOf));

describe('base set', () => {
  it('follows its definition, however often the builder is used', () => {
    const seed = fc.uniqueArray(fc.nat(13), { maxLength: 4 });
    const seedSets = fc.array(fc.tuple(seed, seed, seed), { minLength: 2, maxLength: 3 });
    fc.assert(
      fc.property(anyLinks(), seedSets, ({ links }, sets) => {
        const builder = builderOf(14, links);
        const cites = (a, b) => a !== b && links.some(([source, target]) => source === a && target === b);
        for (const [root, hubs, authorities] of sets) {
          const expected = range(14).filter(
            (page) =>
              [...root, ...hubs, ...authorities].includes(page) ||
              [...root, ...hubs].some((other) => cites(other, page)) ||
              root.some((other) => cites(page, other)) ||
              authorities.filter((other) => cites(page, other)).length >= 2,
          );
          expect([...builder.build({ root, hubs, authorities }, RULES)]).toEqual(expected);
        }
      }),
    );
  });

  it('takes 50 in-links, spread over the row and from other sites', () => {
    const siteOf = Uint32Array.from(range(1001), (page) => (page <= 500 ? 0 : page));
    const builder = builderOf(1001, complete(range(1000, 1), [0]), siteOf);
    const [, ...citing] = builder.build({ root: [0] }, { ...RULES, ownSite: false });
    expect(citing).toHaveLength(50);
    expect(new Set(citing.map((page) => Math.floor((page - 1) / 100)))).toEqual(new Set([5, 6, 7, 8, 9]));
  });

  it('prefers the pages that cite most examples, beside very popular ones', () => {
    const links = [...complete(range(3000, 10), [0, 1]), ...complete([77, 1234], [2])];
    const pages = builderOf(3010, links).build({ authorities: [0, 1, 2] }, { ...RULES, maxCoCiting: 5 });
    expect(pages).toHaveLength(8);
    expect([...pages]).toEqual(expect.arrayContaining([77, 1234]));
  });

  it('drops stop-sites and the pages that lean on them, but no example', () => {
    const links = [...complete([0, 1], [8, 9, 4]), ...complete([2], [8, 5]), [8, 6]];
    const rules = { ...RULES, isStopped: (page) => page >= 8 };
    expect([...builderOf(10, links).build({ root: [0, 2, 8], hubs: [1] }, rules)]).toEqual([1, 2, 4, 5]);
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildAdjacency, row, transpose } from '../../../src/core/csr.js';
import { resolveSettings } from '../../../src/core/settings.js';
import { prune } from '../../../src/features/prune/prune.js';
import { pruneSettings } from '../../../src/features/prune/settings.js';
import { block, noise, randomFrom, range } from '../community/support.js';

const from = (start, length) => range(length, (k) => start + k);
const linksOf = (rows) =>
  range(rows.offsets.length - 1).flatMap((fan) => Array.from(row(rows, fan), (to) => [fan, to]));

function pruneLinks(links, options = {}, { pages = 3000, siteOf = (page) => page, isMarked } = {}) {
  const out = buildAdjacency(pages, (visit) => visit(Uint32Array.from(links.filter(([a, b]) => a !== b).flat())));
  const marked = isMarked && Uint8Array.from(linksOf(out), isMarked);
  const input = { out, in: transpose(out), marked, sites: pages + 1, siteOf: Uint32Array.from(range(pages, siteOf)) };
  const before = linksOf(out);
  const result = prune(input, resolveSettings(pruneSettings, options));
  expect(linksOf(out)).toEqual(before);
  const groups = (kind) => result.rejected.filter((group) => group.kind === kind).map(({ pages }) => [...pages]);
  const rule = (name) => result.rules.find(({ rule }) => rule === name);
  return { ...result, out, before, kept: linksOf(result.links), groups, rule };
}

const anyLinks = fc.array(fc.tuple(fc.nat(23), fc.nat(23)), { maxLength: 500, size: 'max' });
const fourToASite = { pages: 24, siteOf: (page) => page >> 2, isMarked: ([fan, to]) => (fan + to) % 7 === 0 };

test('the empty graph stays empty', () => {
  expect(pruneLinks([], {}, { pages: 0 })).toMatchObject({ kept: [], rejected: [] });
});

test('raw with no cap is the snapshot itself', () => {
  const { links, out, rules } = pruneLinks(block([0, 1], [2, 3]), { raw: true });
  expect(links).toBe(out);
  expect(rules).toEqual([]);
});

test('the plain rules agree with their definitions', () => {
  fc.assert(
    fc.property(anyLinks, fc.nat(12), fc.nat(5), fc.boolean(), (links, maxIndegree, minSites, raw) => {
      const options = { raw, maxIndegree, minSites, keepFarms: true, keepMirrors: true };
      const { before, kept } = pruneLinks(links, options, fourToASite);
      const endorsed = before.filter((link) => !fourToASite.isMarked(link) && link[0] >> 2 !== link[1] >> 2);
      const sitesOf = (page) => new Set(endorsed.filter(([fan]) => fan === page).map(([, to]) => to >> 2)).size;
      const underCap = ([, page]) => before.filter(([, to]) => to === page).length <= maxIndegree;
      expect(kept).toEqual((raw ? before : endorsed.filter(([fan]) => sitesOf(fan) >= minSites)).filter(underCap));
    }),
    { numRuns: 60 },
  );
});

test('every link is kept or counted by exactly one rule', () => {
  const copies = fc.array(fc.tuple(fc.nat(23), fc.nat(23)), { maxLength: 12, size: 'max' });
  fc.assert(
    fc.property(anyLinks, copies, (some, pairs) => {
      const copied = (page, original) => some.filter(([fan]) => fan === original).map(([, to]) => [page, to]);
      const links = [
        ...some.filter(([fan]) => !pairs.some(([page]) => page === fan)),
        ...pairs.flatMap((pair) => copied(...pair)),
      ];
      const { before, kept, rules, endorsements } = pruneLinks(
        links,
        {},
        { pages: 24, siteOf: (page) => (page < 8 ? 0 : page) },
      );
      expect(rules.reduce((sum, rule) => sum + rule.links, kept.length)).toBe(before.length);
      expect(before.map(String)).toEqual(expect.arrayContaining(linksOf(endorsements).map(String)));
      expect(linksOf(endorsements).map(String)).toEqual(expect.arrayContaining(kept.map(String)));
    }),
    { numRuns: 40 },
  );
});

describe('mirrors', () => {
  const targets = from(100, 20);

  test('copies lose their links, and the original keeps them', () => {
    const { groups, kept, rule } = pruneLinks(block([1, 2, 3, 4], targets));
    expect(groups('mirror')).toEqual([[1, 2, 3, 4]]);
    expect(kept).toEqual(block([1], targets));
    expect(rule('mirrors')).toMatchObject({ links: 60, pages: 3, flag: '--keep-mirrors' });
    expect(pruneLinks(block([1, 2, 3, 4], targets), { keepMirrors: true }).kept).toHaveLength(80);
  });

  test('copies that each swap a link for one of their own are found', () => {
    const links = range(8).flatMap((copy) => block([copy], targets.with(copy, 200 + copy)));
    expect(pruneLinks(links).groups('mirror')).toEqual([range(8)]);
  });

  test('short lists that are the same are not mirrors', () => {
    expect(pruneLinks(block(range(6), from(100, 6))).rejected).toEqual([]);
  });

  test('the hubs of a dense community are not mirrors', () => {
    const links = [...block(range(60), from(100, 60), 0.95), ...noise(range(60), from(1000, 2000), 3)];
    expect(pruneLinks(links).rejected).toEqual([]);
  });
});

describe('farms', () => {
  const oneSite = { siteOf: (page) => (page < 40 ? 0 : page) };

  test('a site keeps one voice for each block, and its other links', () => {
    const own = range(20, (page) => [page, 500 + page]);
    const links = [...block(range(12), from(100, 4)), ...block(from(12, 8), from(200, 3)), ...own];
    const { groups, endorsements } = pruneLinks(links, {}, oneSite);
    expect(groups('farm')).toEqual([range(12), from(12, 8)]);
    expect(linksOf(endorsements).sort()).toEqual(
      [...block([0], from(100, 4)), ...block([12], from(200, 3)), ...own].sort(),
    );
  });

  test('a badge on every page is no farm', () => {
    const links = [...block(range(30), [100]), ...noise(range(30), from(1000, 2000), 4)];
    expect(pruneLinks(links, {}, oneSite).rejected).toEqual([]);
  });
});

describe('popular pages', () => {
  const everyone = from(1000, 2000);
  const cited = ({ kept }) => new Set(kept.map(([, to]) => to));

  test('a portal goes, and centers with as many fans stay', () => {
    const community = [...block(range(200), from(300, 20), 0.6), ...noise(range(200), everyone, 4)];
    const portals = block(everyone, [500, 501, 502], 0.06, randomFrom(5));
    const result = pruneLinks([...community, ...portals, ...noise(everyone, everyone, 4)]);
    expect(from(300, 20).filter((page) => !cited(result).has(page))).toEqual([]);
  });

  test('three portals that everyone cites are no community', () => {
    const result = pruneLinks([...block(everyone, [500, 501, 502]), ...noise(everyone, everyone, 4)]);
    expect(result.rule('popular').pages).toBe(3);
  });

  test('a large community that is the whole snapshot stays', () => {
    expect(pruneLinks(block(range(100), from(100, 30), 0.7)).rule('popular').pages).toBe(0);
  });
});

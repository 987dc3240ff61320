import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { row, rowCount } from '../../../src/core/csr.js';
import { resolveSettings } from '../../../src/core/settings.js';
import { Snapshot } from '../../../src/features/load/snapshot.js';
import { groupCount, pagesOf } from '../../../src/features/prune/groups.js';
import { prune, pruneSettings, withScratch } from '../../../src/features/prune/index.js';
import { keptInMemory } from '../../../src/features/trawl/in-memory.js';
import { withWorkers } from '../../../src/runtime/workers.js';
import { loadFiles } from '../../support/runs.js';
import { randomNumbers, range } from '../trawl/graphs.js';

const from = (start, length) => range(length, start);
const block = (fans, centers, density = 1, random = randomNumbers(1)) =>
  fans.flatMap((fan) => centers.filter(() => random() < density).map((center) => [fan, center]));
const noise = (fans, pages, each, random = randomNumbers(2)) =>
  fans.flatMap((fan) => range(each).map(() => [fan, pages[Math.floor(random() * pages.length)]]));
const sorted = (links) => links.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);

/** Loads numbered pages as URLs that sort by site and number, and prunes them. */
async function pruneLinks(links, options = {}, { siteOf = (page) => page, isMarked = () => false } = {}) {
  const padded = (number) => String(number).padStart(6, '0');
  const url = (page) => `http://s${padded(siteOf(page))}.example/${padded(page)}`;
  const rows = links.map((link) => `${link.map(url).join('\t')}\t${isMarked(link) ? 'nofollow' : ''}\n`);
  const { run } = await loadFiles({ 'links.tsv': `source\ttarget\trel\n${rows.join('')}` });
  const snapshot = run.view(Snapshot);
  const numberOf = (page) => Number(snapshot.url(page).slice(-6));
  const linksOf = (all) =>
    sorted(range(rowCount(all)).flatMap((fan) => Array.from(row(all, fan), (to) => [fan, to].map(numberOf))));
  return withWorkers('trawl', run, { threads: 1 }, (workers) =>
    withScratch(workers, async (scratch) => {
      const result = await prune(scratch, resolveSettings(pruneSettings, options));
      const [farms, mirrors] = [result.farms, result.mirrors].map((groups) =>
        range(groupCount(groups)).map((g) => Array.from(pagesOf(groups, g), numberOf)),
      );
      return {
        farms,
        mirrors,
        rules: result.rules,
        oneSite: result.oneSite,
        isBySite: result.siteOf !== undefined,
        before: linksOf(snapshot.outRows.whole()),
        endorsements: linksOf(result.endorsementRows.whole()),
        endorsers: linksOf(result.endorserRows.whole()),
        kept: linksOf(keptInMemory(result.endorsementRows, result.filter, result.kept)),
      };
    }),
  );
}

const ruleIn = ({ rules }, name) => rules.find(({ rule }) => rule === name);

afterEach(() => vi.unstubAllEnvs());

const anyLinks = fc
  .array(fc.tuple(fc.nat(23), fc.nat(23)), { maxLength: 500, size: 'max' })
  .map((links) => [[0, 23], ...links]);
const fourToASite = { siteOf: (page) => page >> 2, isMarked: ([fan, to]) => (fan + to) % 7 === 0 };

test('raw with no cap keeps every link', async () => {
  const links = block([0, 1], [2, 3]);
  expect(await pruneLinks(links, { raw: true })).toMatchObject({ kept: links, rules: [], isBySite: false });
});

test('the plain rules agree with their definitions', () =>
  fc.assert(
    fc.asyncProperty(anyLinks, fc.nat(12), fc.nat(5), fc.boolean(), async (links, maxIndegree, minSites, raw) => {
      const options = { raw, maxIndegree, minSites, keepFarms: true, keepMirrors: true };
      const { before, kept } = await pruneLinks(links, options, fourToASite);
      const endorsed = before.filter((link) => !fourToASite.isMarked(link) && link[0] >> 2 !== link[1] >> 2);
      const sitesOf = (page) => new Set(endorsed.filter(([fan]) => fan === page).map(([, to]) => to >> 2)).size;
      const underCap = ([, page]) => before.filter(([, to]) => to === page).length <= maxIndegree;
      expect(kept).toEqual((raw ? before : endorsed.filter(([fan]) => sitesOf(fan) >= minSites)).filter(underCap));
    }),
    { numRuns: 20, seed: 1 },
  ));

test('every link is kept or counted by one rule, however the links are partitioned', async () => {
  const everyone = from(100, 900);
  const links = [
    ...block(range(12), from(200, 4)),
    ...block(from(500, 4), from(300, 12)),
    [550, 551],
    ...block(everyone.slice(500), [400, 401, 402], 0.7),
    ...noise([...range(40), ...everyone.slice(500)], [...range(40), ...everyone], 3),
  ];
  const site = { siteOf: (page) => (page < 40 ? 0 : page), isMarked: ([fan, to]) => fan > 900 && to % 7 === 0 };
  const result = await pruneLinks(links, {}, site);
  const { before, kept, rules, endorsements, endorsers } = result;
  expect(rules.filter(({ links }) => links === 0)).toEqual([]);
  expect(rules.reduce((sum, rule) => sum + rule.links, kept.length)).toBe(before.length);
  expect(sorted(endorsers.map(([to, fan]) => [fan, to]))).toEqual(endorsements);
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '60');
  expect(await pruneLinks(links, {}, site)).toEqual(result);
});

test.each([
  ['no link', []],
  ['the links of one partition', block([300, 301], from(400, 10))],
])('the endorsements and their transpose are right where the rules drop %s', async (_, mirrored) => {
  vi.stubEnv('WEBTRAWL_PARTITION_SIZE', '60');
  const { before, endorsements, endorsers, kept } = await pruneLinks([
    ...noise(range(50), from(100, 100), 3),
    [50, 100],
    ...mirrored,
  ]);
  expect(endorsements).toEqual(before.filter(([fan]) => fan !== 301));
  expect(sorted(endorsers.map(([to, fan]) => [fan, to]))).toEqual(endorsements);
  expect(kept).toEqual(endorsements.filter(([fan]) => fan !== 50));
});

describe('one site', () => {
  const wiki = { siteOf: (page) => (page < 1000 ? 0 : page) };
  const topics = range(6).flatMap((k) => block(from(10 + 10 * k, 6), from(100 + 10 * k, 5)));
  const menu = block([...new Set(topics.map(([fan]) => fan))], [1, 2, 1001]);

  test('has independent pages, less its menus', async () => {
    const result = await pruneLinks([...topics, ...menu], {}, wiki);
    expect(result).toMatchObject({ oneSite: ['s000000.example'], isBySite: false, kept: topics, farms: [] });
    expect(ruleIn(result, 'menus').links).toBe(menu.length);
    expect(
      (await pruneLinks([...topics, ...menu], { keepMenus: true, keepMirrors: true }, wiki)).endorsements,
    ).toHaveLength(288);
  });

  test('is not what a large site beside a small community is', async () => {
    const others = block(from(2000, 4), from(3000, 4));
    expect(await pruneLinks([...topics, ...menu, ...others], {}, wiki)).toMatchObject({
      oneSite: undefined,
      isBySite: true,
      kept: others,
    });
  });
});

describe('mirrors', () => {
  const targets = from(100, 20);
  const passersBy = (pages) => pages.flatMap((page) => range(5).map((k) => [1000 + 5 * page + k, page]));

  test('copies lose their links, and the original keeps them', async () => {
    const result = await pruneLinks(block([1, 2, 3, 4], targets));
    expect(result).toMatchObject({ mirrors: [[1, 2, 3, 4]], kept: block([1], targets) });
    expect(ruleIn(result, 'mirrors')).toMatchObject({ links: 60, pages: 3, flag: '--keep-mirrors' });
    expect((await pruneLinks(block([1, 2, 3, 4], targets), { keepMirrors: true })).kept).toHaveLength(80);
  });

  test('exact copies are found behind any number of lookalikes', async () => {
    const list = targets.slice(0, 14);
    const lookalikes = range(9).flatMap((page) => block([page], [...list, ...from(200 + 3 * page, 3)]));
    const { mirrors } = await pruneLinks([...lookalikes, ...block(from(20, 5), list), ...passersBy(list)]);
    expect(mirrors).toEqual([from(20, 5)]);
  });

  test('copies with replaced links are found, though others cite their targets too', async () => {
    const links = range(6).flatMap((copy) => block([copy], targets.with(copy, 200 + copy).with(10 + copy, 300 + copy)));
    const exact = block([6], targets);
    expect((await pruneLinks([...links, ...exact, ...passersBy(targets)])).mirrors).toEqual([range(7)]);
  });

  test('short lists that are the same are not mirrors', async () => {
    expect((await pruneLinks(block(range(6), from(100, 6)))).mirrors).toEqual([]);
  });

  test('the hubs of a dense community are not mirrors', async () => {
    const links = [...block(range(60), from(100, 60), 0.95), ...noise(range(60), from(1000, 2000), 3)];
    expect((await pruneLinks(links)).mirrors).toEqual([]);
  });
});

describe('farms', () => {
  const blog = { siteOf: (page) => (page < 100 ? 0 : page) };

  test('a site keeps one copy of each block, however many there are, and its other links', async () => {
    const own = range(100).map((page) => [page, 500 + page]);
    const blocks = range(20).map((k) => [from(5 * k, 5), from(100 + 10 * k, 4)]);
    const { farms, endorsements } = await pruneLinks([...blocks.flatMap((sides) => block(...sides)), ...own], {}, blog);
    expect(farms).toEqual(blocks.map(([pages]) => pages));
    expect(endorsements).toEqual(sorted([...blocks.flatMap(([[first], cited]) => block([first], cited)), ...own]));
  });

  test("a footer does not hide a section's blogroll", async () => {
    const links = [...block(range(30), from(100, 3)), ...block(range(8), from(200, 5))];
    expect((await pruneLinks(links, {}, blog)).farms).toEqual([range(30), range(8)]);
  });

  test('a badge on every page is no farm', async () => {
    const links = [...block(range(30), [100]), ...noise(range(30), from(1000, 2000), 4)];
    expect((await pruneLinks(links, {}, blog)).farms).toEqual([]);
  });
});

describe('popular pages', () => {
  const everyone = from(1000, 2000);
  const background = noise(everyone, everyone, 4);
  const linksTo = (links, pages) => links.filter(([, to]) => pages.includes(to));

  test('three portals that everyone cites lose their links', async () => {
    const result = await pruneLinks([...block(everyone, [500, 501, 502]), ...background]);
    expect(linksTo(result.kept, [500, 501, 502])).toEqual([]);
    expect(ruleIn(result, 'popular')).toMatchObject({ pages: 3, links: 6000 });
  });

  test('the centers of a large community keep theirs', async () => {
    const community = block(range(400), from(500, 30), 0.6);
    const { kept } = await pruneLinks([...community, ...noise(range(400), everyone, 4), ...background]);
    expect(linksTo(kept, from(500, 30))).toEqual(community);
  });

  test('a small community of well-known pages keeps its links', async () => {
    const known = from(500, 50);
    const blocks = range(5).flatMap((k) => block(from(10 * k, 10), known.slice(10 * k, 10 * k + 10)));
    const admirers = noise(known, from(1000, 4000), 150).map(([page, fan]) => [fan, page]);
    const others = noise([...range(50), ...from(1000, 4000)], from(1000, 4000), 5);
    const { kept } = await pruneLinks([...blocks, ...admirers, ...others]);
    expect(linksTo(kept, known).filter(([fan]) => fan < 50)).toEqual(blocks);
  });

  test('a large community that is the whole snapshot stays', async () => {
    expect(ruleIn(await pruneLinks(block(range(100), from(100, 30), 0.7)), 'popular').pages).toBe(0);
  });
});

import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { memoryBudget, setMemoryBudget } from '../../../../src/core/memory-budget.js';
import { Assigner } from '../../../../src/features/community/growth/assign.js';
import {
  detailOf,
  IS_CLEAR,
  linksOf,
  membersBefore,
  shareOf,
} from '../../../../src/features/community/growth/assignment.js';
import { Indexer } from '../../../../src/features/community/growth/indexer.js';
import { randomFrom, range } from '../support.js';
import { naiveStep } from './naive-step.js';

const listOf = (memberships) => ({
  memberships: Uint32Array.from(
    memberships.flatMap(([page, community, share]) => [page, community, detailOf(4, share, IS_CLEAR)]),
  ),
});

function tableOf(count, { lift = 1e3, threshold = 1, ...columns } = {}) {
  const filled = (Type, value) => new Type(count).fill(value);
  return {
    successors: Int32Array.from({ length: count }, (_, community) => community),
    isActive: filled(Uint8Array, 1),
    lifts: filled(Float32Array, lift),
    thresholds: filled(Float32Array, threshold),
    meanLinks: filled(Float32Array, 1),
    opposite: filled(Uint32Array, 100),
    partners: filled(Int32Array, -1),
    ...columns,
  };
}

function partitionOf(rows) {
  const offsets = new Uint32Array(rows.length + 1);
  for (const [r, row] of rows.entries()) offsets[r + 1] = offsets[r] + row.length;
  return { first: 0, offsets, targets: Uint32Array.from(rows.flat()) };
}

const assigner = new Assigner();

/** Rows belong to the pages from 0. Returns the memberships as `[page, community, links]`, and the other lists. */
function assign({ pages = 100, far, before = [], rows, table, role = 'hub', siteOf }) {
  const indexer = new Indexer(pages);
  const index = (memberships, sites) => indexer.index([listOf(memberships)], table, sites);
  const step = {
    role,
    leastLinks: 2,
    fixed: index(far, role === 'authority' ? siteOf : undefined),
    previous: index(before),
    table,
  };
  const { memberships, ...lists } = assigner.assign(step, partitionOf(rows));
  const joined = Array.from({ length: memberships.length / 3 }, (_, k) => [
    memberships[3 * k],
    memberships[3 * k + 1],
    linksOf(memberships[3 * k + 2]),
  ]);
  return { joined, rivals: [...lists.rivals], crossLinks: [...lists.crossLinks] };
}

/** Adds up the triples that agree in their first `keys` numbers. */
function sumsOf(triples, keys, rename = (key) => key) {
  const sums = {};
  for (let k = 0; k < triples.length; k += 3) {
    const key = triples
      .slice(k, k + keys)
      .map(rename)
      .join();
    sums[key] = triples.slice(k + keys, k + 3).map((value, at) => value + (sums[key]?.[at] ?? 0));
  }
  return sums;
}

const rounded = (share) => shareOf(detailOf(0, share, 0));

test('a page joins exactly when the evidence, as the sum in the formula, is over the threshold', () => {
  const pages = fc
    .uniqueArray(fc.nat(99), { minLength: 30, maxLength: 60 })
    .map((list) => list.toSorted((a, b) => a - b));
  fc.assert(
    fc.property(pages, pages, fc.boolean(), (members, row, wasMember) => {
      const inside = row.filter((page) => members.includes(page));
      fc.pre(inside.length >= 2);
      const share = (page) => rounded(1 / (1 + (page % 7)));
      const theirs = (page) => share(page) * (wasMember ? 3 / (4 - share(page)) : 1);
      const s = inside.length / row.length;
      const evidence = row.reduce(
        (sum, page) => sum + Math.log(1 - s + s * 1e9 * (inside.includes(page) ? theirs(page) : 0)),
        0,
      );
      const joinedAt = (threshold) =>
        assign({
          far: members.map((page) => [page, 0, share(page)]),
          before: wasMember ? [[0, 0, 1]] : [],
          rows: [row],
          table: tableOf(1, { lift: 1e9, threshold }),
        }).joined;
      expect(joinedAt(evidence - 0.001)).toEqual([[0, 0, inside.length]]);
      expect(joinedAt(evidence + 0.001)).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test('a link that one community explains is no evidence for another', () => {
  const inBoth = [1, 2, 3, 4].flatMap((page) => [
    [page, 0, 1],
    [page, 1, 0.1],
  ]);
  const far = [...inBoth, ...[5, 6, 7].map((page) => [page, 1, 0.001])];
  const { joined, rivals } = assign({
    far,
    rows: [
      [1, 2, 3, 4],
      [1, 2, 3, 4, 5, 6, 7],
    ],
    table: tableOf(2, { lift: 1e4, lifts: Float32Array.of(1e9, 1e5) }),
  });
  expect(joined).toEqual([
    [0, 0, 4],
    [1, 0, 4],
    [1, 1, 3],
  ]);
  expect(rivals).toEqual([0, 1, 4 + 7]);
});

test('the hubs of one site give an authority one vote', () => {
  const far = [1, 2, 3, 4].map((page) => [page, 0, 1]);
  const siteOf = Uint32Array.from({ length: 100 }, (_, page) => (page <= 3 ? 0 : page));
  const input = {
    far,
    rows: [
      [1, 2, 3],
      [1, 2, 3, 4],
    ],
    siteOf,
  };
  expect(assign({ ...input, role: 'authority', table: tableOf(1) }).joined).toEqual([[1, 0, 2]]);
  expect(assign({ ...input, role: 'hub', table: tableOf(1) }).joined).toEqual([
    [0, 0, 3],
    [1, 0, 4],
  ]);
});

test('an authority counts the links from its partner, and those of them from hubs of both', () => {
  const far = [
    [1, 0, 1],
    [2, 0, 1],
    [3, 0, 1],
    [3, 1, 1],
    [4, 1, 1],
  ];
  const table = tableOf(2, { partners: Int32Array.of(1, -1) });
  expect(assign({ far, rows: [[1, 2, 3, 4]], role: 'authority', table }).crossLinks).toEqual([0, 2, 1]);
});

test('a member of a settled community stays as it is', () => {
  const table = tableOf(1, { isActive: Uint8Array.of(0) });
  const far = [1, 2].map((page) => [page, 0, 1]);
  expect(
    assign({
      far,
      before: [[0, 0, 1]],
      rows: [
        [8, 9],
        [1, 2],
      ],
      table,
    }).joined,
  ).toEqual([[0, 0, 4]]);
});

test('rows that pass every batch and buffer are counted in full', () => {
  const pages = 300_000;
  const all = Array.from({ length: pages }, (_, page) => page);
  const short = all.slice(1, 20_000).map((page) => [page, page + 50_000]);
  const far = all.map((page) => [page, page % 50_000, 1]);
  const table = tableOf(50_000, { lift: 1e9, threshold: 1e3 });
  table.thresholds.fill(1, 0, 19_999);
  table.lifts[7] = 1e12;
  const { joined } = assign({ pages, far, rows: [all, ...short], table });
  expect(joined.slice(0, 8)).toEqual([7, 0, 1, 2, 3, 4, 5, 6].map((community) => [0, community, 6]));
  expect(joined.slice(8)).toEqual(short.slice(0, -1).map(([page]) => [page, page, 2]));
});

test('the choices are the same among a million communities, of which most have no member', () => {
  const random = (seed) => Math.imul(seed + 1, 0x85ebca6b) >>> 8;
  const pages = 6000;
  const far = Array.from({ length: pages }, (_, page) => [page, random(page) % 900, 1]);
  const rows = Array.from({ length: 300 }, (_, r) =>
    far.map(([page]) => page).filter((page) => random(page * r) % (r + 1) === 0),
  );
  for (const role of ['hub', 'authority']) {
    const among = (count, spread) => {
      const table = tableOf(count, { lift: 1e6 });
      for (let community = 0; community < 900; community += 2)
        table.partners[spread * community] = spread * (community + 1);
      const spreadOut = far.map(([page, community, share]) => [page, spread * community, share]);
      const { joined, rivals, crossLinks } = assign({ pages, far: spreadOut, before: spreadOut, rows, table, role });
      return [
        joined.map(([page, community, links]) => [page, community / spread, links]),
        sumsOf(rivals, 2, (community) => community / spread),
        sumsOf(crossLinks, 1, (direction) => (direction >> 1) / spread + (direction & 1) / 2),
      ];
    };
    const few = among(900, 1);
    expect(few[0].length).toBeGreaterThan(100);
    expect(among(1e6, 987)).toEqual(few);
  }
});

test("a merge joins a page's memberships, and a dissolved community's are dropped", () => {
  const list = listOf([
    [31, 0, 0.25],
    [31, 1, 0.25],
    [40, 2, 1],
    [63, 1, 1],
  ]);
  const table = { successors: Int32Array.of(0, 0, -1), isActive: new Uint8Array(3) };
  const { directory, heads, records } = new Indexer(100).index([list], table);
  const members = range(100).filter((page) => membersBefore(directory, page + 1) > membersBefore(directory, page));
  const seen = members.map((page, k) => [page, heads[2 * k], linksOf(heads[2 * k + 1]), shareOf(heads[2 * k + 1])]);
  expect(records).toHaveLength(0);
  expect(seen).toEqual([
    [31, 0, 8, 0.5],
    [63, 0, 4, 1],
  ]);
});

test.each([
  ['hub', 2, 0.9, 1e9],
  ['hub', 1, 0.1, 1],
  ['authority', 2, 0.9, 1],
  ['authority', 2, 0.1, 1e9],
  ['authority', 1, 0.3, 1e9],
])('a %s step with %i links, %d active and %d bytes is the naive one', (role, leastLinks, active, bytes) => {
  const budget = memoryBudget();
  onTestFinished(() => setMemoryBudget(budget));
  setMemoryBudget({ bytes, threads: 1 });
  const random = randomFrom(5);
  const below = (limit) => Math.floor(random() * limit);
  const [pages, count] = [2000, 100];
  const column = (Type, value) => Type.from(range(count, value));
  const table = tableOf(count, {
    isActive: column(Uint8Array, () => random() < active),
    lifts: column(Float32Array, () => 4 + 3000 * random()),
    thresholds: column(Float32Array, () => 0.5 + 8 * random()),
    meanLinks: column(Float32Array, () => 12 * random()),
    opposite: column(Uint32Array, () => 3 + below(60)),
    partners: column(Int32Array, (c) => (random() < 0.5 ? (c + 1 + below(3)) % count : -1)),
  });
  const membersOf = (keyOf) => {
    const members = new Map();
    for (let page = 0; page < pages; page++) {
      const own = randomFrom(keyOf(page));
      const communities = new Set(range(Math.floor(7 * own() ** 2), () => Math.floor(page / 20 + 6 * own()) % count));
      const records = [...communities].map((c) => [c, detailOf(1 + Math.floor(9 * own()), own() ** 3, 0)]);
      if (records.length > 0) members.set(page, records);
    }
    return members;
  };
  const [fixed, previous] = [membersOf((page) => page >> 1), membersOf((page) => 1000 + (page >> 2))];
  const rows = [];
  while (rows.length < pages) {
    const [near, reach] = [below(pages), 10 + below(300)];
    const links = range(Math.floor(90 * random() ** 2), () => (near + below(reach)) % pages);
    const row = [...new Set(links)].sort((a, b) => a - b);
    do rows.push(row);
    while (rows.length < pages && random() < 0.4);
  }
  const siteOf = role === 'authority' ? Uint32Array.from(range(pages, (page) => (page >> 2) % 50)) : undefined;
  const indexer = new Indexer(pages);
  const index = (members, sites) => {
    const triples = [...members].flatMap(([page, records]) => records.flatMap((record) => [page, ...record]));
    return indexer.index([{ memberships: Uint32Array.from(triples) }], table, sites);
  };
  const step = { role, leastLinks, table, fixed: index(fixed, siteOf), previous: index(previous) };
  const summed = ({ memberships, rivals, crossLinks }) => [
    Array.from(memberships, (word, k) => (k % 3 === 2 ? word % (2 * IS_CLEAR) : word)).join(),
    sumsOf([...rivals], 2),
    sumsOf([...crossLinks], 1),
  ];
  const expected = naiveStep({ ...step, fixed, previous, siteOf }, rows);
  expect(expected.memberships.length).toBeGreaterThan(pages);
  expect(step.fixed.active === undefined).toBe(active > 0.5);
  expect(summed(assigner.assign(step, partitionOf(rows)))).toEqual(summed(expected));
});

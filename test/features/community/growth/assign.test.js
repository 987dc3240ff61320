import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Assigner } from '../../../../src/features/community/growth/assign.js';
import {
  detailOf,
  eachMembership,
  IS_CLEAR,
  indexMemberships,
  linksOf,
  shareOf,
} from '../../../../src/features/community/growth/assignment.js';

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
    isPaired: filled(Uint8Array, 0),
    ...columns,
  };
}

const assigner = new Assigner();

/** Rows belong to the pages from 0. Returns the memberships as `[page, community, links]`, and the other lists. */
function assign({ pages = 100, far, before = [], rows, table, role = 'hub', siteOf }) {
  const index = (memberships) => indexMemberships([listOf(memberships)], pages, table.successors, table.isActive);
  const offsets = new Uint32Array(rows.length + 1);
  for (const [r, row] of rows.entries()) offsets[r + 1] = offsets[r] + row.length;
  const step = { role, leastLinks: 2, fixed: index(far), previous: index(before), table };
  const { memberships, ...lists } = assigner.assign(
    step,
    { first: 0, offsets, targets: Uint32Array.from(rows.flat()) },
    siteOf,
  );
  const joined = Array.from({ length: memberships.length / 3 }, (_, k) => [
    memberships[3 * k],
    memberships[3 * k + 1],
    linksOf(memberships[3 * k + 2]),
  ]);
  return { joined, rivals: [...lists.rivals], crossLinks: [...lists.crossLinks] };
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
  expect(rivals).toEqual([0, 1, 4, 0, 1, 7]);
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
  const table = tableOf(2, { partners: Int32Array.of(1, -1), isPaired: Uint8Array.of(1, 1) });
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
      const table = tableOf(count, { lift: 1e6, isPaired: new Uint8Array(count).fill(1) });
      for (let community = 0; community < 900; community += 2)
        table.partners[spread * community] = spread * (community + 1);
      const spreadOut = far.map(([page, community, share]) => [page, spread * community, share]);
      const { joined, rivals, crossLinks } = assign({ pages, far: spreadOut, before: spreadOut, rows, table, role });
      const counts = (triples) => triples.filter((_, k) => k % 3 === 2);
      return [
        joined.map(([page, community, links]) => [page, community / spread, links]),
        counts(rivals),
        counts(crossLinks),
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
  const seen = [];
  eachMembership(indexMemberships([list], 100, Int32Array.of(0, 0, -1), new Uint8Array(3)), (page, community, detail) =>
    seen.push([page, community, linksOf(detail), shareOf(detail)]),
  );
  expect(seen).toEqual([
    [31, 0, 8, 0.5],
    [63, 0, 4, 1],
  ]);
});

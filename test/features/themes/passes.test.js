// The kernel's passes against naive references, on a graph with empty rows, very long ones, and several batches.
import { describe, expect, test } from 'vitest';
import { NONE } from '../../../src/core/arrays.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import { findAffiliates } from '../../../src/features/themes/affiliates.js';
import { propagateLabels, seedLabels, setClusters } from '../../../src/features/themes/contraction.js';
import { clusterEdges, communityEdges, pageEdges } from '../../../src/features/themes/edges.js';
import { joinByExcess, sideShares } from '../../../src/features/themes/excess-links.js';
import { membershipsOf } from '../../../src/features/themes/memberships.js';
import { attachPages, scorePages, spansOf } from '../../../src/features/themes/placement.js';
import { randomFrom, range } from '../community/support.js';

const PAGES = 40_000;
const COMMUNITIES = 12;
const RANGE = { from: 3, to: PAGES - 5 };
const random = randomFrom(7);
const below = (count) => Math.floor(count * random());
const sorted = (values) => [...new Set(values)].sort((a, b) => a - b);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const inRange = (ofPage) => range(RANGE.to - RANGE.from, (k) => ofPage(RANGE.from + k));

function adjacency(rows) {
  const offsets = new Uint32Array(rows.length + 1);
  for (const [r, row] of rows.entries()) offsets[r + 1] = offsets[r] + row.length;
  return { offsets, targets: Uint32Array.from(rows.flat()) };
}

/** Members are among the first 600 pages, which get half of the links. Pages 700 and 701 have long rows. */
const outs = range(PAGES, (page) => {
  if (page === 700) return range(600);
  if (page === 701) return range(35_000, (k) => k + 1000);
  const drawn = range(below(page < 2000 ? 14 : 3), () => (below(2) ? below(600) : below(PAGES)));
  return sorted(drawn).filter((other) => other !== page);
});
const ins = range(PAGES, () => []);
for (const [page, row] of outs.entries()) for (const other of row) ins[other].push(page);
const links = { out: rowsInMemory(adjacency(outs)), in: rowsInMemory(adjacency(ins)) };
const around = (page) => [...outs[page], ...ins[page]];

/** `[neighbour, weight]`. */
const votersOf = (page) =>
  [outs[page], ins[page]].flatMap((row) => {
    const stride = Math.ceil(row.length / 512);
    return row.filter((_, k) => k % stride === 0).map((other) => [other, stride]);
  });

function tally(votes) {
  const sums = new Map();
  for (const [label, weight] of votes) sums.set(label, (sums.get(label) ?? 0) + weight);
  return [...sums];
}
const winnerOf = (votes) => tally(votes).sort((a, b) => b[1] - a[1] || a[0] - b[0])[0];

const listed = ({ ends, weights }) => range(weights.length, (k) => [ends[2 * k], ends[2 * k + 1], weights[k]]);
const inSingle = (edges) => edges.map(([a, b, weight]) => [a, b, Math.fround(weight)]);
const totals = (edges) => new Map(tally(edges.map(([a, b, weight]) => [`${a} ${b}`, weight])));

describe.each([
  ['few members', 0],
  ['many members', 12_000],
])('%s', (_, others) => {
  // The last community is large, and the first pages are in too many for all to vote.
  const sides = range(2 * COMMUNITIES, (side) =>
    sorted([...range(30, () => below(40)), ...range(side < 22 ? 25 : 500, () => below(600))]),
  );
  sides[0].push(...range(others, (k) => 20_000 + k));
  const members = { offsets: adjacency(sides).offsets, pages: adjacency(sides).targets };
  const memberships = membershipsOf(members, new Uint8Array(COMMUNITIES), PAGES);
  const sidesOf = range(PAGES, () => []);
  for (const [side, pages] of sides.entries()) for (const page of pages) sidesOf[page].push(side);
  const communitiesOf = (page, most) => sorted(sidesOf[page].slice(0, most).map((side) => side >> 1));
  const inRole = (page, role) => sidesOf[page].slice(0, 4).filter((side) => side % 2 === role);
  const share = (page, other) => communitiesOf(page, 8).some((c) => communitiesOf(other).includes(c));

  test('affiliates', () => {
    const expected = inRange((page) => {
      const votes = votersOf(page).flatMap(([other, weight]) => communitiesOf(other, 4).map((c) => [c, weight]));
      const degree = around(page).length;
      if (sidesOf[page].length > 0 || votes.length === 0 || (degree === 1 && votes.length > 1)) return [NONE, 0];
      const [best] = winnerOf(votes);
      const inside = around(page).filter((other) => communitiesOf(other).includes(best)).length;
      return 2 * inside > degree ? [best, Math.round((255 * inside) / degree)] : [NONE, 0];
    });
    const { community, scores } = findAffiliates(links, memberships, RANGE);
    expect(memberships.isMember.length > 0).toBe(others === 0);
    expect(community[700 - RANGE.from]).toBe(COMMUNITIES - 1);
    expect(Array.from(community, (c, k) => [c, scores[k]]).join()).toBe(expected.join());
  });

  test('joining by excess links', () => {
    const shares = sideShares(links, members).map((own) => own / 100);
    const expected = inRange((page) => {
      let [best, least] = [communitiesOf(page)[0] ?? NONE, sidesOf[page].length > 0 ? 0 : 1 / PAGES];
      for (const [k, row] of [outs[page], ins[page]].entries()) {
        const votes = row.length > 512 ? [] : row.flatMap((other) => inRole(other, 1 - k).map((side) => [side, 1]));
        for (const [side, count] of tally(votes)) {
          const chance = range(count).reduce((so, n) => so * ((row.length * shares[side]) / (n + 1)), 1);
          if (count > 1 && chance < least) [best, least] = [side >> 1, chance];
        }
      }
      return best;
    });
    expect(joinByExcess(links, memberships, shares, RANGE).join()).toBe(expected.join());
  });

  test('label propagation', () => {
    const labels = seedLabels(links, memberships, new Uint32Array(PAGES).fill(NONE));
    const clusters = { pairs: new Float64Array(PAGES + COMMUNITIES) };
    setClusters(links, labels, clusters);
    const volume = new Map(tally(range(PAGES, (page) => [labels[page], around(page).length])));
    const expected = inRange((page) => {
      const [own, degree] = [labels[page], around(page).length];
      const votes = sidesOf[page].length > 0 ? [] : votersOf(page).map(([other, weight]) => [labels[other], weight]);
      let bestGain = 0;
      for (const [label, count] of tally(votes)) {
        const gain = count - (128 / links.out.links) * degree * (volume.get(label) - (label === own ? degree : 0));
        if (gain > bestGain) [labels[page], bestGain] = [label, gain];
      }
      return labels[page];
    });
    expect(propagateLabels(links, memberships, clusters, RANGE).join()).toBe(expected.join());
  });

  test('edges between pages', () => {
    const endorsed = outs.map((row) => row.filter((other) => other % 3 > 0));
    const nodeOf = Uint32Array.from(range(PAGES, (page) => page >> 1));
    const expected = inRange((page) =>
      outs[page]
        .filter((other) => nodeOf[other] !== nodeOf[page])
        .map((other) => [nodeOf[page], nodeOf[other], other % 3 === 0 ? 0.3 : share(page, other) ? 2 : 1]),
    );
    const found = pageEdges(links.out, rowsInMemory(adjacency(endorsed)), { nodeOf, memberships }, RANGE, 200_000);
    expect(listed(found).join()).toBe(inSingle(expected.flat()).join());
  });

  test('edges between communities', () => {
    const expected = inRange((page) => {
      const [best, ...rest] = sidesOf[page].slice(0, 4).map((side) => side >> 1);
      const votes = outs[page].flatMap((other) =>
        (share(page, other) ? [] : inRole(other, 1)).map((side, _k, all) => [
          side >> 1,
          Math.min(1, 32 / ins[other].length) / all.length,
        ]),
      );
      const cited = inRole(page, 0).flatMap((side, _k, hubs) =>
        tally(votes).map(([c, weight]) => [side >> 1, c, Math.min(1, weight) / hubs.length]),
      );
      return [...rest.filter((c) => c !== best).map((c) => [best, c, 0.25]), ...cited];
    });
    expect(listed(communityEdges(links, memberships, RANGE, 200_000)).join()).toBe(inSingle(expected.flat()).join());
  });
});

test('edges between clusters count the links', () => {
  const nodeOf = Uint32Array.from(range(PAGES, (page) => (page % 11 === 0 ? NONE : page >> 2)));
  const expected = inRange((page) => outs[page].map((other) => [nodeOf[page], nodeOf[other], 1]))
    .flat()
    .filter(([a, b]) => a !== b && a !== NONE && b !== NONE);
  const found = totals(listed(clusterEdges(links.out, nodeOf, RANGE, 200_000)));
  expect([...found].join()).toBe([...totals(expected)].join());
});

describe.each([1, 2, 5])('placement in %i levels', (levels) => {
  const counts = range(levels, (l) => 48 >> l);
  const spans = spansOf({
    counts,
    above: counts.slice(0, -1).map((count) => Uint32Array.from(range(count, (g) => g >> 1))),
  });
  const leafOf = Uint32Array.from(range(PAGES, (page) => (page === 700 || page % 4 === 0 ? NONE : below(48))));

  test('unplaced pages', () => {
    const expected = inRange((page) => {
      let votes = votersOf(page).flatMap(([other, weight]) =>
        leafOf[other] === NONE ? [] : [[leafOf[other], weight]],
      );
      if (leafOf[page] !== NONE || votes.length === 0) return leafOf[page];
      for (let l = levels - 1; l >= 0; l--) {
        const [group, won] = winnerOf(votes.map(([leaf, weight]) => [leaf >> l, weight]));
        if (l === levels - 1 && 2 * won <= sum(votes.map(([, weight]) => weight))) return NONE;
        votes = votes.filter(([leaf]) => leaf >> l === group);
      }
      return votes[0][0];
    });
    expect(attachPages(links, { leafOf, spans }, levels, RANGE).join()).toBe(expected.join());
  });

  test('scores', () => {
    const expected = inRange((page) =>
      range(levels, (l) => {
        const inside = around(page).filter((other) => leafOf[other] >> l === leafOf[page] >> l).length;
        return leafOf[page] === NONE ? 0 : Math.max(1, Math.round((inside + 1) * (255 / (around(page).length + 2))));
      }),
    );
    expect(scorePages(links, { leafOf, spans }, levels, RANGE).join()).toBe(expected.join());
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  eachMembership,
  indexMemberships,
  MembershipListBuilder,
  SHARE_OF_CODE,
  shareCode,
} from '../../../../src/features/community/growth/assignment.js';
import { LinkTally } from '../../../../src/features/community/growth/link-tally.js';

function assignmentOf(memberships, successors = Int32Array.of(0, 1, 2)) {
  const list = new MembershipListBuilder();
  for (const [page, community, share] of memberships) list.add(page, community, 4, shareCode(share), 1);
  return indexMemberships([list.copy()], 100, successors, new Uint8Array(3));
}

test('the evidence is the sum in the formula', () => {
  const pages = fc
    .uniqueArray(fc.nat(99), { minLength: 1, maxLength: 60 })
    .map((list) => list.toSorted((a, b) => a - b));
  fc.assert(
    fc.property(pages, pages, (members, row) => {
      const shareOf = (page) => SHARE_OF_CODE[shareCode(1 / (1 + (page % 7)))];
      const tally = new LinkTally();
      tally.against(assignmentOf(members.map((page) => [page, page % 3, shareOf(page)])), 3, undefined);
      tally.count(Uint32Array.from(row), 0, row.length);
      const reached = row.filter((page) => members.includes(page));
      expect(new Set(tally.communities.subarray(0, tally.slots))).toEqual(new Set(reached.map((page) => page % 3)));
      tally.communities.subarray(0, tally.slots).forEach((community, slot) => {
        const inside = reached.filter((page) => page % 3 === community);
        const s = inside.length / row.length;
        const terms = row.map((page) => Math.log(1 - s + s * 1e9 * (inside.includes(page) ? shareOf(page) : 0)));
        expect(tally.evidence(slot, 1e9, false)).toBeCloseTo(
          terms.reduce((a, b) => a + b),
          8,
        );
      });
    }),
    { numRuns: 60 },
  );
});

test('a link that one community explains is no evidence for another', () => {
  const tally = new LinkTally();
  tally.against(
    assignmentOf(
      [1, 2, 3].flatMap((page) => [
        [page, 0, 1],
        [page, 1, 1],
      ]),
    ),
    3,
    undefined,
  );
  tally.count(Uint32Array.of(1, 2, 3), 0, 3);
  expect(tally.evidence(1, 100, false)).toBeCloseTo(3 * Math.log(100));
  tally.explain(0);
  expect(tally.evidence(1, 100, false)).toBe(0);
});

test("a merge joins a page's memberships, and a dissolved community's are dropped", () => {
  const memberships = [
    [31, 0, 0.25],
    [31, 1, 0.25],
    [40, 2, 1],
    [63, 1, 1],
  ];
  const assignment = assignmentOf(memberships, Int32Array.of(0, 0, -1));
  const { communities, links, shares } = assignment;
  const seen = [];
  eachMembership(assignment, (page, k) => seen.push([page, communities[k], links[k], SHARE_OF_CODE[shares[k]]]));
  expect(seen).toEqual([
    [31, 0, 8, 0.5],
    [63, 0, 4, 1],
  ]);
});

test('a row with more communities and links than there was room for is counted in full', () => {
  const list = new MembershipListBuilder();
  for (let page = 0; page < 3000; page++) list.add(page, page % 1000, 2, 0, 1);
  const successors = Int32Array.from({ length: 1000 }, (_, community) => community);
  const tally = new LinkTally();
  tally.against(indexMemberships([list.copy()], 3000, successors, new Uint8Array(1000)), 1000, undefined);
  tally.count(list.copy().pages, 0, 3000);
  expect([...tally.votes.subarray(0, tally.slots)]).toEqual(Array(1000).fill(3));
});

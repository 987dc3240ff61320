import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildAdjacency, graphOf, row, rowCount } from '../../../src/core/csr.js';
import { rowsInMemory } from '../../../src/core/rows.js';
import { Endorsements } from '../../../src/features/prune/endorsements.js';
import { indexRepeats } from '../../../src/features/prune/exclusions.js';
import { GroupListBuilder } from '../../../src/features/prune/groups.js';
import { candidateGroups, KEYS, withRepeatedKey } from '../../../src/features/prune/mirrors/candidates.js';
import { SiteCensus } from '../../../src/features/prune/sites/census.js';
import { randomNumbers, range } from '../trawl/graphs.js';

const listsOf = (rows) => range(rowCount(rows)).map((r) => [...row(rows, r)]);

function adjacencyOf(lists) {
  const pairs = (list, r) => Uint32Array.from({ length: 2 * list.length }, (_, k) => (k & 1 ? list[k >> 1] : r));
  const batches = lists.map(pairs);
  return buildAdjacency(lists.length, (visit) => batches.forEach(visit));
}

/** A snapshot of one partition, in which page p cites `lists[p]`. */
function snapshotOf(lists, siteOf = range(lists.length), isMarked = undefined) {
  const graph = graphOf(adjacencyOf(lists));
  const markedRow = (page) => Uint8Array.from(row(graph.out, page), (to) => isMarked(page, to));
  const marks = () => Uint8Array.from(lists.flatMap((_, page) => [...markedRow(page)]));
  const links = {
    outRows: { ...rowsInMemory(graph.out), hasMarks: isMarked !== undefined, marks, markedRow },
    inRows: rowsInMemory(graph.in),
    sites: Math.max(...siteOf) + 1,
    siteOf: Uint32Array.from(siteOf),
  };
  return { links, graph, endorsements: new Endorsements({ view: () => links }) };
}

function groupsOf(...sides) {
  const groups = new GroupListBuilder();
  for (const side of sides) groups.addSide(Uint32Array.from(side), 0, side.length);
  return groups.finish();
}

function candidatesIn(endorsements) {
  const sketches = endorsements.under({ dropMarked: false }).sketch(0);
  const suspects = range(KEYS).map((key) => withRepeatedKey(sketches.words, key));
  return candidateGroups(sketches, suspects);
}

test('each link is dropped by the first rule that applies, whether or not its site is scattered', () => {
  const PAGES = 24;
  const pages = (options) => fc.uniqueArray(fc.nat(PAGES - 1), options).map((list) => list.sort((a, b) => a - b));
  const each = (item) => fc.array(item, { minLength: PAGES, maxLength: PAGES });
  const siteOf = range(PAGES).map((page) => (page % 12 === 5 ? 0 : page >> 2));
  const isMarked = (page, to) => (page + to) % 5 === 0;
  const sides = fc.tuple(pages(), pages(), pages({ minLength: 1 }), pages());
  fc.assert(
    fc.property(each(pages({ maxLength: PAGES, size: 'max' })), sides, pages(), (lists, groups, copies) => {
      const [menuPages, menu, farmPages, farm] = groups;
      const { links, endorsements } = snapshotOf(lists, siteOf, isMarked);
      const rules = Object.entries({
        nofollow: isMarked,
        internal: (page, to) => siteOf[page] === siteOf[to],
        menus: (page, to) => menuPages.includes(page) && menu.includes(to),
        farms: (page, to) => farmPages.includes(page, 1) && farm.includes(to),
        mirrors: (page) => copies.includes(page),
      });
      const ruleOf = (page, to) => rules.find(([, applies]) => applies(page, to))?.[0];
      const exclusions = {
        dropMarked: true,
        isScattered: new SiteCensus(links).isScattered,
        repeats: indexRepeats(PAGES, groupsOf(menuPages, menu), groupsOf(farmPages, farm)),
        isCopy: Uint8Array.from(range(PAGES), (page) => copies.includes(page)),
      };
      const { partition, dropped } = endorsements.under(exclusions).partition(0);
      expect(listsOf(partition)).toEqual(lists.map((list, page) => list.filter((to) => !ruleOf(page, to))));
      const verdicts = lists.flatMap((list, page) => list.map((to) => ruleOf(page, to)));
      for (const [rule] of rules) expect(dropped[rule]).toBe(verdicts.filter((found) => found === rule).length);
    }),
    { numRuns: 40, seed: 1 },
  );
});

test('pages with the same links are candidates together, whether or not they are neighbours', () => {
  const random = randomNumbers(1);
  const PAGES = 3000;
  // Lists have no link in common. Kind 0 is too short for a sketch.
  const kinds = range(PAGES).map(() => Math.floor(random() * 2000));
  for (let page = 1; page < PAGES; page++) if (random() < 0.3) kinds[page] = kinds[page - 1];
  const lists = kinds.map((kind) => range(kind === 0 ? 7 : 8 + (kind % 3), PAGES + 10 * kind));
  const { endorsements } = snapshotOf([...lists, ...range(20_000).map(() => [])]);
  const expected = [...new Set(kinds)].map((kind) => range(PAGES).filter((page) => kind > 0 && kinds[page] === kind));
  expect(listsOf(candidatesIn(endorsements))).toEqual(expected.filter((group) => group.length > 1));
  expect(listsOf(candidatesIn(snapshotOf([[], [0]]).endorsements))).toEqual([]);
});

test('a group with more links than the kernel holds at once is compared in full', () => {
  const [copies, length] = [24, 50_000];
  const list = range(length, copies);
  const lists = range(copies).map((page) => (page === copies - 2 ? list.slice(length / 2) : list));
  const { endorsements } = snapshotOf([...lists, ...list.map(() => [])]);
  for (const partition of [undefined, 0]) {
    const found = endorsements.under({ dropMarked: false }).findMirrors(adjacencyOf([range(copies)]), 0, 1, partition);
    expect(listsOf(found)).toEqual([range(copies).filter((page) => page !== copies - 2), []]);
  }
});

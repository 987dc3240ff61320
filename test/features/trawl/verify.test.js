import { describe, expect, it } from 'vitest';
import { rowsInMemory } from '../../../src/core/rows.js';
import { countByKernel, verifyDisjoint, verifyMaximal } from '../../../src/features/trawl/verify.js';
import { adjacencyOf, block, range } from './graphs.js';

const first = [range(3), range(4, 10)];
const second = [range(3, 3), range(3, 11)];
const both = [range(6), range(3, 11)];
const links = adjacencyOf([...block(...first), ...block(...second)]);

function faults(cores, { all = false, partial = false, siteOf, filter } = {}) {
  const found = [];
  const eachCore = (visit) => {
    for (const [k, [fans, centers]] of cores.entries()) visit(Uint32Array.from(fans), Uint32Array.from(centers), k + 1);
  };
  const fanRows = { ...rowsInMemory(links), start: (r) => links.offsets[r] };
  const claim = { fanRows, filter, size: { fans: 3, centers: 3 }, siteOf, eachCore };
  const report = (fault) => found.push(fault);
  if (all) verifyMaximal(claim, links, partial, report);
  else if (countByKernel(verifyDisjoint(claim, report)(0), claim, 0) > 0 && !partial)
    report('a core is left among the remaining links');
  return found;
}

describe('verify', () => {
  it('passes right lists', () => {
    expect(faults([first, second])).toEqual([]);
    expect(faults([both])).toEqual([]);
    expect(faults([first, both], { all: true })).toEqual([]);
  });

  it('finds what is wrong with one core', () => {
    const partial = { partial: true };
    expect(faults([[range(4), range(4, 10)]], partial)).toEqual(['core 1 lacks a link']);
    expect(faults([[range(2), range(4, 10)]], partial)).toEqual(['core 1 is too small']);
    expect(faults([[[0, 1, 1], range(4, 10)]], partial)[0]).toMatch('repeated');
    expect(faults([[[0, 1, 99], range(4, 10)]], partial)[0]).toMatch('unknown');
    const siteOf = Uint32Array.from(range(14), (page) => page >> 1);
    expect(faults([first], { ...partial, siteOf })).toEqual(['core 1 has fans from too few sites']);
  });

  it('sees only the links that the filter keeps', () => {
    const filter = { fanClass: new Uint8Array(14).fill(9, 3), centerLimit: new Uint8Array(14).fill(5) };
    expect(faults([first], { filter })).toEqual([]);
    expect(faults([first, second], { filter })).toEqual(['core 2 lacks a link']);
  });

  it('finds shared links and cores that are left', () => {
    expect(faults([first, both])).toEqual(['core 2 shares a link with an earlier core']);
    expect(faults([first])).toEqual(['a core is left among the remaining links']);
    expect(faults([first], { partial: true })).toEqual([]);
  });

  it('finds maximal cores that are not, or are repeated or missing', () => {
    const all = { all: true };
    expect(faults([first, second], all)).toEqual(['core 2 is not maximal']);
    expect(faults([both, first, both], all)).toEqual(['core 3 repeats core 1']);
    expect(faults([both], all)).toEqual(['maximal cores are missing from the list']);
  });
});

// A step of the fit as docs/communities.md has it, with every candidate weighed in full.
import { detailOf, IS_CLEAR, linksOf, shareOf } from '../../../../src/features/community/growth/assignment.js';

/** `fixed` and `previous` map a page to its `[community, detail]` pairs. Returns the three lists, as flat triples. */
export function naiveStep({ role, leastLinks, fixed, previous, table, siteOf }, rows) {
  const lists = { memberships: [], rivals: [], crossLinks: [] };
  for (const [page, row] of rows.entries()) {
    if (row.length < leastLinks) continue;
    const before = previous.get(page) ?? [];
    const reached = row.filter((far) => fixed.get(far)?.some(([community]) => table.isActive[community])).length;
    const isLoose = before.some(
      ([community]) => table.successors[community] !== community || table.isActive[community],
    );
    const needed = before.length === 0 ? leastLinks : Math.max(leastLinks + 1, linksOf(before[0][1]) >> 1);
    if (!isLoose && reached < needed) {
      for (const record of before) lists.memberships.push(page, ...record);
      continue;
    }
    const slots = tally(row, fixed, siteOf);
    const were = before.map(([community]) => table.successors[community]);
    const joined = choose(slots, were, table, leastLinks, role);
    for (const { community, detail } of joined) lists.memberships.push(page, community, detail);
    if (joined.length > 0) noteNeighbours(lists, slots, joined[0].community, table.partners, role);
  }
  return lists;
}

function tally(row, fixed, siteOf) {
  const slots = new Map();
  for (const far of row) {
    for (const [community, detail] of fixed.get(far) ?? []) {
      const slot = slots.get(community) ?? { community, degree: row.length, votes: [] };
      slots.set(community, slot);
      if (siteOf && siteOf[slot.votes.at(-1)?.far] === siteOf[far]) slot.degree--;
      else slot.votes.push({ far, detail });
    }
  }
  return [...slots.values()];
}

function evidenceOf({ degree, votes }, lift, wasMember) {
  const share = votes.length / degree;
  const others = votes.length < degree ? (degree - votes.length) * Math.log(1 - share) : 0;
  return votes.reduce((sum, { detail }) => {
    const [links, theirs] = [linksOf(detail), shareOf(detail)];
    const without = wasMember && links > 1 ? (links - 1) / (links - theirs) : 1;
    return sum + Math.log(1 - share + share * lift * theirs * without);
  }, others);
}

function choose(slots, were, { lifts, thresholds, meanLinks, opposite }, leastLinks, role) {
  const joined = [];
  let left;
  for (;;) {
    const explained = joined.flatMap(({ votes }) => votes.map(({ far }) => far));
    left = slots
      .map((slot) => ({ ...slot, votes: slot.votes.filter(({ far }) => !explained.includes(far)) }))
      .filter(({ votes }) => votes.length >= leastLinks)
      .map((slot) => {
        const { community, votes } = slot;
        const evidence = evidenceOf(slot, lifts[community], were.includes(community));
        const density = votes.length / opposite[community];
        const isFew = votes.length < meanLinks[community] / 2;
        return { ...slot, evidence, density, isFew, margin: evidence - thresholds[community] };
      });
    const [best] = left
      .filter(
        ({ margin, votes, isFew }) => margin > 0 && (joined.length === 0 || (votes.length > leastLinks && !isFew)),
      )
      .sort((a, b) => b.margin - a.margin);
    if (!best || joined.length === 8) break;
    joined.push(best);
  }
  const rivals = left.reduce((sum, { evidence }) => sum + Math.max(0, evidence), 0);
  const densest = Math.max(...joined.map(({ density }) => density));
  return joined
    .filter(({ density }) => role === 'hub' || density >= (1 / 3) * densest)
    .map(({ community, votes, degree, evidence, density, isFew, margin }) => {
      const isSlight = thresholds[community] > Math.log(3) && isFew && margin < Math.LN10;
      const isClear = density >= 0.5 || (evidence >= 1.5 * rivals && !isSlight);
      return { community, detail: detailOf(votes.length, votes.length / degree, isClear ? IS_CLEAR : 0) };
    });
}

function noteNeighbours({ rivals, crossLinks }, slots, own, partners, role) {
  const others = slots.filter(({ community }) => community !== own);
  if (role === 'hub') {
    const [rival] = others.sort((a, b) => b.votes.length - a.votes.length);
    if (rival?.votes.length > 1) rivals.push(own, rival.community, rival.votes.length);
    return;
  }
  const hubs = slots.find(({ community }) => community === own).votes.map(({ far }) => far);
  for (const { community, votes } of others) {
    if (partners[own] !== community && partners[community] !== own) continue;
    const shared = votes.filter(({ far }) => hubs.includes(far)).length;
    crossLinks.push(partners[own] === community ? 2 * own : 2 * community + 1, votes.length, shared);
  }
}

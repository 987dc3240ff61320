// Where most links are noise, finds the pages that have too many links with one community for chance.
//
// A page with d in-links expects e = d * (out-links of c's hubs) / (all links) of them from the hubs of community c,
// and likewise for its out-links to c's authorities. It joins the community with the least e^k / k! for its k links,
// if that is below 1 / pages: then each community gains less than about one page by chance.
import { get, newList, set } from '../../../core/assembly/stack';
import * as batch from './batch';
import { CHOSEN_BYTES, Chosen, MOST_VOTERS } from './batch';
import { NONE } from './host';
import { findMemberships, listSides, MEMBER_BYTES, Member, MOST_SIDES, members, openMembers, unpack } from './members';
import * as votes from './votes';

const MOST_VOTES = MOST_VOTERS * MOST_SIDES;

/** For each side of each community, as an f32: the share of all links that leave its hubs, or that reach its authorities. */
let shares: usize = 0;
let ballots: usize = 0;
let least: f64 = 0;

export function openJoining(sideShares: usize): void {
  shares = sideShares;
  votes.openVotes(MOST_VOTES);
  openMembers(MOST_VOTERS);
  ballots = newList(MOST_VOTES + MOST_SIDES);
}

/** The batch's words are memberships. Writes each page's community: a member's best, the one it joins, or NONE. */
export function joinByExcess(communities: usize, pages: f64): void {
  const joined = communities - 4 * batch.rangeFrom;
  for (let page = batch.from; page < batch.to; page++) set(joined, page, bestCommunity(batch.words + 4 * page));
  batch.choose(true, true);
  findMemberships(batch.neighbours, batch.neighbourCount);
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    least = 1 / pages;
    test(one.start, one.aDegree, 1, joined + 4 * one.page);
    test(one.middle, one.bDegree, 0, joined + 4 * one.page);
  }
}

function bestCommunity(membership: usize): u32 {
  if (get(membership, 0) === NONE) return NONE;
  unpack(membership, membership + 4, members);
  return Member.at(members).first >> 1;
}

function test(row: usize, degree: u32, role: u32, result: usize): void {
  if (degree < 2 || degree > MOST_VOTERS) return;
  const end = unpack(row, row + 4 * degree, members);
  if (end < members + 2 * MEMBER_BYTES) return;
  const ballotsEnd = listSides(members, end, role, ballots);
  votes.resetVotes(u32(ballotsEnd - ballots) >> 2);
  votes.addVotes(ballots, ballotsEnd, 1);
  for (let k: u32 = 0; k < votes.size; k++) {
    const links = votes.sumAt(k);
    if (links < 2) continue;
    const expected = f64(degree) * f64(load<f32>(shares + 4 * votes.labelAt(k)));
    let chance: f64 = 1;
    for (let n: u32 = 1; n <= links; n++) chance *= expected / n;
    if (chance >= least) continue;
    least = chance;
    store<u32>(result, votes.labelAt(k) >> 1);
  }
}

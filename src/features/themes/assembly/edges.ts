// The edges of the graph that is clustered, from the links of a batch. There is a function for each kind of node.
import { allocate, copyOf, get, newList } from '../../../core/assembly/stack';
import * as batch from './batch';
import { CHOSEN_BYTES, Chosen, degreeIn } from './batch';
import { addEdge } from './edge-sample';
import { inDegree, lookUpLabels, NONE, shareCommunity } from './host';
import {
  findMemberships,
  MEMBER_BYTES,
  Member,
  MOST_SIDES,
  members,
  openMembers,
  unpack,
  votingSides,
} from './members';
import * as votes from './votes';

/** Of a link that is no endorsement, such as one inside a site: it places pages that have no other. Chosen on topics. */
const WEAK_LINK: f64 = 0.3;
/** Of a link between two members of a community: it keeps communities whole in the finest themes. */
const MEMBERS_LINK: f64 = 2;

/** Nodes are pages. The words are memberships; a has all links, b the endorsements among them; labels are nodes. */
export function pageEdges(): void {
  const firstLink = get(batch.aOffsets, batch.from);
  const links = get(batch.aOffsets, batch.to) - firstLink;
  const nodes = copyOf(batch.aTargets + 4 * firstLink, links);
  const memberships = copyOf(nodes, links);
  lookUpLabels(nodes, links);
  findMemberships(memberships, links);
  const ownNodes = newList(batch.to - batch.from);
  for (let page = batch.from; page < batch.to; page++) store<u32>(ownNodes + 4 * (page - batch.from), page);
  lookUpLabels(ownNodes, batch.to - batch.from);
  for (let page = batch.from; page < batch.to; page++) {
    const node = get(ownNodes, page - batch.from);
    let at = get(batch.bOffsets, page);
    for (let e = get(batch.aOffsets, page); e < get(batch.aOffsets, page + 1); e++) {
      const isEndorsement = at < get(batch.bOffsets, page + 1) && get(batch.bTargets, at) === get(batch.aTargets, e);
      at += u32(isEndorsement);
      const other = get(nodes, e - firstLink);
      if (other === node) continue;
      if (!isEndorsement) addEdge(node, other, WEAK_LINK);
      else addEdge(node, other, share(get(batch.words, page), get(memberships, e - firstLink)) ? MEMBERS_LINK : 1);
    }
  }
}

/** As `shareCommunity`, which it calls only for a page with several sides. */
function share(membership: u32, other: u32): bool {
  if (membership === NONE || other === NONE) return false;
  return i32(membership | other) >= 0 ? membership >> 1 === other >> 1 : shareCommunity(membership, other);
}

/** The links of consecutive pages of one node are summed before they are sampled, up to so many. */
const RUN_LINKS: u32 = 4096;

let runNode: u32 = NONE;
let runRoom: u32 = 0;

export function openClusterEdges(): void {
  votes.openVotes(RUN_LINKS);
  runNode = NONE;
  runRoom = 0;
}

/** Nodes are clusters of pages, and an edge counts the links between two. Words and labels are nodes. */
export function clusterEdges(): void {
  batch.choose(false, false);
  lookUpLabels(batch.neighbours, batch.neighbourCount);
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    const node = get(batch.words, one.page);
    const end = one.middle;
    for (let link = one.start; link < end; ) {
      if (node === runNode && votes.size < runRoom) {
        // So many links cannot fill the room before the last of them is added.
        const last = min(end, link + 4 * (runRoom - votes.size));
        for (let k = link; k < last; k += 4) store<u32>(k, select<u32>(NONE, load<u32>(k), load<u32>(k) === node));
        votes.addVotes(link, last, 1);
        link = last;
      } else if (load<u32>(link) === node || load<u32>(link) === NONE) link += 4;
      else {
        endRun();
        runRoom = min(RUN_LINKS, node === runNode ? 4 * runRoom : 2 * (u32(end - link) >> 2) + 8);
        runNode = node;
        votes.resetVotes(runRoom);
      }
    }
  }
}

/** Call it after the last batch. */
export function endRun(): void {
  for (let k: u32 = 0; k < votes.size; k++) inline.always(addEdge(runNode, votes.labelAt(k), f64(votes.sumAt(k))));
}

/** An authority with more in-links than this weighs less in proportion: links reach it by chance. */
const USUAL_IN_LINKS: f64 = 32;
/** Of a page that two communities share. It says less than a link, as a hub may serve unrelated topics. */
const SHARED_PAGE: f64 = 0.25;

/** For each slot of the votes, the weight of its label as an f64. */
let citedWeights: usize = 0;

export function openCommunityEdges(): void {
  votes.openVotes(MOST_SIDES * RUN_LINKS);
  citedWeights = allocate(votes.used - votes.table);
  openMembers(RUN_LINKS + 1);
}

/**
 * Nodes are communities, and the words are memberships. A hub of one that cites an authority of another ties the two,
 * unless a community has both pages and so explains the link. A hub gives another community a weight of 1 at most,
 * since one that cites it often merely serves two topics, and splits that among its own communities. A page in several
 * communities ties each to its best.
 */
export function communityEdges(): void {
  batch.choose(false, false);
  findMemberships(batch.neighbours, batch.neighbourCount);
  const own = Member.at(members);
  for (let at = batch.chosen; at < batch.chosenEnd; at += CHOSEN_BYTES) {
    const one = Chosen.at(at);
    unpack(batch.words + 4 * one.page, batch.words + 4 * one.page + 4, members);
    for (let k: u32 = 1; k < votingSides(own); k++)
      if (get(members, k) >> 1 !== own.first >> 1) addEdge(own.first >> 1, get(members, k) >> 1, SHARED_PAGE);
    const hubs = votingSides(own) - authoritySides(own);
    if (hubs === 0) continue;
    weighCited(one, own);
    for (let h: u32 = 0; h < votingSides(own); h++) {
      if (get(members, h) & 1) continue;
      for (let k: u32 = 0; k < votes.size; k++) {
        const weight = load<f64>(citedWeights + get(votes.used, k) - votes.table);
        addEdge(get(members, h) >> 1, votes.labelAt(k), min<f64>(1, weight) / hubs);
      }
    }
  }
}

function authoritySides(member: Member): u32 {
  const lanes = u32(i32x4.bitmask(i32x4.shl(v128.load(changetype<usize>(member)), 31)));
  return popcnt(lanes & ((1 << votingSides(member)) - 1));
}

function weighCited(hub: Chosen, own: Member): void {
  const row = batch.aTargets + 4 * get(batch.aOffsets, hub.page);
  const first = members + MEMBER_BYTES;
  const end = unpack(hub.start, hub.start + 4 * min(degreeIn(batch.aOffsets, hub.page), RUN_LINKS), first);
  votes.resetVotes((MOST_SIDES * u32(end - first)) / MEMBER_BYTES);
  for (let at = first; at < end; at += MEMBER_BYTES) {
    const cited = Member.at(at);
    const authorities = authoritySides(cited);
    if (authorities === 0 || areTogether(own, cited)) continue;
    const weight = min<f64>(1, USUAL_IN_LINKS / inDegree(load<u32>(row + cited.source - hub.start))) / authorities;
    for (let k: u32 = 0; k < votingSides(cited); k++) {
      if ((get(at, k) & 1) === 0) continue;
      const slot = votes.addVote(get(at, k) >> 1, 1);
      const sum = citedWeights + slot - votes.table;
      store<f64>(sum, load<u32>(slot, 4) === 1 ? weight : load<f64>(sum) + weight);
    }
  }
}

/** As `shareCommunity`, which it calls only if the voting sides do not tell. */
function areTogether(one: Member, other: Member): bool {
  const communities = i32x4.shr_u(v128.load(changetype<usize>(other)), 1);
  let lanes = 0;
  for (let k: u32 = 0; k < votingSides(one); k++)
    lanes |= i32x4.bitmask(i32x4.eq(communities, i32x4.splat(get(changetype<usize>(one), k) >> 1)));
  if (lanes & ((1 << votingSides(other)) - 1)) return true;
  return max(one.sides, other.sides) > MOST_SIDES && shareCommunity(one.membership, other.membership);
}

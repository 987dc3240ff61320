// The edges of the graph that is clustered, from the links of a range of pages. There is a function for each kind of node.
import { NONE } from '../../core/arrays.js';
import { prefetch } from '../../core/gather.js';
import type { Rows } from '../../core/rows.js';
import type { EdgeSample } from './edge-sample.js';
import { type Memberships, MOST_SIDES, shareCommunity } from './memberships.js';
import { blocksOf, type Links, type Range } from './sweep.js';
import { degreeIn, Votes } from './votes.js';

/** Of a link that is no endorsement, such as one inside a site: it places pages that have no other. Chosen on topics. */
const WEAK_LINK = 0.3;
/** Of a link between two members of a community: it keeps communities whole in the finest themes. */
const MEMBERS_LINK = 2;

export interface EdgeSource {
  readonly nodeOf: Uint32Array;
  readonly memberships: Memberships;
}

/** Nodes are pages. `all` holds every link of `endorsements`, and may be the same rows. */
export function pageEdges(all: Rows, endorsements: Rows, source: EdgeSource, range: Range, sample: EdgeSample): void {
  const { nodeOf, memberships } = source;
  for (const { from, to, a, b } of blocksOf(all, endorsements, range)) {
    for (let page = from; page < to; page++) {
      let at = b.offsets[page - b.first];
      const last = b.offsets[page - b.first + 1];
      for (let e = a.offsets[page - a.first], end = a.offsets[page - a.first + 1]; e < end; e++) {
        const other = a.targets[e];
        const isEndorsement = at < last && b.targets[at] === other;
        if (isEndorsement) at++;
        if (nodeOf[other] === nodeOf[page]) continue;
        const weight = !isEndorsement ? WEAK_LINK : shareCommunity(memberships, page, other) ? MEMBERS_LINK : 1;
        sample.add(nodeOf[page], nodeOf[other], weight);
      }
    }
  }
}

/** The links of consecutive pages of one node are summed before they are sampled, up to so many. */
const RUN_LINKS = 4096;

/** Nodes are clusters of pages, and an edge counts the links between two. */
export function clusterEdges(out: Rows, nodeOf: Uint32Array, range: Range, sample: EdgeSample): void {
  const votes = new Votes();
  let node = NONE;
  const flush = () => {
    for (let k = 0; k < votes.size; k++) sample.add(node, votes.labels[k], votes.sums[k]);
  };
  let room = 0;
  for (const { from, to, a } of blocksOf(out, out, range)) {
    for (let page = from; page < to; page++) {
      if (nodeOf[page] === NONE) continue;
      prefetch(nodeOf, a.targets, a.offsets[page - a.first], a.offsets[page - a.first + 1]);
      for (let e = a.offsets[page - a.first], end = a.offsets[page - a.first + 1]; e < end; e++) {
        const other = nodeOf[a.targets[e]];
        if (other === nodeOf[page] || other === NONE) continue;
        if (nodeOf[page] !== node || votes.size === room) {
          flush();
          room = nodeOf[page] === node ? Math.min(RUN_LINKS, 4 * room) : Math.min(RUN_LINKS, 2 * (end - e) + 8);
          node = nodeOf[page];
          votes.reset(room);
        }
        votes.add(other, 1);
      }
    }
  }
  flush();
}

/** An authority with more in-links than this weighs less in proportion: links reach it by chance. */
const USUAL_IN_LINKS = 32;
/** Of a page that two communities share. It says less than a link, as a hub may serve unrelated topics. */
const SHARED_PAGE = 0.25;

/**
 * Nodes are communities. A hub of one that cites an authority of another ties the two, unless a community has both
 * pages and so explains the link. A hub gives another community a weight of 1 at most, since one that cites it often
 * merely serves two topics, and splits that among its own communities. A page in several communities ties each to its best.
 */
export function communityEdges(links: Links, memberships: Memberships, range: Range, sample: EdgeSample): void {
  const { offsets, sides } = memberships;
  const [hubOf, authorityOf] = [new Uint32Array(MOST_SIDES), new Uint32Array(MOST_SIDES)];
  const cited = new Votes();
  const gather = (page: number, role: number, into: Uint32Array) => {
    let count = 0;
    for (let k = offsets[page], end = Math.min(offsets[page + 1], k + MOST_SIDES); k < end; k++)
      if ((sides[k] & 1) === role) into[count++] = sides[k] >>> 1;
    return count;
  };
  for (const { from, to, a } of blocksOf(links.out, links.out, range)) {
    for (let page = from; page < to; page++) {
      const start = offsets[page];
      for (let k = start + 1; k < Math.min(offsets[page + 1], start + MOST_SIDES); k++)
        if (sides[k] >>> 1 !== sides[start] >>> 1) sample.add(sides[start] >>> 1, sides[k] >>> 1, SHARED_PAGE);
      const hubs = gather(page, 0, hubOf);
      if (hubs === 0) continue;
      const degree = Math.min(degreeIn(a, page), RUN_LINKS);
      cited.reset(MOST_SIDES * degree);
      prefetch(offsets, a.targets, a.offsets[page - a.first], a.offsets[page - a.first] + degree);
      for (let e = a.offsets[page - a.first], end = e + degree; e < end; e++) {
        const other = a.targets[e];
        const authorities = gather(other, 1, authorityOf);
        if (authorities === 0 || shareCommunity(memberships, page, other)) continue;
        const weight = Math.min(1, USUAL_IN_LINKS / links.in.degree(other)) / authorities;
        for (let k = 0; k < authorities; k++) cited.add(authorityOf[k], weight);
      }
      for (let h = 0; h < hubs; h++)
        for (let k = 0; k < cited.size; k++) sample.add(hubOf[h], cited.labels[k], Math.min(1, cited.sums[k]) / hubs);
    }
  }
}

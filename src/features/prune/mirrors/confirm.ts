// Decides which pages of a candidate group are mirrors, by comparing their links in full.
//
// The hubs of a dense community resemble each other too, so resemblance alone is not enough. Pages are mirrors if
//   - they are edited copies of a list that next to no other page cites (see edited.ts), or
//   - they resemble the first of them, and share a link that few other pages have, as copies share their author's
//     quirks, or
//   - they have the same links as the first, or in a long list the same but for one swapped link, unless most of
//     the pages that cite the list are not such copies.
// Pages with exactly the same links are always found, whatever else is in their group.
import { lowerBound, sharedUint8 } from '../../../core/arrays.js';
import type { Endorsements, LoadedLinks } from '../endorsements.js';
import { type GroupList, GroupListBuilder, groupCount, pagesOf } from '../groups.js';
import { commonCount, editedCopies, intersection, rarestOf } from './edited.js';
import { LOOSE_RESEMBLANCE, MIN_LINKS, mix } from './sketch.js';

const RESEMBLANCE = 0.8;
/** Two long lists may differ in this many links, or in this share of them if that is more. */
const DIFFERENCES = 6;
const DIFFERING_SHARE = 0.1;
/** One link taken out and another put in. */
const SWAP = 2;
/** A link is a group's own if the group has this share of all the links to its target. */
const OWN_SHARE = 3 / 4;
/** Bounds the passes over one group: so many of its pages are tried as the original. */
const ORIGINALS = 4;
/** Bounds the search for a group's own link: so many of the least cited targets are tried. */
const OWN_TRIES = 8;

export class MirrorFinder {
  private readonly links: LoadedLinks;
  private readonly endorsements: Endorsements;
  private readonly mirrors = new GroupListBuilder();

  constructor(links: LoadedLinks, endorsements: Endorsements) {
    this.links = links;
    this.endorsements = endorsements;
  }

  searchGroup(group: Uint32Array): void {
    const unmatched: number[] = [];
    let rest = group;
    for (let tries = 0; tries < ORIGINALS && rest.length > 1; tries++) {
      const mirrors = this.mirrorsOfFirst(rest);
      if (mirrors.length > 1) this.mirrors.add(mirrors);
      const isLeft = (page: number) => mirrors[lowerBound(mirrors, page)] !== page;
      if (isLeft(rest[0])) unmatched.push(rest[0]);
      rest = rest.subarray(1).filter(isLeft);
    }
    if (rest.length + unmatched.length > 1) this.addExactCopies(Uint32Array.from([...unmatched, ...rest]));
  }

  /** Groups may overlap; see `disjointMirrors`. */
  finish(): GroupList {
    return this.mirrors.finish();
  }

  /** In ascending order. */
  private mirrorsOfFirst(pages: Uint32Array): Uint32Array {
    const original = this.endorsements.row(pages[0]);
    const differences = new Uint32Array(pages.length);
    const resemblances = new Float64Array(pages.length).fill(1);
    let closest = 1;
    for (let k = 1; k < pages.length; k++) {
      const row = this.endorsements.row(pages[k]);
      const common = commonCount(original, row);
      differences[k] = original.length + row.length - 2 * common;
      resemblances[k] = common / (common + differences[k]);
      if (resemblances[k] > resemblances[closest]) closest = k;
    }
    const similar = pages.filter((_, k) => {
      const either = differences[k] / (1 - resemblances[k]) || 0;
      return resemblances[k] >= RESEMBLANCE && differences[k] <= Math.max(DIFFERENCES, DIFFERING_SHARE * either);
    });
    const slips = original.length >= 2 * MIN_LINKS ? SWAP : 0;
    const nearlyEqual = pages.filter((_, k) => differences[k] <= slips);
    if (resemblances[closest] < LOOSE_RESEMBLANCE) return nearlyEqual;
    const shared = intersection(original, this.endorsements.row(pages[closest]));
    const { copies, citers } = editedCopies(
      this.endorsements,
      this.links.inRows,
      shared,
      original.length,
      nearlyEqual.length,
    );
    const areFew = citers > 2 * nearlyEqual.length;
    let plain = areFew ? pages.filter((_, k) => differences[k] === 0) : nearlyEqual;
    if (similar.length > plain.length && this.sharesOwnLink(similar, shared)) plain = similar;
    return copies.length > plain.length ? copies : plain;
  }

  private sharesOwnLink(group: Uint32Array, shared: Uint32Array): boolean {
    const { inRows } = this.links;
    const { siteOf } = this.endorsements;
    return rarestOf(inRows, shared, OWN_TRIES).some((target) => {
      if (!siteOf && group.length < OWN_SHARE * inRows.degree(target)) return false;
      const citers = inRows.row(target);
      let outside = 0;
      for (const page of citers) {
        outside += +(!siteOf || siteOf[page] !== siteOf[target]);
        if (OWN_SHARE * outside > group.length) return false;
      }
      const citing = commonCount(group, citers);
      return 2 * citing > group.length && citing >= OWN_SHARE * outside;
    });
  }

  private addExactCopies(pages: Uint32Array): void {
    const hashes = pages.map((page) => this.endorsements.row(page).reduce((hash, target) => mix(hash ^ target), 0));
    const order = pages.map((_, k) => k).sort((a, b) => hashes[a] - hashes[b] || a - b);
    for (let from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && hashes[order[to]] === hashes[order[from]]) to++;
      for (let rest = order.subarray(from, to).map((k) => pages[k]); rest.length > 1; ) {
        const original = this.endorsements.row(rest[0]);
        const isSame = rest.map((page) => {
          const row = this.endorsements.row(page);
          return +(row.length === original.length && commonCount(row, original) === row.length);
        });
        const copies = rest.filter((_, k) => isSame[k] === 1);
        if (copies.length > 1) this.mirrors.add(copies);
        rest = rest.filter((_, k) => isSame[k] === 0);
      }
    }
  }
}

/** Leaves each page in the first group that has it. `isCopy` is 1 for all but the first page of a group. */
export function disjointMirrors(found: GroupList, pages: number): { mirrors: GroupList; isCopy: Uint8Array } {
  const mirrors = new GroupListBuilder();
  const isTaken = new Uint8Array(pages);
  const isCopy = sharedUint8(pages);
  for (let g = 0; g < groupCount(found); g++) {
    const members = pagesOf(found, g).filter((page) => isTaken[page] === 0);
    if (members.length < 2) continue;
    mirrors.add(members);
    for (const page of members) isTaken[page] = isCopy[page] = 1;
    isCopy[members[0]] = 0;
  }
  return { mirrors: mirrors.finish(), isCopy };
}

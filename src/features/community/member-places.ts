// The transpose of the communities' members, which has a row for each page. It is filled twice in the same arrays: with
// the page's sides, by which cores are placed, and then with its places among all members, which are stored.
import type { Adjacency } from '../../core/csr.js';
import type { CoreList } from '../trawl/index.js';

export class MemberPlaces {
  /** The pages that are in any community. */
  readonly memberPages: number;
  private readonly members: CoreList;
  /** Entry p + 1 is where page p's row is filled: backwards from its end for sides, and then forwards for places. */
  private readonly cursors: Uint32Array;
  private readonly targets: Uint32Array;

  constructor(members: CoreList, pageCount: number) {
    this.members = members;
    this.cursors = new Uint32Array(pageCount + 2);
    this.targets = new Uint32Array(members.pages.length);
    this.memberPages = countRows(members.pages, this.cursors);
    countsToEnds(this.cursors);
    fillSides(members, this.cursors, this.targets);
  }

  /** 2c for a hub of community c, and 2c + 1 for an authority. It is valid until `takePlaces`. */
  get sides(): Adjacency {
    return { offsets: this.cursors.subarray(1), targets: this.targets };
  }

  /** Call it once. */
  takePlaces(): Adjacency {
    const { cursors, targets } = this;
    const { pages } = this.members;
    for (let place = 0; place < pages.length; place++) targets[cursors[pages[place] + 1]++] = place;
    return { offsets: cursors.subarray(0, -1), targets };
  }
}

/** Returns how many are not empty. */
function countRows(pages: Uint32Array, counts: Uint32Array): number {
  let rows = 0;
  for (let k = 0; k < pages.length; k++) rows += Number(counts[pages[k] + 1]++ === 0);
  return rows;
}

function countsToEnds(counts: Uint32Array): void {
  for (let k = 1, end = 0; k < counts.length; k++) {
    end += counts[k];
    counts[k] = end;
  }
}

function fillSides({ offsets, pages }: CoreList, cursors: Uint32Array, targets: Uint32Array): void {
  for (let place = pages.length - 1, side = offsets.length - 2; place >= 0; place--) {
    while (offsets[side] > place) side--;
    targets[--cursors[pages[place] + 1]] = side;
  }
}

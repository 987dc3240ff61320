// Lists of groups of pages, each with the targets that its pages share: farms, menus and mirrors.
import { Uint32List } from '../../core/arrays.js';
import { type Adjacency, degree, row, rowCount } from '../../core/csr.js';

/** Row 2g has the pages of group g, and row 2g + 1 its targets in ascending order. */
export type GroupList = Adjacency;

export const groupCount = (groups: GroupList): number => rowCount(groups) / 2;
export const pagesOf = (groups: GroupList, g: number): Uint32Array => row(groups, 2 * g);
export const targetsOf = (groups: GroupList, g: number): Uint32Array => row(groups, 2 * g + 1);

/** The pages that are not the first of their group, counted once for each group. */
export function followersIn(groups: GroupList): number {
  let followers = 0;
  for (let g = 0; g < groupCount(groups); g++) followers += degree(groups, 2 * g) - 1;
  return followers;
}

export class GroupListBuilder {
  private readonly offsets = new Uint32List();
  private readonly values = new Uint32List();

  constructor() {
    this.offsets.push(0);
  }

  add(pages: ArrayLike<number>, targets: ArrayLike<number> = []): void {
    for (const side of [pages, targets]) {
      this.values.append(side);
      this.offsets.push(this.values.length);
    }
  }

  addAll(groups: GroupList): void {
    for (let g = 0; g < groupCount(groups); g++) this.add(pagesOf(groups, g), targetsOf(groups, g));
  }

  finish(): GroupList {
    return { offsets: this.offsets.view().slice(), targets: this.values.view().slice() };
  }
}

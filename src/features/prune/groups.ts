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

  /** Adds `values[start, end)` as the pages of a new group, or as the targets of the one whose pages came last. */
  addSide(values: Uint32Array, start: number, end: number): void {
    this.values.reserve(end - start);
    const { array, length } = this.values;
    for (let k = start; k < end; k++) array[length + k - start] = values[k];
    this.values.length += end - start;
    this.offsets.push(this.values.length);
  }

  addAll({ offsets, targets }: GroupList): void {
    for (let r = 1; r < offsets.length; r++) this.offsets.push(this.values.length + offsets[r]);
    this.values.append(targets);
  }

  finish(): GroupList {
    return { offsets: this.offsets.view().slice(), targets: this.values.view().slice() };
  }
}

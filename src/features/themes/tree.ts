// Numbers nested groups as themes: the top themes first, then their children and so on, siblings largest first.
// A parent is always one level above its child. A top group with one child is dropped, and the child is at the top.
import { NONE } from '../../core/arrays.js';
import { type Adjacency, row } from '../../core/csr.js';
import { countOf, countsByLabel, distribute, identity, sortByKey, sortByLabel } from './labels.js';

/** Nested groups. Each level numbers its groups from 0. */
export interface Hierarchy {
  /** The number of groups at each level, from level 1 up. */
  readonly counts: readonly number[];
  /** `above[l][g]` is the group at level l + 2 that holds group g of level l + 1. */
  readonly above: readonly Uint32Array[];
}

export interface ThemeTree {
  readonly level: Uint8Array;
  /** NONE at the top. */
  readonly parent: Uint32Array;
  /** Theme t's children are `[firstChild[t], firstChild[t + 1])`, and the top themes `[0, firstChild[0])`. */
  readonly firstChild: Uint32Array;
  /** The number of its pages. */
  readonly size: Uint32Array;
}

/** `sizes` has the pages of each level-1 group. Empty groups are left out, and are NONE in `themeOfLeaf` and `themeOfTop`. */
export function numberThemes(
  { counts, above }: Hierarchy,
  leafSizes: Uint32Array,
): { tree: ThemeTree; themeOfLeaf: Uint32Array; themeOfTop: Uint32Array } {
  const sizes = [leafSizes];
  for (const [l, parents] of above.entries()) sizes.push(sizesAbove(sizes[l], parents, counts[l + 1]));
  const children = above.map((parents, l) => childLists(parents, sizes[l], counts[l + 1]));
  const capacity = counts.reduce((sum, count) => sum + count, 0);
  const [group, parent, size] = [0, 0, 0].map(() => new Uint32Array(capacity));
  const level = new Uint8Array(capacity);
  const firstChild = new Uint32Array(capacity + 1);
  const themeOfLeaf = new Uint32Array(leafSizes.length).fill(NONE);
  let count = 0;
  const add = (l: number, g: number, holder: number) => {
    if (l === 0) themeOfLeaf[g] = count;
    level[count] = l + 1;
    group[count] = g;
    parent[count] = holder;
    size[count++] = sizes[l][g];
  };
  const top = counts.length - 1;
  const themeOfTop = new Uint32Array(counts[top]).fill(NONE);
  for (let g of childLists(new Uint32Array(counts[top]), sizes[top], 1).targets) {
    themeOfTop[g] = count;
    let l = top;
    while (l > 0 && row(children[l - 1], g).length === 1) g = row(children[--l], g)[0];
    add(l, g, NONE);
  }
  for (let theme = 0; theme < count; theme++) {
    firstChild[theme] = count;
    const below = level[theme] - 2;
    if (below < 0) continue;
    const { offsets, targets } = children[below];
    for (let k = offsets[group[theme]]; k < offsets[group[theme] + 1]; k++) add(below, targets[k], theme);
  }
  firstChild[count] = count;
  const tree = {
    level: level.subarray(0, count),
    parent: parent.subarray(0, count),
    firstChild: firstChild.subarray(0, count + 1),
    size: size.subarray(0, count),
  };
  return { tree, themeOfLeaf, themeOfTop };
}

function sizesAbove(sizes: Uint32Array, parents: Uint32Array, count: number): Uint32Array {
  const sums = new Uint32Array(count);
  for (let g = 0; g < parents.length; g++) sums[parents[g]] += sizes[g];
  return sums;
}

/** For each parent, its groups that have pages, largest first. */
function childLists(parents: Uint32Array, sizes: Uint32Array, count: number): Adjacency {
  const bySize = sortByKey(
    identity(sizes.length),
    sizes.map((size) => ~size),
  );
  return sortByLabel(bySize.subarray(0, sizes.length - countOf(sizes, 0)), parents, count);
}

/** Items sorted so that those under any theme are `items[start[t], start[t] + count[t])`. */
export interface ThemeItems {
  readonly items: Uint32Array;
  readonly start: Uint32Array;
  readonly count: Uint32Array;
}

/** `themeOf` gives each item's level-1 theme, or NONE. The items of a level-1 theme stay in ascending order. */
export function itemsByTheme({ parent }: ThemeTree, themeOf: Uint32Array): ThemeItems {
  const count = countsByLabel(themeOf, parent.length);
  for (let theme = parent.length - 1; theme >= 0; theme--)
    if (parent[theme] !== NONE) count[parent[theme]] += count[theme];
  const start = new Uint32Array(parent.length);
  const next = new Uint32Array(parent.length);
  let total = 0;
  for (let theme = 0; theme < parent.length; theme++) {
    const isTop = parent[theme] === NONE;
    start[theme] = next[theme] = isTop ? total : next[parent[theme]];
    if (isTop) total += count[theme];
    else next[parent[theme]] += count[theme];
  }
  return { items: distribute(themeOf, next, new Uint32Array(total)), start, count };
}

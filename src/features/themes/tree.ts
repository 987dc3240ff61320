// Numbers nested groups as themes: the top themes first, then their children and so on, siblings largest first.
// A parent is always one level above its child. A top group with one child is dropped, and the child is at the top.
import { NONE } from '../../core/arrays.js';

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
  for (const [l, parents] of above.entries()) {
    sizes.push(new Uint32Array(counts[l + 1]));
    for (let g = 0; g < parents.length; g++) sizes[l + 1][parents[g]] += sizes[l][g];
  }
  const children = above.map((parents, l) => childLists(parents, sizes[l], counts[l + 1]));
  const capacity = counts.reduce((sum, count) => sum + count, 0);
  const [group, parent, size] = [0, 0, 0].map(() => new Uint32Array(capacity));
  const level = new Uint8Array(capacity);
  const firstChild = new Uint32Array(capacity + 1);
  const themeOfLeaf = new Uint32Array(leafSizes.length).fill(NONE);
  let count = 0;
  const add = (l: number, g: number, holder: number) => {
    if (l === 0) themeOfLeaf[g] = count;
    [level[count], group[count], parent[count], size[count]] = [l + 1, g, holder, sizes[l][g]];
    count++;
  };
  const top = counts.length - 1;
  const themeOfTop = new Uint32Array(counts[top]).fill(NONE);
  for (let g of childLists(new Uint32Array(counts[top]), sizes[top], 1)(0)) {
    themeOfTop[g] = count;
    let l = top;
    while (l > 0 && children[l - 1](g).length === 1) g = children[--l](g)[0];
    add(l, g, NONE);
  }
  for (let theme = 0; theme < count; theme++) {
    firstChild[theme] = count;
    const below = level[theme] - 2;
    if (below >= 0) for (const g of children[below](group[theme])) add(below, g, theme);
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

/** For each parent, its groups that have pages, largest first. */
function childLists(parents: Uint32Array, sizes: Uint32Array, count: number): (parent: number) => Uint32Array {
  const order = parents
    .map((_, g) => g)
    .filter((g) => sizes[g] > 0)
    .sort((a, b) => parents[a] - parents[b] || sizes[b] - sizes[a] || a - b);
  const starts = new Uint32Array(count + 1);
  for (const g of order) starts[parents[g] + 1]++;
  for (let p = 0; p < count; p++) starts[p + 1] += starts[p];
  return (parent) => order.subarray(starts[parent], starts[parent + 1]);
}

/** Items sorted so that those under any theme are `items[start[t], start[t] + count[t])`. */
export interface ThemeItems {
  readonly items: Uint32Array;
  readonly start: Uint32Array;
  readonly count: Uint32Array;
}

/** `themeOf` gives each item's level-1 theme, or NONE. The items of a level-1 theme stay in ascending order. */
export function itemsByTheme({ parent }: ThemeTree, themeOf: Uint32Array): ThemeItems {
  const count = new Uint32Array(parent.length);
  for (let k = 0; k < themeOf.length; k++) if (themeOf[k] !== NONE) count[themeOf[k]]++;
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
  const items = new Uint32Array(total);
  for (let k = 0; k < themeOf.length; k++) if (themeOf[k] !== NONE) items[next[themeOf[k]]++] = k;
  return { items, start, count };
}

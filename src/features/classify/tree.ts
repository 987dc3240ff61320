// Categories as a tree: `A/B/C` lies under `A/B`. Models know only the categories that labels name; the probability
// of any node is the sum over the categories at or below it.
import { type Beliefs, bestEntry, categoryIn, shareIn, WIDTH } from './beliefs.js';
import { type Calibration, calibrated } from './calibration.js';

export const parentPath = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

export const cutPath = (path: string, depth: number): string => path.split('/', depth).join('/');

export const isWithin = (path: string, ancestor: string): boolean =>
  path === ancestor || path.startsWith(`${ancestor}/`);

/** A parent comes just before its children. */
export function comparePaths(a: string, b: string): number {
  const [first, second] = [a.replaceAll('/', '\0'), b.replaceAll('/', '\0')];
  return first < second ? -1 : Number(first > second);
}

/** The paths and all their ancestors, once each and in order. */
export function withAncestors(paths: Iterable<string>): string[] {
  const nodes = new Set<string>();
  for (const path of paths) for (let node = path; node !== ''; node = parentPath(node)) nodes.add(node);
  return [...nodes].sort(comparePaths);
}

export class CategoryTree {
  readonly nodes: string[];
  /** Each category's node. */
  readonly nodeOf: number[];
  /** The confidence in the node that `file` last gave. */
  confidence = 0;
  private readonly parents: number[];
  private readonly shares: Float64Array;

  constructor(categories: readonly string[]) {
    this.nodes = withAncestors(categories);
    const numbers = new Map(this.nodes.map((node, number) => [node, number]));
    this.nodeOf = categories.map((category) => numbers.get(category) as number);
    this.parents = this.nodes.map((node) => numbers.get(parentPath(node)) ?? -1);
    this.shares = new Float64Array(this.nodes.length);
  }

  /**
   * The node for a page whose row is not empty: its likeliest category if that is as sure as `wanted`; if not, the
   * nearest ancestor that is; failing that, the likeliest top-level node.
   */
  file(beliefs: Beliefs, page: number, calibration: Calibration, wanted: number): number {
    const { shares, parents } = this;
    const entries = beliefs.subarray(page * WIDTH, (page + 1) * WIDTH);
    let top = -1;
    for (const entry of entries) {
      for (let node = this.nodeOf[categoryIn(entry)]; entry !== 0 && node >= 0; node = parents[node]) {
        shares[node] += shareIn(entry);
        if (parents[node] < 0 && (top < 0 || shares[node] > shares[top])) top = node;
      }
    }
    let node = this.nodeOf[categoryIn(bestEntry(beliefs, page))];
    const isSure = () => calibrated(calibration, shares[node]) >= wanted;
    while (parents[node] >= 0 && !isSure()) node = parents[node];
    if (parents[node] < 0 && shares[top] > shares[node] && !isSure()) node = top;
    this.confidence = calibrated(calibration, shares[node]);
    for (const entry of entries)
      for (let at = this.nodeOf[categoryIn(entry)]; at >= 0; at = parents[at]) shares[at] = 0;
    return node;
  }
}

/** What the group of all the rarer branches is called. */
export const OTHERS = '(others)';

/**
 * Puts categories into at most `limit` groups: the deepest level of the tree that fits, or else the commonest
 * top-level branches and one group for the others.
 */
export function groupCategories(categories: readonly string[], counts: ArrayLike<number>, limit: number) {
  let depth = categories.reduce((deepest, path) => Math.max(deepest, path.split('/').length), 1);
  while (depth > 1 && new Set(categories.map((path) => cutPath(path, depth))).size > limit) depth--;
  const branches = categories.map((path) => cutPath(path, depth));
  const sizes = new Map<string, number>();
  for (const [c, branch] of branches.entries()) sizes.set(branch, (sizes.get(branch) ?? 0) + counts[c]);
  const commonest = [...sizes].sort((a, b) => b[1] - a[1]).map(([branch]) => branch);
  const kept = commonest.slice(0, sizes.size > limit ? limit - 1 : limit).sort(comparePaths);
  const names = sizes.size > limit ? [...kept, OTHERS] : kept;
  const groupOf = Uint16Array.from(branches, (branch) => (kept.includes(branch) ? kept.indexOf(branch) : kept.length));
  return { names, groupOf };
}

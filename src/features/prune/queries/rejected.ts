// The groups that pruning rejected: pages that look like the fans of a core, but are not independent.

import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { groupCount, pagesOf, targetsOf } from '../groups.js';
import type { RejectedKind } from '../rules.js';
import { Pruned } from '../stored.js';

export interface RejectedRow {
  id: number;
  /** `farm`: pages of one site that repeat a block of links. `mirror`: pages whose links are the same, or nearly. */
  kind: RejectedKind;
  /** The first kept its links, and stands for the rest. */
  pages: string[];
  sites: string[];
  /** What they link to. */
  targets: string[];
}

/** Those that fake the most links come first. */
export function* rejectedRows(run: StoredRun): Generator<RejectedRow> {
  const snapshot = run.view(Snapshot);
  const pruned = run.view(Pruned);
  const [farms, mirrors] = [pruned.rejected('farm'), pruned.rejected('mirror')];
  const groupAt = (g: number) => {
    if (g < groupCount(farms)) return { kind: 'farm' as const, pages: pagesOf(farms, g), targets: targetsOf(farms, g) };
    const pages = pagesOf(mirrors, g - groupCount(farms));
    return { kind: 'mirror' as const, pages, targets: pruned.endorsementRows.row(pages[0]) };
  };
  const weights = new Float64Array(groupCount(farms) + groupCount(mirrors)).map((_, g) => {
    const { pages, targets } = groupAt(g);
    return (pages.length - 1) * targets.length;
  });
  const order = new Uint32Array(weights.length).map((_, g) => g).sort((a, b) => weights[b] - weights[a] || a - b);
  const urls = (pages: Uint32Array) => Array.from(pages, (page) => snapshot.url(page));
  for (const [k, g] of order.entries()) {
    const { kind, pages, targets } = groupAt(g);
    const onePerSite = new Map(Array.from(pages, (page) => [snapshot.siteNumber(page), page]));
    const sites = Array.from(onePerSite.values(), (page) => snapshot.site(page));
    yield { id: k + 1, kind, pages: urls(pages), sites, targets: urls(targets) };
  }
}

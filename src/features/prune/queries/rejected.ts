// The groups that pruning rejected: pages that look like the fans of a core, but are not independent.

import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import type { RejectedGroup } from '../rules.js';
import { Pruned } from '../stored.js';

export interface RejectedRow {
  id: number;
  /** `farm`: pages of one site that repeat a block of links. `mirror`: pages whose links are the same, or nearly. */
  kind: RejectedGroup['kind'];
  /** The first kept its links, and stands for the rest. */
  pages: string[];
  sites: string[];
  /** What they link to. */
  targets: string[];
}

/** Those that fake the most links come first. */
export function* rejectedRows(run: StoredRun): Generator<RejectedRow> {
  const snapshot = run.view(Snapshot);
  const weight = ({ pages, targets }: RejectedGroup) => (pages.length - 1) * targets.length;
  const groups = [...run.view(Pruned).rejected()].sort((a, b) => weight(b) - weight(a));
  const urls = (pages: Uint32Array) => Array.from(pages, (page) => snapshot.url(page));
  for (const [k, { kind, pages, targets }] of groups.entries()) {
    const onePerSite = new Map(Array.from(pages, (page) => [snapshot.siteNumber(page), page]));
    const sites = Array.from(onePerSite.values(), (page) => snapshot.site(page));
    yield { id: k + 1, kind, pages: urls(pages), sites, targets: urls(targets) };
  }
}

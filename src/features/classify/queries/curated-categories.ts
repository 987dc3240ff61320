// The classifier's answers with the curator's corrections laid over them. Every query of categories reads this.
import { statSync } from 'node:fs';
import { NONE } from '../../../core/arrays.js';
import { type Adjacency, row } from '../../../core/csr.js';
import { CategorySpellings } from '../../../formats/labels/label.js';
import type { StoredRun } from '../../../store/run.js';
import { curationFile, readCuration } from '../../curation/index.js';
import { Snapshot } from '../../load/index.js';
import { Categories } from '../stored.js';
import { withAncestors } from '../tree.js';

const NO_NODES = new Uint32Array(0);

export class CuratedCategories {
  /** The stored nodes, then any that only corrections name. */
  readonly nodes: string[];
  /** Each corrected page's node. */
  readonly corrected = new Map<number, number>();
  private readonly spellings = new CategorySpellings();
  private readonly stored: { nodeOf: Uint32Array; confidence: Float32Array; also: Adjacency };

  constructor(run: StoredRun) {
    const { nodes, answers } = run.view(Categories);
    const snapshot = run.view(Snapshot);
    this.stored = answers;
    for (const node of nodes) this.spellings.of(node);
    const corrections = readCuration(run.folder)
      .categories.map(({ url, category }) => ({ page: snapshot.find(url), category: this.spell(category) }))
      .filter(({ page, category }) => page >= 0 && category !== '');
    this.nodes = [...new Set([...nodes, ...withAncestors(corrections.map(({ category }) => category))])];
    for (const { page, category } of corrections) this.corrected.set(page, this.nodes.indexOf(category));
  }

  get pages(): number {
    return this.stored.nodeOf.length;
  }

  /** A typed category as the run spells it. */
  spell(category: string): string {
    return this.spellings.of(category);
  }

  /** NONE for a page without a category. */
  nodeOf(page: number): number {
    return this.corrected.get(page) ?? this.stored.nodeOf[page];
  }

  categoryOf(page: number): string | undefined {
    const node = this.nodeOf(page);
    return node === NONE ? undefined : this.nodes[node];
  }

  confidenceOf(page: number): number {
    return this.corrected.has(page) ? 1 : this.stored.confidence[page];
  }

  /** A page's further nodes. */
  alsoOf(page: number): Uint32Array {
    const { also } = this.stored;
    return also.offsets[page] === also.offsets[page + 1] || this.corrected.has(page) ? NO_NODES : row(also, page);
  }
}

const latest = new WeakMap<StoredRun, { stamp: string; categories: CuratedCategories }>();

/** Cheap to call again: the corrections are read anew only when their file has changed. */
export function curatedCategories(run: StoredRun): CuratedCategories {
  const stats = statSync(curationFile(run.folder), { throwIfNoEntry: false });
  const stamp = stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
  let current = latest.get(run);
  if (current?.stamp !== stamp) {
    current = { stamp, categories: new CuratedCategories(run) };
    latest.set(run, current);
  }
  return current.categories;
}

/** For a change made by this process, which a coarse file clock could hide. */
export const forgetCorrections = (run: StoredRun): void => void latest.delete(run);

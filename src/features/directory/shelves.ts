// The pages of each category, from the run's classification or from one learned from a taxonomy's labelled pages.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NONE, Uint32List } from '../../core/arrays.js';
import { row } from '../../core/csr.js';
import { resolveSettings } from '../../core/settings.js';
import type { Control } from '../../runtime/control.js';
import { withWorkers } from '../../runtime/workers.js';
import type { StoredRun } from '../../store/run.js';
import type { PageLabel } from '../classify/index.js';
import {
  type CuratedCategories,
  classifyPages,
  classifySettings,
  curatedCategories,
  isWithin,
} from '../classify/index.js';
import { readCuration } from '../curation/index.js';
import { Snapshot } from '../load/index.js';
import { counterExamples } from './counter-examples.js';
import { pathKey, placedNodes, type Taxonomy } from './taxonomy.js';

type Answers = Pick<CuratedCategories, 'nodes' | 'pages' | 'nodeOf' | 'alsoOf' | 'confidenceOf'>;

export class Shelves {
  private readonly answers: Answers;
  private readonly keys: string[];
  private readonly filed: Uint32List[];

  constructor(answers: Answers) {
    this.answers = answers;
    this.keys = answers.nodes.map(pathKey);
    this.filed = answers.nodes.map(() => new Uint32List());
    for (let page = 0; page < answers.pages; page++) {
      if (answers.nodeOf(page) !== NONE) this.filed[answers.nodeOf(page)].push(page);
      for (const node of answers.alsoOf(page)) this.filed[node].push(page);
    }
  }

  has(category: string): boolean {
    return this.keys.includes(pathKey(category));
  }

  confidenceOf(page: number): number {
    return this.answers.confidenceOf(page);
  }

  /** Sorted, without repeats. `skip` names descendants whose pages are left out. */
  pagesBelow(category: string, minConfidence: number, skip: readonly string[] = []): Uint32Array {
    const [wanted, skipped] = [pathKey(category), skip.map(pathKey)];
    const pages = new Uint32List();
    this.keys.forEach((key, node) => {
      if (!isWithin(key, wanted) || skipped.some((other) => isWithin(key, other))) return;
      for (const page of this.filed[node].view()) if (this.confidenceOf(page) >= minConfidence) pages.push(page);
    });
    return pages
      .view()
      .sort()
      .filter((page, k, sorted) => page !== sorted[k - 1]);
  }
}

const ofRun = new WeakMap<CuratedCategories, Shelves>();

export function runShelves(run: StoredRun): Shelves | undefined {
  if (!run.has('classify')) return undefined;
  const categories = curatedCategories(run);
  if (!ofRun.has(categories)) ofRun.set(categories, new Shelves(categories));
  return ofRun.get(categories);
}

/** No topic can have this name, since it would be written in the taxonomy with its control character. */
const ELSEWHERE = '\u0001elsewhere';

async function learn(run: StoredRun, labels: PageLabel[], control: Control): Promise<Shelves | undefined> {
  const others = counterExamples(run.view(Snapshot), labels).map((url) => ({ url, category: ELSEWHERE }));
  const all = [...labels, ...others];
  if (new Set(all.map(({ category }) => category)).size < 2) return undefined;
  const key = mkdtempSync(join(tmpdir(), 'webtrawl-directory-'));
  try {
    const { filing } = await withWorkers('directory', run, control, (workers) =>
      classifyPages(workers, resolveSettings(classifySettings), { work: '', key }, all),
    );
    return new Shelves({
      nodes: filing.nodes,
      pages: filing.nodeOf.length,
      nodeOf: (page) => filing.nodeOf[page],
      alsoOf: (page) => row(filing.also, page),
      confidenceOf: (page) => filing.confidence[page],
    });
  } finally {
    rmSync(key, { recursive: true, force: true });
  }
}

/** The last that was learned for each run, so that an editor who changes a query does not wait for it again. */
const learned = new WeakMap<StoredRun, { from: string; shelves: Shelves | undefined }>();

/** Nothing if the labelled pages leave nothing to tell apart. */
export async function learnedShelves(run: StoredRun, { topics }: Taxonomy, control: Control) {
  const snapshot = run.view(Snapshot);
  const labels = placedNodes(topics).flatMap(({ node: { pages = [] }, path }) =>
    pages.filter((url) => snapshot.find(url) >= 0).map((url) => ({ url, category: path })),
  );
  const from = JSON.stringify([labels, readCuration(run.folder).categories]);
  const last = learned.get(run);
  if (last?.from === from) return last.shelves;
  const shelves = labels.length > 0 ? await learn(run, labels, control) : undefined;
  learned.set(run, { from, shelves });
  return shelves;
}

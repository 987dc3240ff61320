// Finds the pages that labels name, and numbers their categories.

import { Uint32List } from '../../core/arrays.js';
import { buildAdjacency, degree } from '../../core/csr.js';
import { WebtrawlError } from '../../core/errors.js';
import { CategorySpellings } from '../../formats/labels/label.js';
import { eachLabel } from '../../formats/labels/labels.js';
import type { Workers } from '../../runtime/workers.js';
import { Snapshot } from '../load/index.js';
import type { Labelled } from './links/state.js';
import type { ClassifySettings } from './settings.js';
import type { LabelSummary } from './summary.js';
import { comparePaths, cutPath } from './tree.js';

export interface PageLabel {
  readonly url: string;
  readonly category: string;
}

const SHOWN_UNMATCHED = 5;
/** Time and memory grow with words times categories; past this, too few words could be kept to tell them apart. */
const MAX_CATEGORIES = 2000;
const PROGRESS_LABELS = 1 << 12;

export class LabelSet {
  readonly summary: LabelSummary = { read: 0, pages: 0, unmatched: 0, unmatchedExamples: [], skipped: 0 };
  private readonly workers: Workers;
  private readonly settings: ClassifySettings;
  private readonly snapshot: Snapshot;
  private readonly spellings = new CategorySpellings();
  private readonly numbers = new Map<string, number>();
  /** Page, category, page, category, ... */
  private readonly pairs = new Uint32List();
  private readonly corrected = new Map<number, string>();

  /** A label that differs from one of the `known` categories only in spelling becomes that one. */
  constructor(workers: Workers, settings: ClassifySettings, known: readonly string[] = []) {
    this.workers = workers;
    this.settings = settings;
    this.snapshot = workers.run.view(Snapshot);
    for (const category of known) this.spellings.of(category);
  }

  get corrections(): number {
    return this.corrected.size;
  }

  /** Fails if none of the file's labels is on a page of the run. */
  async read(file: string): Promise<void> {
    const { summary, workers } = this;
    const { skipped, problems } = await eachLabel(file, this.settings, (label) => this.add(label));
    summary.skipped += skipped;
    for (const problem of problems) workers.warn(`${problem.file}, ${problem.place}: ${problem.cause}`);
    if (this.pairs.length > 0) return;
    const [example] = summary.unmatchedExamples;
    const [nearest] = this.snapshot
      .nearest(example ?? '', 1)
      .map((page) => `, where the run has ${this.snapshot.url(page)}`);
    throw new WebtrawlError(
      'input',
      `no label in ${file} matches a page of ${workers.run.name}: the first is for ${example}${nearest ?? ''}. Check the names, or choose their column with --url-column`,
    );
  }

  add({ url, category }: PageLabel): void {
    const { summary } = this;
    if (summary.read++ % PROGRESS_LABELS === 0) this.workers.progress('matching labels', summary.read, 0, 'labels');
    const page = this.snapshot.find(url);
    if (page < 0) {
      if (summary.unmatched++ < SHOWN_UNMATCHED) summary.unmatchedExamples.push(url);
      return;
    }
    const name = this.nameOf(category);
    if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size);
    this.pairs.push(page);
    this.pairs.push(this.numbers.get(name) as number);
  }

  /** Puts a label in the place of any others of its page. One for a page of another snapshot is passed over. */
  correct({ url, category }: PageLabel): void {
    const page = this.snapshot.find(url);
    if (page >= 0 && this.nameOf(category) !== '') this.corrected.set(page, this.nameOf(category));
  }

  /** The labelled pages in order. If `categories` are given, labels outside them are left out. */
  finish(given?: readonly string[]): Labelled & { categories: readonly string[] } {
    const used = new Set<string>();
    this.eachPair((_, name) => used.add(name));
    const categories = given ?? [...used].sort(comparePaths);
    const numbers = new Map(categories.map((name, number) => [name, number]));
    const pairs = new Uint32List();
    this.eachPair((page, name) => {
      if (!numbers.has(name)) return;
      pairs.push(page);
      pairs.push(numbers.get(name) as number);
    });
    const rows = buildAdjacency(this.snapshot.pages, (visit) => visit(pairs.view()));
    const pages = new Uint32List();
    for (let page = 0; page < this.snapshot.pages; page++) if (degree(rows, page) > 0) pages.push(page);
    const offsets = Uint32Array.from({ length: pages.length + 1 }, (_, k) =>
      k === 0 ? 0 : rows.offsets[pages.array[k - 1] + 1],
    );
    this.summary.pages = pages.length;
    return { categories, pages: pages.view(), labels: { offsets, targets: rows.targets } };
  }

  private eachPair(visit: (page: number, category: string) => void): void {
    const names = [...this.numbers.keys()];
    const pairs = this.pairs.view();
    for (let k = 0; k < pairs.length; k += 2) if (!this.corrected.has(pairs[k])) visit(pairs[k], names[pairs[k + 1]]);
    for (const [page, name] of this.corrected) visit(page, name);
  }

  private nameOf(category: string): string {
    const name = this.spellings.of(category);
    return this.settings.categoryDepth ? cutPath(name, this.settings.categoryDepth) : name;
  }
}

export function checkLearnable(categories: readonly string[], { labels, categoryDepth }: ClassifySettings): void {
  const where = labels ? `${labels}: ` : '';
  if (categories.length < 2) {
    const cause =
      categories.length === 0
        ? 'no label is on a page of the run'
        : `every labelled page of the run is in one category, ${categories[0]}`;
    const next = categoryDepth
      ? 'Raise --category-depth'
      : 'Label pages of at least two categories; one may be "other"';
    throw new WebtrawlError('input', `${where}${cause}, so there is nothing to tell apart. ${next}`);
  }
  if (categories.length > MAX_CATEGORIES) {
    throw new WebtrawlError(
      'input',
      `${where}${categories.length} categories are more than the ${MAX_CATEGORIES} that a model holds. Cut their paths with --category-depth, or check --category-column`,
    );
  }
}

// At host or domain grain: the links between pages that an edge stands for.
import { join } from 'node:path';
import { openRows, PlainRows, type StoredRows } from '../../store/rows/index.js';
import type { StoredRun } from '../../store/run.js';
import type { Section, SectionFile } from '../../store/section-file.js';
import { ChosenNames } from './names/page-names.js';

export interface PageLinks {
  /** Distinct links from a page of the source to a page of the target. */
  count: number;
  /** The first few, as URLs. They are from different pages where that is possible. */
  examples: { source: string; target: string }[];
}

export class UnfoldedGraph {
  private readonly urls: ChosenNames;
  private readonly foldedInto: Section;
  private readonly foldedFrom: PlainRows;
  /** Absent if no two pages were folded together, for then the graph is the snapshot's own. */
  private readonly rows: StoredRows | undefined;
  private readonly foldedRows: StoredRows;

  constructor(run: StoredRun, file: SectionFile, foldedRows: StoredRows) {
    this.urls = new ChosenNames(run, file, 'urls');
    this.foldedInto = file.section('foldedInto').cacheWhole();
    this.foldedFrom = new PlainRows(file, 'foldedFrom');
    this.foldedRows = foldedRows;
    const hasOwnRows = this.urls.count > foldedRows.count;
    this.rows = hasOwnRows ? openRows(run, join(run.stageFolder('load'), 'unfolded')) : undefined;
  }

  /** It takes a walk over all links of the source's pages. */
  between(source: number, target: number, examples: number): PageLinks {
    const { foldedFrom, foldedInto, rows } = this;
    const targets = foldedFrom.row(target);
    const [low, high] = [targets[0], targets[targets.length - 1]];
    const linksOf = (page: number) => {
      if (!rows) return this.foldedRows.row(source).includes(target) ? targets : [];
      return rows.row(page).filter((to) => to >= low && to <= high && foldedInto.uint32At(to) === target);
    };
    const [firsts, others]: [number, number][][] = [[], []];
    let count = 0;
    for (const page of foldedFrom.row(source)) {
      linksOf(page).forEach((to, k) => {
        const list = k === 0 ? firsts : others;
        if (list.length < examples) list.push([page, to]);
        count++;
      });
    }
    const named = ([from, to]: [number, number]) => ({ source: this.urls.text(from), target: this.urls.text(to) });
    return { count, examples: [...firsts, ...others].slice(0, examples).map(named) };
  }
}

// A run folder, as the library shows it. Each method is a command, and returns what that prints under --json.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { DirectedGraph } from 'graphology';
import { pagingSettings } from '../core/paging.js';
import type { Options } from '../core/settings.js';
import type { Explorer } from '../explorer/serve.js';
import { serveSettings } from '../explorer/settings.js';
import { classifySettings } from '../features/classify/settings.js';
import { classifyStage } from '../features/classify/stage.js';
import { saveModel } from '../features/classify/stored-model.js';
import type { ClassifySummary } from '../features/classify/summary.js';
import { type CommunityRow, communityById } from '../features/community/queries/communities.js';
import { diffRuns, type RunDiff } from '../features/community/queries/diff.js';
import { type ThemeDetail, themeById } from '../features/community/queries/themes.js';
import { expandSettings } from '../features/community/settings.js';
import { expandStage } from '../features/community/stage.js';
import type { ExpandSummary } from '../features/community/summary.js';
import { buildDirectory, type DirectorySummary } from '../features/directory/build.js';
import { directorySettings } from '../features/directory/settings.js';
import { type ExportRow, exportRows } from '../features/export/datasets.js';
import { type ExportSummary, exportRun } from '../features/export/export.js';
import { graphOfCommunities } from '../features/export/graphs.js';
import { type ExportName, exportSettings, graphSettings, selectionSettings } from '../features/export/settings.js';
import { describePage, type PageReport } from '../features/inspect/page.js';
import { type Stats, stats } from '../features/inspect/stats.js';
import { type Status, status } from '../features/inspect/status.js';
import { type Verification, verify } from '../features/inspect/verify.js';
import { rank } from '../features/rank/queries/rank.js';
import {
  knownForSettings,
  rankSettings,
  reputedSettings,
  searchSettings,
  similarSettings,
} from '../features/rank/settings.js';
import { knownFor, reputedFor } from '../features/search/known-for.js';
import { search } from '../features/search/search.js';
import { similar } from '../features/search/similar.js';
import { countCores } from '../features/trawl/queries/count.js';
import { pruneAndTrawlSettings } from '../features/trawl/settings.js';
import type { TrawlResult } from '../features/trawl/summary.js';
import { trawlRun } from '../features/trawl/trawl.js';
import type { Control } from '../runtime/control.js';
import { withSession } from '../runtime/session.js';
import { MANIFEST } from '../store/manifest.js';
import { StoredRun } from '../store/run.js';
import { type QueryOptions, queryOptions, type StageOptions, stageOptions } from './options.js';

/** It holds no file open and no lock, so there is nothing to close. It follows the folder when that is redone. */
export class Run {
  readonly folder: string;
  #opened: { version: string; run: StoredRun } | undefined;

  /** @internal */
  constructor(folder: string) {
    this.folder = resolve(folder);
    this.#stored();
  }

  /** Prunes, and lists the cores. */
  async trawl(options: StageOptions<typeof pruneAndTrawlSettings> = {}): Promise<TrawlResult> {
    const [settings, control] = stageOptions(pruneAndTrawlSettings, options);
    return withSession(this.folder, control, (session) => trawlRun(session, settings));
  }

  /** Counts the cores that `trawl` would list, and stores nothing. */
  async countCores(options: QueryOptions<typeof pruneAndTrawlSettings> = {}): Promise<TrawlResult> {
    return countCores(this.#stored(), ...queryOptions(pruneAndTrawlSettings, options));
  }

  /** Grows the cores into communities, and groups those into themes. */
  async expand(options: StageOptions<typeof expandSettings> = {}): Promise<ExpandSummary> {
    const [settings, control] = stageOptions(expandSettings, options);
    return withSession(this.folder, control, (session) => session.stage(expandStage, settings));
  }

  /** Files every page into a category, learning from `labels` or using a saved `model`. */
  async classify(options: StageOptions<typeof classifySettings>): Promise<ClassifySummary> {
    const [settings, control] = stageOptions(classifySettings, options);
    return withSession(this.folder, control, (session) => session.stage(classifyStage, settings));
  }

  /** Writes what `classify` learned, for another snapshot or a crawl. */
  saveModel(file: string): void {
    saveModel(this.#stored(), file);
  }

  stats(): Stats {
    return stats(this.#stored());
  }

  status(): Status {
    return status(this.#stored());
  }

  async verify(options: Control = {}): Promise<Verification> {
    return verify(this.#stored(), queryOptions({}, options)[1]);
  }

  /** The rows of an export, read as they are asked for: `for (const community of run.rows('communities'))`. */
  rows<What extends ExportName>(
    what: What,
    options: Options<typeof selectionSettings> = {},
  ): Generator<ExportRow<What>> {
    return exportRows(this.#stored(), what, queryOptions(selectionSettings, options)[0]);
  }

  /** Writes an export to `out`, or to standard output. */
  async export(what: ExportName, options: QueryOptions<typeof exportSettings> = {}): Promise<ExportSummary> {
    return exportRun(this.#stored(), what, ...queryOptions(exportSettings, options));
  }

  /** Ids start at 1, with the best. */
  community(id: number): CommunityRow {
    return communityById(this.#stored(), id);
  }

  /** A theme with its path, its narrower themes and its best communities. Ids start at 1, with the largest top theme. */
  theme(id: number, options: Options<typeof pagingSettings> = {}): ThemeDetail {
    return themeById(this.#stored(), id, queryOptions(pagingSettings, options)[0]);
  }

  /** One community, several, or the links between them, as a laid-out graphology graph. */
  graph(options: Options<typeof graphSettings> = {}): DirectedGraph {
    return graphOfCommunities(this.#stored(), queryOptions(graphSettings, options)[0]);
  }

  page(url: string): PageReport {
    return describePage(this.#stored(), url);
  }

  async search(query: string, options: QueryOptions<typeof searchSettings> = {}) {
    return search(this.#stored(), query, ...queryOptions(searchSettings, options));
  }

  async similar(url: string, options: QueryOptions<typeof similarSettings> = {}) {
    return similar(this.#stored(), url, queryOptions(similarSettings, options)[0]);
  }

  async rank(options: QueryOptions<typeof rankSettings> = {}) {
    return rank(this.#stored(), ...queryOptions(rankSettings, options));
  }

  /** The topics that a page is known for. */
  async knownFor(url: string, options: QueryOptions<typeof knownForSettings> = {}) {
    return knownFor(this.#stored(), url, ...queryOptions(knownForSettings, options));
  }

  /** The pages that are known for a topic. */
  async reputedFor(term: string, options: QueryOptions<typeof reputedSettings> = {}) {
    return reputedFor(this.#stored(), term, ...queryOptions(reputedSettings, options));
  }

  /** What became of this run's communities in a later snapshot. */
  diff(later: Run, options: Control = {}): RunDiff {
    return diffRuns(this.#stored(), later.#stored(), queryOptions({}, options)[1]);
  }

  /** Fills a tree of topics with pages, and writes it to the folder `out` as a site and in other formats. */
  async directory(options: QueryOptions<typeof directorySettings>): Promise<DirectorySummary> {
    return buildDirectory(this.#stored(), ...queryOptions(directorySettings, options));
  }

  /** Opens the run in the explorer, until `close` is called. */
  async serve(options: Options<typeof serveSettings> & Pick<Control, 'threads' | 'memory'> = {}): Promise<Explorer> {
    const { serve } = await import('../explorer/serve.js');
    return serve(this.folder, ...queryOptions(serveSettings, options));
  }

  #stored(): StoredRun {
    const manifest = statSync(join(this.folder, MANIFEST), { throwIfNoEntry: false });
    const version = `${manifest?.ino} ${manifest?.mtimeMs} ${manifest?.size}`;
    if (this.#opened?.version !== version) this.#opened = { version, run: new StoredRun(this.folder) };
    return this.#opened.run;
  }
}

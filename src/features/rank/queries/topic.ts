// What search and similar share: from a root set and examples to ranked hubs and authorities.

import type { Settings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { BaseSetBuilder } from '../base-set.js';
import { matrixOf } from '../link-matrix.js';
import type { LinkSource } from '../link-source.js';
import type { similarSettings } from '../settings.js';
import type { Subgraph } from '../subgraph.js';
import { SubgraphBuilder } from '../subgraph-builder.js';
import { isScriptOrAd, onSites } from '../url-rules.js';
import { type QueryWords, type Relevance, refinerOf } from './link-refinements.js';
import { checkScoring, type PageScores, type Ranking, scoreGraph } from './scoring.js';

export interface TopicRanking extends Ranking {
  /** How many pages the root set and the base set had, and how many links counted. */
  rootSize: number;
  baseSize: number;
  links: number;
}

type TopicSettings = Settings<typeof similarSettings>;

export interface TopicSeeds {
  readonly root: number[];
  readonly words?: QueryWords;
  readonly relevance?: Relevance;
  /** A page that takes part but is not listed. */
  readonly subject?: number;
}

/** The papers take every page that a root page cites, but one sitemap would then be most of the base set. */
const MAX_CITED = 500;
const MAX_CO_CITING = 1000;

export const insideSiteWeight = ({ insideSite, raw }: { insideSite?: number; raw: boolean }): number =>
  insideSite ?? (raw ? 1 : 0);

export const ONE_SITE_NOTE = 'No link here leads from one site to another, so links inside sites were counted';

/** Rows that are parts of one hub lie together. Their scores are added so that the vector keeps its length or sum. */
function byPage(pages: Uint32Array, scores: Float64Array, sum: 'plain' | 'squares', subject?: number): PageScores {
  const merged = new Float64Array(scores.length);
  let all = 0;
  let kept = 0;
  for (let k = 0, first = 0; k < scores.length; k++) {
    if (pages[k] !== pages[first]) first = k;
    const share = sum === 'plain' ? scores[k] : scores[k] * Math.abs(scores[k]);
    all += Math.abs(share);
    if (pages[k] === subject) continue;
    kept += Math.abs(share);
    merged[first] += share;
  }
  const scaled = merged.map((share) => (share === 0 ? 0 : share * (all / kept)));
  return { pages, scores: sum === 'plain' ? scaled : scaled.map((x) => Math.sign(x) * Math.sqrt(Math.abs(x))) };
}

/** A base set is gone through several times, and is spread over more of the disk than the block cache holds. */
function cached<T>(read: (page: number) => T): (page: number) => T {
  const known = new Map<number, T>();
  return (page) => {
    if (!known.has(page)) known.set(page, read(page));
    return known.get(page) as T;
  };
}

export class Topic {
  readonly links: LinkSource;
  private readonly run: StoredRun;
  private readonly snapshot: Snapshot;
  private readonly settings: TopicSettings;
  private readonly hubs: Set<number>;
  private readonly authorities: Set<number>;
  private readonly onStopSite: (url: string) => boolean;

  /** Fails if a setting is wrong, or an example is no page of the snapshot. */
  constructor(run: StoredRun, settings: TopicSettings) {
    checkScoring(settings.method, settings);
    const snapshot = run.view(Snapshot);
    this.run = run;
    this.snapshot = snapshot;
    this.settings = settings;
    this.hubs = new Set(settings.exampleHub.map((url) => snapshot.page(url)));
    this.authorities = new Set(settings.exampleAuthority.map((url) => snapshot.page(url)));
    this.onStopSite = onSites(settings.stopSite);
    this.links = {
      cited: cached((page) => snapshot.outRows.row(page).slice()),
      citing: (page) => snapshot.inRows.row(page),
      site: cached((page) => snapshot.siteNumber(page)),
      marked: cached((page) => (settings.raw ? undefined : snapshot.markedRow(page)?.slice())),
    };
  }

  get hasExamples(): boolean {
    return this.hubs.size + this.authorities.size > 0;
  }

  isStopped(page: number): boolean {
    return this.settings.stopSite.length > 0 && this.onStopSite(this.snapshot.url(page));
  }

  async rank(seeds: TopicSeeds): Promise<TopicRanking> {
    const { run, settings } = this;
    let { pages, graph } = this.graphOf(seeds, insideSiteWeight(settings));
    const notes: string[] = [];
    if (graph.columns.length === 0 && settings.insideSite === undefined && !settings.raw) {
      ({ pages, graph } = this.graphOf(seeds, 1));
      if (graph.columns.length > 0) notes.push(ONE_SITE_NOTE);
    }
    if (graph.columns.length === 0 && pages.length > 0)
      notes.push('No link that counts leads to or from these pages, so there are no hubs or authorities');
    const ranking = await scoreGraph(
      {
        run,
        matrix: matrixOf(graph),
        root: new Set(seeds.root),
        byPage: (side, scores, sum) => byPage(graph[side], scores, sum, seeds.subject),
      },
      settings.method,
      settings,
    );
    const sizes = { rootSize: seeds.root.length, baseSize: pages.length, links: graph.columns.length };
    return { ...ranking, ...sizes, notes: [...notes, ...ranking.notes] };
  }

  private baseSet(root: number[], ownSite: boolean): Uint32Array {
    const builder = new BaseSetBuilder(this.links);
    // A lone example authority has no other to be cited with, so it brings its neighbours as a root page does.
    const lone = this.authorities.size === 1 ? [...this.authorities] : [];
    const seeds = { root: [...root, ...lone], hubs: this.hubs, authorities: this.authorities };
    const rules = { maxCiting: this.settings.inLinks, maxCited: MAX_CITED, maxCoCiting: MAX_CO_CITING, ownSite };
    const pages = builder.build(seeds, rules);
    const stopped = new Set(pages.filter((page) => this.isStopped(page)));
    return stopped.size > 0 ? builder.build(seeds, { ...rules, isStopped: (page) => stopped.has(page) }) : pages;
  }

  private graphOf(
    { root, words, relevance, subject }: TopicSeeds,
    insideSite: number,
  ): { pages: Uint32Array; graph: Subgraph } {
    const { snapshot, settings } = this;
    const { raw } = settings;
    const pages = this.baseSet(root, insideSite > 0);
    const builder = new SubgraphBuilder(this.links);
    const refine = refinerOf(snapshot, builder.build(pages, { insideSite }), {
      exampleHubs: this.hubs,
      exampleAuthorities: this.authorities,
      isFiltered: (page) =>
        settings.adFilter &&
        !raw &&
        page !== subject &&
        !this.authorities.has(page) &&
        isScriptOrAd(snapshot.url(page)),
      splitHubs: settings.splitHubs && !raw,
      words,
      relevance: settings.relevance && !raw ? relevance : undefined,
    });
    const siteVoice = settings.siteVoice && !raw ? settings.method : undefined;
    return { pages, graph: builder.build(pages, { insideSite, siteVoice, refine }) };
  }
}

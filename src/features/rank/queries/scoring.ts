// From a matrix of links to the lists that search, similar and rank give.

import { WebtrawlError } from '../../../core/errors.js';
import type { Settings } from '../../../core/settings.js';
import { topIndices } from '../../../core/top.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { distinctNames, SnapshotNamer } from '../../naming/index.js';
import type { Convergence } from '../convergence.js';
import type { Scores } from '../hits.js';
import type { LinkMatrix } from '../link-matrix.js';
import { salsa } from '../salsa.js';
import { senses, vectorsForSenses } from '../senses.js';
import type { scoringSettings } from '../settings.js';
import { spectrum } from '../spectrum.js';

export interface RankedPage {
  url: string;
  title: string;
  score: number;
  /** From `search` and `similar`: whether the page was in the root set. */
  root?: boolean;
}

export interface HubsAndAuthorities {
  hubs: RankedPage[];
  authorities: RankedPage[];
}

export interface Sense extends HubsAndAuthorities {
  name: string;
  terms: string[];
  /** The group's eigenvalue: i hubs that each cite the same j authorities have i × j. */
  strength: number;
}

export interface Ranking extends HubsAndAuthorities, Convergence {
  method: 'hits' | 'salsa';
  /** With `vector`: its number, and its two ends. The negative end has negative scores, the lowest first. */
  vector?: number;
  positive?: HubsAndAuthorities;
  negative?: HubsAndAuthorities;
  /** With `senses`. There may be fewer than were asked for. */
  senses?: Sense[];
  /** Sentences for the user about anything unusual in this answer. */
  notes: string[];
}

/** Scores, each with its page. */
export interface PageScores {
  readonly scores: Float64Array;
  /** Absent if score k is page k's. */
  readonly pages?: Uint32Array;
}

export interface ScoredGraph {
  readonly matrix: LinkMatrix;
  readonly run: StoredRun;
  /** Turns the scores of the matrix's rows or columns into those of pages. Absent if they are the same. */
  readonly byPage?: (side: 'hubs' | 'authorities', scores: Float64Array, sum: 'plain' | 'squares') => PageScores;
  readonly root?: ReadonlySet<number>;
}

/** How many of a sense's hubs and authorities are offered to the namer. */
const NAMED_FROM = 40;

/** Further digits are rounding error, which would part pages that tie. */
const DIGITS = 12;

const topPages = ({ scores, pages }: PageScores, count: number, sign = 1): { page: number; score: number }[] =>
  topIndices(scores, count, sign)
    .map((k) => ({ page: pages ? pages[k] : k, score: Number(scores[k].toPrecision(DIGITS)) }))
    .sort((a, b) => sign * (b.score - a.score) || a.page - b.page);

export const listPages = (
  snapshot: Snapshot,
  scores: PageScores,
  count: number,
  sign = 1,
  root?: ReadonlySet<number>,
) =>
  topPages(scores, count, sign).map(
    ({ page, score }): RankedPage => ({
      url: snapshot.url(page),
      title: snapshot.title(page),
      score,
      ...(root && { root: root.has(page) }),
    }),
  );

/** How several iterations ended, as one, with a note if any was cut short. */
export function ending(all: readonly Convergence[]): Convergence & { notes: string[] } {
  const converged = all.every((one) => one.converged);
  const residual = Math.max(...all.map((one) => one.residual));
  const iterations = all.reduce((total, one) => total + one.iterations, 0);
  const note = `The scores had not settled after ${iterations} rounds (residual ${residual.toExponential(1)}). Raise --max-iterations`;
  return { converged, iterations, residual, notes: converged ? [] : [note] };
}

export function checkScoring(method: string, { vector, senses }: Settings<typeof scoringSettings>): void {
  if (vector !== undefined && method !== 'hits')
    throw new WebtrawlError('usage', `--vector is for --method hits: ${method} has only one vector`);
  if (senses !== undefined && method !== 'hits' && method !== 'salsa')
    throw new WebtrawlError('usage', `--senses needs hubs and authorities. Use --method hits or salsa`);
}

export async function scoreGraph(
  { matrix, run, byPage = (_side, scores) => ({ scores }), root }: ScoredGraph,
  method: Ranking['method'],
  settings: Settings<typeof scoringSettings>,
): Promise<Ranking> {
  const { top, vector, senses: wanted } = settings;
  const snapshot = run.view(Snapshot);
  const lists = (scores: Scores, sum: 'plain' | 'squares', sign = 1): HubsAndAuthorities => ({
    hubs: listPages(snapshot, byPage('hubs', scores.hubs, sum), top, sign, root),
    authorities: listPages(snapshot, byPage('authorities', scores.authorities, sum), top, sign, root),
  });
  const forSenses = wanted ? vectorsForSenses(wanted) : 0;
  const vectors =
    method === 'hits' || wanted ? await spectrum(matrix, Math.max(vector ?? 0, forSenses - 1), settings) : [];
  const groups = wanted ? await senses(matrix, vectors.slice(0, forSenses), wanted, settings) : [];
  const main = method === 'hits' ? vectors[0] : await salsa(matrix);
  const ranking: Ranking = {
    method,
    ...lists(main, method === 'hits' ? 'squares' : 'plain'),
    ...ending([main, ...vectors.slice(1), ...groups]),
  };
  if (vector) {
    const end = (sign: number) =>
      vectors[vector] ? lists(vectors[vector], 'squares', sign) : { hubs: [], authorities: [] };
    Object.assign(ranking, { vector, positive: end(1), negative: end(-1) });
    if (!vectors[vector])
      ranking.notes.push(
        `There is no vector ${vector}: these links have ${vectors.length - 1} besides the principal one`,
      );
  }
  if (wanted) {
    const leading = (side: 'hubs' | 'authorities', group: Scores) =>
      Uint32Array.from(topPages(byPage(side, group[side], 'squares'), NAMED_FROM), ({ page }) => page);
    const namings = groups.map((group) =>
      run.view(SnapshotNamer).name({ hubs: leading('hubs', group), authorities: leading('authorities', group) }),
    );
    ranking.senses = distinctNames(namings).map((name, k) => ({
      name,
      terms: namings[k].terms,
      strength: groups[k].strength,
      ...lists(groups[k], 'squares'),
    }));
  }
  return ranking;
}

// The themes and affiliates of the expand stage, themes.bin. Get them by `Themes.of(run)`. Themes are numbered as in
// tree.ts. A score is stored as a byte, in 255ths.
//   level, parent, firstChild, size    the tree
//   names.*, terms.*                   each theme's name, and its terms with a line feed between them
//   leaders.*                          a row for each theme: its leading pages, best first
//   neighbours.*, neighbourWeights     a row for each theme: the siblings that it is most linked with
//   pageTheme, pageScores              each page's level-1 theme or NONE, and its score at each level
//   communityTheme                     each community's level-1 theme or NONE
//   pages.*, communities.*             the pages and the communities under each theme, as ThemeItems
//   pageCommunity, affiliateScores     the community of which each page is an affiliate or NONE, and its score
//   affiliates.*                       a row for each community: its affiliates, best first
import { join } from 'node:path';
import { NONE } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { Blobs, writeBlobs } from '../../store/blobs.js';
import type { StoredRun } from '../../store/run.js';
import type { SectionFile } from '../../store/section-file.js';
import { type SectionWriter, writeSections } from '../../store/section-writer.js';
import { nodesByLabel, relabel, sortByLabel } from './labels.js';
import { itemsByTheme, type ThemeItems, type ThemeTree } from './tree.js';

export interface Theme {
  readonly id: number;
  /** 1 to 5; higher is broader. A top theme may be of any level. */
  readonly level: number;
  /** Always one level higher. */
  readonly parent: number | null;
  readonly name: string;
  readonly terms: string[];
  /** How many pages and communities are under it, at any depth. */
  readonly pages: number;
  readonly communities: number;
}

export interface ThemeMembership {
  readonly level: number;
  readonly theme: number;
  /** (The page's links inside the theme + 1) / (its links + 2). */
  readonly score: number;
}

export interface Affiliation {
  readonly community: number;
  /** The share of the page's links that go to or come from the community's members. */
  readonly score: number;
}

export interface Affiliates {
  /** For each page. */
  readonly community: Uint32Array;
  readonly scores: Uint8Array;
}

export interface ThemeName {
  readonly name: string;
  readonly terms: readonly string[];
}

export interface ThemeColumns {
  readonly tree: ThemeTree;
  readonly names: readonly ThemeName[];
  readonly leaders: Adjacency;
  readonly neighbours: Adjacency & { readonly weights: Float32Array };
  readonly pageTheme: Uint32Array;
  readonly themePages: ThemeItems;
  /** The same number for each page, and at least as many as the tree has levels. */
  readonly pageScores: Uint8Array;
  readonly communityTheme: Uint32Array;
  readonly affiliates: Affiliates;
}

const FILE = 'themes.bin';
export const FULL_SCORE = 255;
const scoreOf = (byte: number) => Math.round((1000 * byte) / FULL_SCORE) / 1000;

export function writeThemes(folder: string, columns: ThemeColumns): void {
  const { tree, names, leaders, pageTheme, themePages, pageScores, communityTheme, affiliates } = columns;
  const { weights, ...neighbours } = columns.neighbours;
  writeSections(join(folder, FILE), (writer) => {
    addAll(writer, '', { ...tree, pageTheme, pageScores, communityTheme, neighbourWeights: weights });
    addAll(writer, '', { pageCommunity: affiliates.community, affiliateScores: affiliates.scores });
    writeBlobs(
      writer,
      'names',
      names.map(({ name }) => name),
    );
    writeBlobs(
      writer,
      'terms',
      names.map(({ terms }) => terms.join('\n')),
    );
    addAll(writer, 'leaders.', { ...leaders });
    addAll(writer, 'neighbours.', neighbours);
    addAll(writer, 'pages.', { ...themePages });
    addAll(writer, 'communities.', { ...itemsByTheme(tree, communityTheme) });
    addAll(writer, 'affiliates.', { ...affiliateRows(affiliates, communityTheme.length) });
  });
}

export function writeNoThemes(folder: string, pages: number, communities: number): void {
  const none = new Uint32Array();
  const noRows = { offsets: Uint32Array.of(0), targets: none };
  const unplaced = new Uint32Array(pages).fill(NONE);
  writeThemes(folder, {
    tree: { level: new Uint8Array(), parent: none, firstChild: Uint32Array.of(0), size: none },
    names: [],
    leaders: noRows,
    neighbours: { ...noRows, weights: new Float32Array() },
    pageTheme: unplaced,
    themePages: { items: none, start: none, count: none },
    pageScores: new Uint8Array(),
    communityTheme: new Uint32Array(communities).fill(NONE),
    affiliates: { community: unplaced, scores: new Uint8Array(pages) },
  });
}

function addAll(writer: SectionWriter, prefix: string, arrays: Record<string, ArrayBufferView>): void {
  for (const [name, array] of Object.entries(arrays)) writer.add(prefix + name, array);
}

function affiliateRows({ community, scores }: Affiliates, communities: number): Adjacency {
  const rows = nodesByLabel(community, communities);
  const byScore = nodesByLabel(ranksOf(rows.targets, scores), FULL_SCORE + 1).targets;
  return sortByLabel(relabel(byScore, rows.targets), community, communities);
}

/** How far each page's score is below the full one. */
function ranksOf(pages: Uint32Array, scores: Uint8Array): Uint32Array {
  const ranks = new Uint32Array(pages.length);
  for (let k = 0; k < pages.length; k++) ranks[k] = FULL_SCORE - scores[pages[k]];
  return ranks;
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);

export class Themes {
  /** Undefined if the run has no expand result, or one made before there were themes. */
  static of(run: StoredRun): Themes | undefined {
    return run.find('expand')?.files.includes(FILE) ? run.view(Themes) : undefined;
  }

  readonly count: number;
  /** The highest level; 0 if there are no themes. */
  readonly levels: number;
  /** The themes with no parent, largest first. */
  readonly top: readonly number[];
  private readonly file: SectionFile;
  private readonly level: Uint8Array;
  private readonly parent: Uint32Array;
  private readonly names: Blobs;
  private readonly terms: Blobs;

  constructor(run: StoredRun) {
    this.file = run.file('expand', FILE);
    this.level = this.file.section('level').uint8();
    this.parent = this.file.section('parent').uint32();
    this.names = new Blobs(this.file, 'names');
    this.terms = new Blobs(this.file, 'terms');
    this.count = this.level.length;
    this.top = range(0, this.at('firstChild', 0));
    this.levels = this.top.reduce((highest, theme) => Math.max(highest, this.level[theme]), 0);
  }

  theme(id: number): Theme {
    return {
      id,
      level: this.level[id],
      parent: this.parent[id] === NONE ? null : this.parent[id],
      name: this.names.text(id),
      terms: this.terms.text(id).split('\n').filter(Boolean),
      pages: this.at('size', id),
      communities: this.at('communities.count', id),
    };
  }

  /** Largest first. An only child has the pages and the name of its parent. */
  children(id: number): number[] {
    return range(this.at('firstChild', id), this.at('firstChild', id + 1));
  }

  /** What a reader should see under a theme: its children, looking through only children. None, or two or more. */
  branches(id: number): number[] {
    const children = this.children(id);
    return children.length === 1 ? this.branches(children[0]) : children;
  }

  /** The theme and its ancestors, the top one first. */
  path(id: number): number[] {
    return this.parent[id] === NONE ? [id] : [...this.path(this.parent[id]), id];
  }

  /** Its ancestor at a level, or its top theme if that is lower. */
  atLevel(id: number, level: number): number {
    let theme = id;
    while (this.level[theme] < level && this.parent[theme] !== NONE) theme = this.parent[theme];
    return theme;
  }

  /** All the communities under it, best first. */
  communities(id: number): Uint32Array {
    return this.items('communities', id).slice().sort();
  }

  /** All its pages, grouped by their level-1 themes. */
  pages(id: number): Uint32Array {
    return this.items('pages', id);
  }

  /** Up to some dozens of the pages that have most links inside it, best first. */
  leadingPages(id: number): Uint32Array {
    return this.row('leaders', id);
  }

  /** The few siblings with which it shares most link weight, heaviest first. The top themes are siblings. */
  neighbours(id: number): { theme: number; weight: number }[] {
    const weights = this.file.section('neighbourWeights').float32();
    const start = this.at('neighbours.offsets', id);
    return Array.from(this.row('neighbours', id), (theme, k) => ({ theme, weight: weights[start + k] }));
  }

  /** Its level-1 theme; null for a copied community. */
  ofCommunity(community: number): number | null {
    const theme = this.at('communityTheme', community);
    return theme === NONE ? null : theme;
  }

  /** One for each level from 1 to `levels`, a top theme being repeated above its own; or none. */
  ofPage(page: number): ThemeMembership[] {
    const leaf = this.at('pageTheme', page);
    if (leaf === NONE) return [];
    const scores = this.file.section('pageScores').cacheWhole();
    const start = page * (scores.length / (this.file.section('pageTheme').length / 4));
    return Array.from(scores.bytes(start, start + this.levels), (score, l) => ({
      level: l + 1,
      theme: this.atLevel(leaf, l + 1),
      score: scoreOf(score),
    }));
  }

  /** A page is an affiliate of one community at most, and is then no hub or authority of that one. */
  affiliationOf(page: number): Affiliation | undefined {
    const community = this.at('pageCommunity', page);
    return community === NONE ? undefined : { community, score: this.affiliateScore(page) };
  }

  affiliateCount(community: number): number {
    return this.at('affiliates.offsets', community + 1) - this.at('affiliates.offsets', community);
  }

  /** Best first. */
  affiliates(community: number): { pages: Uint32Array; scores: Float64Array } {
    const pages = this.row('affiliates', community);
    return { pages, scores: Float64Array.from(pages, (page) => this.affiliateScore(page)) };
  }

  private affiliateScore(page: number): number {
    const scores = this.file.section('affiliateScores').cacheWhole();
    return scoreOf(scores.bytes(page, page + 1)[0]);
  }

  private at(section: string, index: number): number {
    return this.file.section(section).cacheWhole().uint32At(index);
  }

  private row(name: string, r: number): Uint32Array {
    return this.slice(`${name}.targets`, this.at(`${name}.offsets`, r), this.at(`${name}.offsets`, r + 1));
  }

  private items(name: string, id: number): Uint32Array {
    const start = this.at(`${name}.start`, id);
    return this.slice(`${name}.items`, start, start + this.at(`${name}.count`, id));
  }

  private slice(section: string, from: number, to: number): Uint32Array {
    return from === to ? new Uint32Array() : this.file.section(section).cacheWhole().uint32Range(from, to);
  }
}

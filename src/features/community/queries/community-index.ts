// Columns for searching and sorting the communities as they were found. Each is read when it is first asked for, so
// the plain list reads nothing; none has an object for each community.
import { mayHold } from '../../../store/residency.js';
import type { StoredRun } from '../../../store/run.js';
import { categoryOfPages, curatedCategories } from '../../classify/index.js';
import { pagesOf } from '../community.js';
import { Communities } from '../stored.js';

/** The words of this many communities are joined in one string, which is kept if the memory budget allows. */
const CHUNK = 4096;
const UNREAD = -1;

export const searchable = (phrases: string[]): string =>
  phrases.join(' ').normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('\n', ' ').toLowerCase();

export class CommunityIndex {
  private readonly run: StoredRun;
  private readonly communities: Communities;
  private sizes: Int32Array | undefined;
  private densities: Float64Array | undefined;
  private readonly chunks = new Map<number, string>();
  private current: { chunk: number; lines: string[] } | undefined;
  /** Each community's place in `categories`. */
  private categoryNumbers: Int32Array | undefined;
  private readonly categories: string[] = [];
  private corrected = new Map<number, number>();

  constructor(run: StoredRun) {
    this.run = run;
    this.communities = run.view(Communities);
  }

  /** Hubs and authorities together. */
  size(community: number): number {
    this.sizes ??= new Int32Array(this.communities.count).fill(UNREAD);
    if (this.sizes[community] === UNREAD) {
      const { hubs, authorities } = this.communities.members(community);
      this.sizes[community] = hubs.length + authorities.length;
    }
    return this.sizes[community];
  }

  density(community: number): number {
    this.densities ??= new Float64Array(this.communities.count).fill(UNREAD);
    if (this.densities[community] === UNREAD) this.densities[community] = this.communities.record(community).density;
    return this.densities[community];
  }

  /** Its name, terms and top sites, as `searchable` gives them. Ask in ascending order. */
  words(community: number): string {
    const chunk = Math.floor(community / CHUNK);
    if (this.current?.chunk !== chunk)
      this.current = { chunk, lines: (this.chunks.get(chunk) ?? this.readChunk(chunk)).split('\n') };
    return this.current.lines[community % CHUNK];
  }

  /** '' if it has none. */
  category(community: number): string {
    this.categoryNumbers ??= new Int32Array(this.communities.count).fill(UNREAD);
    if (this.categoryNumbers[community] === UNREAD) {
      const pages = Uint32Array.from(pagesOf(this.communities.members(community)));
      const category = categoryOfPages(this.run, pages)?.category ?? '';
      if (!this.categories.includes(category)) this.categories.push(category);
      this.categoryNumbers[community] = this.categories.indexOf(category);
    }
    return this.categories[this.categoryNumbers[community]];
  }

  /** Forgets the category of each community with a page whose correction may have changed. */
  noteCorrections(): void {
    const corrected = this.run.has('classify') ? curatedCategories(this.run).corrected : this.corrected;
    if (corrected === this.corrected) return;
    for (const page of [...this.corrected.keys(), ...corrected.keys()])
      for (const { community } of this.communities.ofPage(page))
        this.categoryNumbers?.fill(UNREAD, community, community + 1);
    this.corrected = corrected;
  }

  private readChunk(chunk: number): string {
    const first = chunk * CHUNK;
    const text = Array.from({ length: Math.min(CHUNK, this.communities.count - first) }, (_, k) => {
      const { terms, sites } = this.communities.record(first + k);
      return searchable([this.communities.name(first + k), ...terms, ...sites]);
    }).join('\n');
    // The sum so far is asked for, since a small amount is always granted.
    if (mayHold(text.length * (this.chunks.size + 1), false)) this.chunks.set(chunk, text);
    return text;
  }
}

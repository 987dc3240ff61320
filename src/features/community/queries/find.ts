// Searching, filtering and sorting a run's communities. Those marked out are listed too, unless a verdict is asked for.

import { type Paged, pagingSettings } from '../../../core/paging.js';
import { choice, flag, integer, type Options, resolveSettings, type Settings, text } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { categoryOfPages, curatedCategories, isWithin } from '../../classify/index.js';
import { Snapshot } from '../../load/index.js';
import { pagesOf } from '../community.js';
import { Communities } from '../stored.js';
import { type CommunityHead, headOf } from './communities.js';
import { type Decided, decisionsOf } from './decisions.js';

export const communityFilterSettings = {
  query: text('words that its name, terms or top sites must have; or the URL of a member'),
  category: text('only those in this category, or below it', 'PATH'),
  verdict: choice('only those that a curator marked so', ['in', 'undecided', 'out'], undefined),
  minSize: integer('only those with this many hubs and authorities together', 0),
};

export const findCommunitySettings = {
  ...communityFilterSettings,
  sort: choice('the order: by name from A, otherwise the highest first', ['score', 'size', 'density', 'name'], 'score'),
  reverse: flag('turn the order round'),
  ...pagingSettings,
};

interface Facts {
  name: string;
  /** Folded, for searching. */
  words: string;
  size: number;
  density: number;
}

const folded = (words: string) => words.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

function factsOf(name: string, others: string[], size: number, density: number): Facts {
  return { name, words: folded(`${name} ${others.join(' ')}`), size, density };
}

/** What the trawl found. Each thing is read when it is first asked for, so the plain list reads nothing. */
class Found {
  private readonly run: StoredRun;
  private readonly facts: (Facts | undefined)[];
  private readonly categories = new Map<number, string | undefined>();
  private corrected = new Map<number, number>();

  constructor(run: StoredRun) {
    this.run = run;
    this.facts = new Array(run.view(Communities).count);
  }

  factsOf(community: number): Facts {
    const known = this.facts[community];
    if (known) return known;
    const communities = this.run.view(Communities);
    const { terms, sites, density } = communities.record(community);
    const { hubs, authorities } = communities.members(community);
    const facts = factsOf(communities.name(community), [...terms, ...sites], hubs.length + authorities.length, density);
    this.facts[community] = facts;
    return facts;
  }

  categoryOf(community: number): string | undefined {
    if (!this.categories.has(community)) {
      const pages = Uint32Array.from(pagesOf(this.run.view(Communities).members(community)));
      this.categories.set(community, categoryOfPages(this.run, pages)?.category);
    }
    return this.categories.get(community);
  }

  /** Forgets the category of each community with a page whose correction may have changed. */
  noteCorrections(): void {
    const corrected = this.run.has('classify') ? curatedCategories(this.run).corrected : this.corrected;
    if (corrected === this.corrected) return;
    for (const page of [...this.corrected.keys(), ...corrected.keys()])
      for (const { community } of this.run.view(Communities).ofPage(page)) this.categories.delete(community);
    this.corrected = corrected;
  }
}

/** The same, with the curator's decisions as they are now. */
export class Catalogue {
  readonly decisions: ReadonlyMap<number, Decided>;
  private readonly run: StoredRun;
  private readonly found: Found;
  private readonly curated = new Map<number, Facts & { category?: string }>();

  constructor(run: StoredRun) {
    this.run = run;
    this.found = run.view(Found);
    this.found.noteCorrections();
    this.decisions = decisionsOf(run);
  }

  head(community: number): CommunityHead {
    return headOf(this.run, community, this.decisions.get(community));
  }

  facts(community: number): Facts {
    return this.curatedFacts(community) ?? this.found.factsOf(community);
  }

  /** Tells whether a community passes the filter. */
  filter({
    query,
    category,
    verdict,
    minSize,
  }: Settings<typeof communityFilterSettings>): (community: number) => boolean {
    const isSought = query ? this.seek(query) : () => true;
    const categoryOf = (community: number) => {
      const curated = this.curatedFacts(community);
      return (curated ? curated.category : this.found.categoryOf(community)) ?? '';
    };
    return (community) =>
      (!verdict || (this.decisions.get(community)?.verdict ?? 'undecided') === verdict) &&
      (minSize === 0 || this.facts(community).size >= minSize) &&
      isSought(community) &&
      (!category || isWithin(categoryOf(community), category));
  }

  private seek(query: string): (community: number) => boolean {
    const words = folded(query).split(/\s+/);
    const page = this.run.view(Snapshot).find(query);
    const homes = new Set(
      page < 0
        ? []
        : this.run
            .view(Communities)
            .ofPage(page)
            .map(({ community }) => community),
    );
    return (community) => {
      const verdict = this.decisions.get(community)?.members.get(page);
      if (verdict ? verdict === 'in' : homes.has(community)) return true;
      const own = this.facts(community).words;
      return words.every((word) => own.includes(word));
    };
  }

  private curatedFacts(community: number) {
    const decided = this.decisions.get(community);
    if (!decided?.name && !decided?.members.size) return undefined;
    if (!this.curated.has(community)) {
      const { name, foundName = '', terms, sites, hubCount, authorityCount, density, category } = this.head(community);
      const facts = factsOf(name, [foundName, ...terms, ...sites], hubCount + authorityCount, density);
      this.curated.set(community, { ...facts, category });
    }
    return this.curated.get(community);
  }
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

const ORDERS: Record<'size' | 'density' | 'name', (a: Facts, b: Facts) => number> = {
  size: (a, b) => b.size - a.size,
  density: (a, b) => b.density - a.density,
  name: (a, b) => byName(a.name, b.name),
};

/** The latest selection, so that scrolling through it does not search and sort again. */
const latest = new WeakMap<StoredRun, { key: string; categories: unknown; order: number[] }>();

export function findCommunities(
  run: StoredRun,
  options: Options<typeof findCommunitySettings> = {},
): Paged<CommunityHead> {
  const { offset, limit, ...selection } = resolveSettings(findCommunitySettings, options);
  const catalogue = new Catalogue(run);
  const key = JSON.stringify([selection, catalogue.decisions], (_, value) =>
    value instanceof Map ? [...value] : value,
  );
  const categories = selection.category && run.has('classify') && curatedCategories(run);
  let selected = latest.get(run);
  if (selected?.key !== key || selected.categories !== categories) {
    const { sort, reverse } = selection;
    const order = [...new Array(run.view(Communities).count).keys()].filter(catalogue.filter(selection));
    if (sort !== 'score') order.sort((a, b) => ORDERS[sort](catalogue.facts(a), catalogue.facts(b)));
    selected = { key, categories, order: reverse ? order.reverse() : order };
    latest.set(run, selected);
  }
  const { order } = selected;
  return {
    total: order.length,
    offset,
    rows: order.slice(offset, offset + limit).map((number) => catalogue.head(number)),
  };
}

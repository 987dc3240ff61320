// Fills one node of a taxonomy. A node is filled by itself, so it looks the same in an editor as in the directory.

import { topIndices } from '../../core/top.js';
import type { StoredRun } from '../../store/run.js';
import { isWithin, rounded } from '../classify/index.js';
import { Communities, curatedThemes, decisionsOf } from '../community/index.js';
import { Snapshot } from '../load/index.js';
import type { LinkSource } from '../rank/index.js';
import type { IndexControl } from '../text-index/index.js';
import { type Described, rankDescribed } from './described.js';
import type { DirectoryEntry, Listing } from './directory.js';
import { type Decisions, Lister } from './lister.js';
import type { FillSettings } from './settings.js';
import { learnedShelves, runShelves } from './shelves.js';
import { authorityIn, bestFirst, hubsIn, type Scored } from './standing.js';
import {
  type PlacedNode,
  pathKey,
  placedNodes,
  stopSitesOf,
  type Taxonomy,
  type TaxonomyNode,
  wordsOfName,
} from './taxonomy.js';
import { pagesOfTheme, themeOfPages } from './theme-taxonomy.js';

export interface FilledNode extends Listing {
  rejected: DirectoryEntry[];
  /** Sentences for the curator about anything that is amiss. */
  notes: string[];
}

export interface Filler {
  readonly run: StoredRun;
  readonly taxonomy: Taxonomy;
  readonly decisions: Decisions;
  readonly settings: FillSettings;
  readonly control: IndexControl;
}

interface Classified {
  /** The pages here or below, and those that no topic below has; both sorted. */
  readonly below: Uint32Array;
  readonly here: Uint32Array;
  confidenceOf(page: number): number;
  /** Set if the pages are a theme's, and not a category's. */
  readonly theme?: number;
}

/** Only this many of the most cited pages are ranked. A run has far more themes than categories. */
const MAX_RANKED = { category: 5000, theme: 400 };
/** What a page counts for if it was not captured, so that its category is a guess from its URL and links. */
const UNSEEN = 0.2;

/** A parent of labelled and other topics does not count: it would list the pages of the labelled ones alone. */
const hasLabels = ({ pages, topics }: TaxonomyNode): boolean =>
  pages !== undefined || (topics?.every(hasLabels) ?? false);

function themedIn({ run }: Filler, { node }: PlacedNode, notes: string[]): Classified | undefined {
  const themes = curatedThemes(run);
  const theme = themeOfPages(run, node.theme ?? []);
  if (themes && theme !== undefined) {
    const below = pagesOfTheme(run, themes, theme);
    return { below, here: node.topics ? new Uint32Array() : below, confidenceOf: () => 1, theme };
  }
  notes.push(
    themes
      ? `No theme of ${run.name} has the pages under "theme". Give others`
      : `${run.name} has no themes. Run expand`,
  );
  return undefined;
}

/** A theme lists no page whose communities are all copied or marked out. */
function listableIn(run: StoredRun): (page: number) => boolean {
  const [communities, decisions] = [run.view(Communities), decisionsOf(run)];
  const isShown = (community: number) =>
    decisions.get(community)?.verdict !== 'out' && !communities.record(community).copied;
  return (page) => {
    const memberships = communities.ofPage(page);
    return memberships.length === 0 || memberships.some(({ community }) => isShown(community));
  };
}

/** A node's labelled pages decide what belongs there; without any, the run's category does. */
async function classifiedIn({ run, taxonomy, settings, control }: Filler, placed: PlacedNode, notes: string[]) {
  const { node, path, above } = placed;
  const [, ...lower] = placedNodes([node], above);
  const isLabelled = node.category === undefined && hasLabels(node);
  const shelves = isLabelled ? await learnedShelves(run, taxonomy, control) : runShelves(run);
  const category = node.category ?? path;
  if (shelves?.has(category)) {
    const taken = lower
      .map((each) => each.node.category ?? each.path)
      .filter((other) => !isWithin(pathKey(category), pathKey(other)));
    return {
      below: shelves.pagesBelow(category, settings.minConfidence),
      here: shelves.pagesBelow(category, settings.minConfidence, taken),
      confidenceOf: (page: number) => shelves.confidenceOf(page),
    };
  }
  if (node.category) notes.push(`${run.name} has no category ${node.category}. Check its name, or run classify`);
  const snapshot = run.view(Snapshot);
  const labelled = Uint32Array.from(new Set(node.pages?.map((url) => snapshot.find(url)).filter((page) => page >= 0)));
  return labelled.length > 0 ? { below: labelled.sort(), here: labelled, confidenceOf: () => 1 } : undefined;
}

function describedIn({ run, taxonomy, settings, control }: Filler, placed: PlacedNode, isClassified: boolean) {
  const { name, topics, category, pages, theme, exampleHubs, exampleAuthorities } = placed.node;
  const snapshot = run.view(Snapshot);
  const known = (urls: string[] = []) => urls.filter((url) => snapshot.find(url) >= 0);
  const hasOnlyAName = !(isClassified || topics || category || pages || theme || exampleHubs || exampleAuthorities);
  const description = {
    query: placed.node.query ?? (hasOnlyAName ? wordsOfName(name) : undefined),
    exampleHub: known(exampleHubs),
    exampleAuthority: known(exampleAuthorities),
    stopSite: stopSitesOf(taxonomy, placed),
  };
  const hasExamples = description.exampleHub.length + description.exampleAuthority.length > 0;
  return description.query || hasExamples ? rankDescribed(run, placed, description, settings, control) : undefined;
}

function rankClassified(run: StoredRun, { below, here, confidenceOf, theme }: Classified) {
  const snapshot = run.view(Snapshot);
  const isTheme = theme !== undefined;
  const mayList = isTheme ? listableIn(run) : () => true;
  const links: LinkSource = {
    cited: (page) => snapshot.outRows.row(page),
    citing: (page) => snapshot.inRows.row(page),
    site: (page) => snapshot.siteNumber(page),
    marked: (page) => snapshot.markedRow(page),
  };
  const rank = (pages: Uint32Array): Scored[] => {
    const degrees = Float32Array.from(pages, (page) => snapshot.inRows.degree(page) + confidenceOf(page));
    const most = topIndices(degrees, MAX_RANKED[isTheme ? 'theme' : 'category'])
      .map((k) => pages[k])
      .filter(mayList);
    // A doubtful page that everybody cites would otherwise head the list. Uncited pages go by their confidence.
    const trust = (page: number) => confidenceOf(page) ** 2 * (isTheme || snapshot.captured(page) ? 1 : UNSEEN);
    const weighted = ({ page, score }: Scored) => ({ page, score: (score + 1e-6) * trust(page) });
    return bestFirst(authorityIn(links, below, most).map(weighted));
  };
  const all = rank(below);
  const authorities = all.filter(({ score }) => score > 1e-6);
  const pages = here.length === below.length ? all : rank(here);
  return { authorities, hubs: bestFirst(hubsIn(links, below, authorities).filter(({ page }) => mayList(page))), pages };
}

function unknownPages({ run }: Filler, { node }: PlacedNode): string[] {
  const named = [node.exampleHubs, node.exampleAuthorities, node.pages].flatMap((urls) => urls ?? []);
  const unknown = named.filter((url) => run.view(Snapshot).find(url) < 0);
  if (unknown.length === 0) return [];
  const more = unknown.length > 3 ? ` and ${unknown.length - 3} more` : '';
  return [`Passed over, as ${run.name} has no such page: ${unknown.slice(0, 3).join(', ')}${more}`];
}

const pagesOf = (described: Described | undefined): Iterable<number>[] =>
  described ? [described.matches, [...described.authorities, ...described.hubs].map(({ page }) => page)] : [];

/** `covered` has every page that the topic takes in, listed or not, but for a theme's; a page may be there twice. */
export async function fill(filler: Filler, placed: PlacedNode) {
  const { run, taxonomy, decisions, settings } = filler;
  const { node, path } = placed;
  const snapshot = run.view(Snapshot);
  const notes = unknownPages(filler, placed);
  const classified: Classified | undefined = node.theme
    ? themedIn(filler, placed, notes)
    : await classifiedIn(filler, placed, notes);
  const theme =
    classified?.theme === undefined ? undefined : { id: classified.theme + 1, pages: classified.below.length };
  const category = theme ? undefined : classified;
  const described = await describedIn(filler, placed, classified !== undefined);
  const ranked = classified && rankClassified(run, classified);

  const stopSites = stopSitesOf(taxonomy, placed);
  const lister = new Lister(run, { ...node, path, stopSites }, decisions, settings.perSite);
  const best = described?.authorities.length ? described : ranked;
  const authorities = lister.list(best?.authorities ?? [], settings.top);
  const hubs = lister.list(best?.hubs ?? [], settings.top);
  const listed = new Set([...authorities, ...hubs].map(({ url }) => snapshot.find(url)));
  // Where no link leads to the matches of a query, they are all that there is to show.
  const further = ranked?.pages ?? (listed.size === 0 ? (described?.root ?? []) : []);
  const pages = lister
    .list(
      further.filter(({ page }) => !listed.has(page)),
      settings.pages,
    )
    .map((entry) =>
      category ? { ...entry, confidence: rounded(category.confidenceOf(snapshot.find(entry.url))) } : entry,
    );
  const filled: FilledNode = {
    name: node.name,
    path,
    ...(node.description && { description: node.description }),
    pinned: lister.decided('in'),
    authorities,
    hubs,
    pages,
    classified: category?.below.length ?? 0,
    ...(theme && { theme }),
    rejected: lister.decided('out'),
    notes: [...notes, ...(described?.notes ?? [])],
  };
  const pinned = filled.pinned.map(({ url }) => snapshot.find(url)).filter((page) => page >= 0);
  return { filled, covered: [...pagesOf(described), category?.below ?? [], pinned] };
}

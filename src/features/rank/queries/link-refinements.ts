// Clever's rules for single links (Chakrabarti et al. 1999), which need the pages' text and the order of their links;
// and weights by the relevance of a link's two ends, after Bharat and Henzinger.
import { lowerBound } from '../../../core/arrays.js';
import { topIndices } from '../../../core/top.js';
import { eachToken } from '../../../text/tokens.js';
import type { Snapshot } from '../../load/index.js';
import { bytesAround } from '../../load/index.js';
import type { Subgraph } from '../subgraph.js';
import type { HubLinks } from '../subgraph-builder.js';

/** The words of a query, and the pages in whose text they may be found. */
export interface QueryWords {
  readonly hashes: ReadonlySet<number>;
  mayOccurIn(page: number): boolean;
}

/** How surely a page is on the topic, from 0 to 1. */
export type Relevance = (page: number) => number;

export interface Refinements {
  readonly exampleHubs: ReadonlySet<number>;
  readonly exampleAuthorities: ReadonlySet<number>;
  /** Whether no link to a page counts. */
  readonly isFiltered: (page: number) => boolean;
  readonly splitHubs: boolean;
  readonly words: QueryWords | undefined;
  readonly relevance: Relevance | undefined;
}

const EXAMPLE_WEIGHT = 3;
/** What full relevance adds to a link's weight, at each end. Without it, pages that everyone cites take over. */
const RELEVANCE_WEIGHT = { hub: 2, authority: 5 };
/** Bytes on each side of an anchor that count as near it: a short clause. */
const WINDOW_BYTES = 50;
/** Each query word near an anchor adds 1 to its weight, up to this many, so that stuffing gains little. */
const MAX_WORDS_NEAR = 3;
/** A hub with more than two such runs of links in the base set is split. */
const RUN_LINKS = 20;
const MAX_HUBS_READ = 250;

function wordsIn(text: Uint8Array, hashes: ReadonlySet<number>): number {
  let found = 0;
  eachToken(text, (_token, _length, hash) => {
    if (hashes.has(hash)) found++;
  });
  return Math.min(found, MAX_WORDS_NEAR);
}

/** Walks the page's links as they are written, to weight them by the words near them and to cut them into runs. */
function readHub(snapshot: Snapshot, hub: HubLinks, hashes: ReadonlySet<number> | undefined, split: boolean): void {
  const { targets, weights, parts } = hub;
  const near = new Int8Array(targets.length).fill(-1);
  const runs = split ? Math.round(targets.length / RUN_LINKS) : 1;
  let seen = 0;
  snapshot.eachLink(hub.page, (link) => {
    const k = lowerBound(targets, link.target);
    if (targets[k] !== link.target) return;
    if (near[k] < 0) parts[k] = Math.floor((seen++ * runs) / targets.length);
    near[k] = Math.max(near[k], hashes ? wordsIn(bytesAround(link, WINDOW_BYTES), hashes) : 0);
  });
  for (let k = 0; k < targets.length; k++) if (near[k] > 0) weights[k] *= 1 + near[k];
}

/**
 * Reading a hub takes several disk reads, so of those whose text may have query words, only the top MAX_HUBS_READ by
 * links in the base set * (1 + RELEVANCE_WEIGHT.hub * relevance) are read.
 */
function hubsToRead({ hubs, offsets }: Subgraph, { words, relevance = () => 0 }: Refinements): Set<number> {
  const priority = Float64Array.from(hubs, (page, r) =>
    words?.mayOccurIn(page) ? (offsets[r + 1] - offsets[r]) * (1 + RELEVANCE_WEIGHT.hub * relevance(page)) : 0,
  );
  return new Set(topIndices(priority, MAX_HUBS_READ).map((r) => hubs[r]));
}

/** The rule for each hub of `plain`, the base set's links before any refinement. */
export function refinerOf(snapshot: Snapshot, plain: Subgraph, rules: Refinements): (hub: HubLinks) => void {
  const { relevance = () => 0 } = rules;
  const filtered = new Set(plain.authorities.filter(rules.isFiltered));
  const read = hubsToRead(plain, rules);
  return (hub) => {
    const { page, targets, weights } = hub;
    const isExample = rules.exampleHubs.has(page);
    const own = 1 + RELEVANCE_WEIGHT.hub * relevance(page);
    for (let k = 0; k < targets.length; k++) {
      weights[k] *= own * (1 + RELEVANCE_WEIGHT.authority * relevance(targets[k]));
      if (filtered.has(targets[k])) weights[k] = 0;
      else if (isExample || rules.exampleAuthorities.has(targets[k])) weights[k] *= EXAMPLE_WEIGHT;
    }
    const hashes = read.has(page) ? rules.words?.hashes : undefined;
    const split = rules.splitHubs && targets.length > 2 * RUN_LINKS;
    if (hashes || split) readHub(snapshot, hub, hashes, split);
  };
}

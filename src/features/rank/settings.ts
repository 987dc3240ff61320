// The settings of search, similar, rank and known-for.

import { choice, flag, integer, list, number, text } from '../../core/settings.js';
import { DEFAULT_STOP } from './convergence.js';

const top = integer('results in each list', 10, { min: 1 });

const stopSettings = {
  tolerance: number('stop iterating at this relative residual', DEFAULT_STOP.tolerance, { min: 1e-13, max: 0.1 }),
  maxIterations: integer('stop iterating after this many rounds', DEFAULT_STOP.maxIterations, { min: 1 }),
};

export const scoringSettings = {
  top,
  vector: integer('also give both ends of this non-principal HITS vector', undefined, { min: 1, max: 100 }),
  senses: integer('also give this many of the strongest distinct groups, each named', undefined, { min: 1, max: 20 }),
  ...stopSettings,
};

const linkSettings = {
  insideSite: number('the weight of a link inside a site; 0 drops it (default: 0, or 1 with --raw)', undefined, {
    max: 1,
  }),
  siteVoice: flag('count every link from one site to another, not all as one', true),
  raw: flag('turn off every heuristic: each link counts, with weight 1'),
};

export const similarSettings = {
  method: choice('how to rank', ['hits', 'salsa'], 'hits'),
  ...scoringSettings,
  exampleHub: list('a page that is a good hub on the topic; may be repeated', 'URL'),
  exampleAuthority: list('a page that is a good authority on the topic; may be repeated', 'URL'),
  stopSite: list('a host or URL prefix to leave out, with the pages that lean on it; may be repeated', 'SITE'),
  rootSize: integer('pages in the root set', 200, { min: 1 }),
  inLinks: integer('pages taken of those that link to each root page', 50),
  relevance: flag('give no more weight to links between pages that are clearly on the topic', true),
  splitHubs: flag('do not split long hubs into runs of neighbouring links', true),
  adFilter: flag('keep links to scripts and advertisements', true),
  ...linkSettings,
};

export const searchSettings = {
  ...similarSettings,
  anchorWeights: flag('give no more weight to links with a query word near the anchor', true),
};

const damping = (byDefault: number) =>
  number('the chance that the walk follows a link and does not jump', byDefault, { max: 0.999 });

export const rankSettings = {
  method: choice(
    'how to rank (default: hits, or pagerank with --topic)',
    ['hits', 'salsa', 'pagerank', 'indegree'],
    undefined,
  ),
  ...scoringSettings,
  topic: text('PageRank jumps only to pages with this word or phrase', 'TERM'),
  damping: damping(0.85),
  ...linkSettings,
};

const reputationSettings = {
  model: choice('one-level follows links forward; two-level, back and forth', ['one-level', 'two-level'], 'one-level'),
  top,
  damping: damping(0.9),
};

export const knownForSettings = {
  ...reputationSettings,
  depth: integer('how many links away from the page to look', 1, { min: 1, max: 1000 }),
  maxPages: integer('read the words of at most this many pages, the most influential', 1000, { min: 1 }),
  raw: flag('order topics by reputation alone, which favours rare words'),
};

export const reputedSettings = { ...reputationSettings, ...stopSettings };

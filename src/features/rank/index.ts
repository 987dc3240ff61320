// What other features may use of this one.
export { BaseSetBuilder } from './base-set.js';
export { type Convergence, EXACT } from './convergence.js';
export { hits, type Scores } from './hits.js';
export { type InfluenceRules, influenceOn } from './influence.js';
export type { LinkSource } from './link-source.js';
export { withGraphSource } from './queries/graph-source.js';
export type { QueryWords, Relevance } from './queries/link-refinements.js';
export { ending, type HubsAndAuthorities, listPages, type RankedPage } from './queries/scoring.js';
export { insideSiteWeight, Topic, type TopicRanking } from './queries/topic.js';
export { knownForSettings, reputedSettings, searchSettings, similarSettings } from './settings.js';
export type { Subgraph } from './subgraph.js';
export { onSites } from './url-rules.js';
export { addScaled, dot, normalise, scramble } from './vectors.js';
export { oneLevelWalk, twoLevelWalk } from './walks.js';
export { wholeGraph } from './whole-graph.js';

// What other features may use of this one.
export { classDegree, degreeClass, keptLinks, type LinkFilter } from './link-filter.js';
export { type PrunedLinks, prune } from './prune.js';
export { rejectedRows } from './queries/rejected.js';
export type { PruneRule, RuleCount } from './rules.js';
export { FEW_LINKS, OpenRows, partitionsOf, passOver, Scratch, withScratch } from './scratch.js';
export { type PruneSettings, pruneSettings } from './settings.js';
export { pruneStage } from './stage.js';
export { Pruned, type PruneSummary } from './stored.js';

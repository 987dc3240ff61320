// What other features may use of this one.
export { prunedLinks } from './links.js';
export { rejectedRows } from './queries/rejected.js';
export { type PruneSettings, pruneSettings } from './settings.js';
export { pruneStage } from './stage.js';
export { Pruned, type PruneSummary } from './stored.js';

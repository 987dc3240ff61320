// What other features may use of this one.
export { type CoreList, CoreListBuilder, centersOf, coreCount, fansOf } from './core-list.js';
export { coreRows } from './queries/cores.js';
export { verifyCores } from './queries/verify.js';
export type { TrawlSettings } from './settings.js';
export { Cores } from './stored.js';
export type { TrawlResult, TrawlSummary } from './summary.js';

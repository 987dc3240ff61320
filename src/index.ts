/// <reference types="node" preserve="true" />
// The library. Whatever is exported here keeps working in every later release, so little is.
export { type ErrorCode, WebtrawlError } from './core/errors.js';
export type { CategoryRow } from './features/classify/queries/categories.js';
export type { CommunityRow } from './features/community/queries/communities.js';
export type { MembershipRow } from './features/community/queries/membership-rows.js';
export type { ThemeRow } from './features/community/queries/themes.js';
export type { LinkRow, PageRow } from './features/export/snapshot-rows.js';
export type { Stats } from './features/inspect/stats.js';
export type { Input } from './features/load/load.js';
export type { CoreRow } from './features/trawl/queries/cores.js';
export { crawl } from './library/crawl.js';
export type { Run } from './library/run.js';
export { load, openRun, run, runPipeline } from './library/start.js';
export type { Control, Progress, StageControl } from './runtime/control.js';

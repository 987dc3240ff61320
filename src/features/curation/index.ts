// What other features may use of this one.
export type { CommunityDecision, Curation, ThemeDecision, ThemeSample, Verdict } from './schema.js';
export { cachedByCuration, curationFile, readCuration, updateCuration } from './stored.js';

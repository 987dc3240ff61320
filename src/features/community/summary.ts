import type { ThemeSummary } from '../themes/index.js';
import type { GrowthSummary } from './growth-summary.js';

/** The counts of themes are absent in a run of format 1. */
export type ExpandSummary = GrowthSummary & Partial<ThemeSummary>;

import type { GrowthSummary } from './growth-summary.js';

export type ExpandSummary = GrowthSummary;

export interface GrowthSummary {
  /** Of both kinds. */
  readonly communities: number;
  /** Those whose hubs repeat one list. Absent in a run of format 1. */
  readonly copied?: number;
  /** The trawl's cores, and those of them that lie in a community. */
  readonly cores: number;
  readonly placedCores: number;
  /** Communities that grew from a core, and were then merged into better ones or were too small. */
  readonly merged: number;
  readonly tooSmall: number;
  /** Pages in any community. */
  readonly pages: number;
}

export interface GrowthSummary {
  /** Of both kinds. */
  readonly communities: number;
  /** Those whose hubs repeat one list. Absent in a run of format 1. */
  readonly copied?: number;
  /** The trawl's cores, and those of them that lie in a community. */
  readonly cores: number;
  readonly placedCores: number;
  /** Communities that grew from a core, and were then merged into others or were too small. */
  readonly merged: number;
  readonly tooSmall: number;
  /** Those left out as no more than chance would give. This and the next two are absent in a run of format 1. */
  readonly byChance?: number;
  /** The rounds of the fit, and the communities that were still changing in the last. */
  readonly rounds?: number;
  readonly unsettled?: number;
  /** Pages in any community. */
  readonly pages: number;
}

export interface ThemeSummary {
  /** At all levels, and those with no parent. */
  readonly themes: number;
  readonly topThemes: number;
  readonly levels: number;
  /** Pages in any theme. */
  readonly themedPages: number;
  readonly affiliates: number;
}

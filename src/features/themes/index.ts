// What other features may use of this one.
export { givenThemeNames, requireThemes, themeNumber } from './queries/names.js';
export { matchTheme, sampleTheme, shownTheme } from './queries/samples.js';
export { type Affiliation, type Theme, type ThemeMembership, Themes } from './stored.js';
export type { ThemeSummary } from './summary.js';

/** The algorithms, loaded only by the stage that runs them. */
export const loadThemeBuilder = async () => (await import('./build.js')).buildThemes;

// The names that a curator has given to themes.
import { WebtrawlError } from '../../../core/errors.js';
import type { StoredRun } from '../../../store/run.js';
import { cachedByCuration, type ThemeDecision, updateCuration } from '../../curation/index.js';
import { Themes } from '../stored.js';
import { matchTheme, sampleTheme, shownTheme } from './samples.js';

/** Fails with the next step if the run has no expand result, or one from before there were themes. */
export function requireThemes(run: StoredRun): Themes {
  run.stage('expand');
  const themes = Themes.of(run);
  if (themes) return themes;
  throw new WebtrawlError(
    'run',
    `${run.name} was made before there were themes. First run: webtrawl expand ${run.name}`,
  );
}

/** The theme with this id, numbered from 0. */
export function themeNumber(run: StoredRun, id: number): number {
  const { count } = requireThemes(run);
  if (Number.isInteger(id) && id >= 1 && id <= count) return id - 1;
  const next = count > 0 ? `Choose from 1 to ${count}` : 'It has none';
  throw new WebtrawlError('not-found', `${run.name} has no theme ${id}. ${next}`);
}

/** By shown theme. The closest matches are made first, and each decision and theme is matched once. */
function matchDecisions(run: StoredRun, decisions: ThemeDecision[]): Map<number, ThemeDecision> {
  const themes = Themes.of(run);
  const matches = decisions
    .flatMap((decision) => (themes ? matchTheme(run, themes, decision).map((match) => ({ ...match, decision })) : []))
    .sort((a, b) => b.similarity - a.similarity);
  const matched = new Map<number, ThemeDecision>();
  const used = new Set<ThemeDecision>();
  for (const { theme, decision } of matches) {
    if (matched.has(theme) || used.has(decision)) continue;
    matched.set(theme, decision);
    used.add(decision);
  }
  return matched;
}

/** By shown theme. */
export const givenThemeNames = cachedByCuration(
  (run, curation): ReadonlyMap<number, string> =>
    new Map(Array.from(matchDecisions(run, curation.themes), ([theme, { name }]) => [theme, name])),
);

/** An empty name brings back the one that was found. */
export function renameTheme(run: StoredRun, id: number, name: string): void {
  const themes = requireThemes(run);
  const theme = shownTheme(themes, themeNumber(run, id));
  const named = name.trim() ? [{ name: name.trim(), ...sampleTheme(run, themes, theme) }] : [];
  updateCuration(run.folder, (curation) => {
    const earlier = matchDecisions(run, curation.themes).get(theme);
    curation.themes = [...curation.themes.filter((other) => other !== earlier), ...named];
  });
}

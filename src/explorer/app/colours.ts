// Light and dark, and the colours of themes and categories.
import { Cell } from './cell.js';
import { useRun } from './run.js';

const KEY = 'webtrawl-theme';
const system = matchMedia('(prefers-color-scheme: dark)');

export const isDark = new Cell(false);

/** A browser that is set to keep nothing throws here. The choice then lasts until the page is left. */
function stored<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

let chosen = stored((storage) => storage.getItem(KEY));

function apply(): void {
  const dark = chosen ? chosen === 'dark' : system.matches;
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  isDark.set(dark);
}

/** Going back to the system's choice also goes back to following it. */
export function toggleDark(): void {
  const other = isDark.value ? 'light' : 'dark';
  chosen = isDark.value === system.matches ? other : undefined;
  stored((storage) => (chosen ? storage.setItem(KEY, chosen) : storage.removeItem(KEY)));
  apply();
}

system.addEventListener('change', apply);
apply();

/** Of middle lightness, so that they serve in light and in dark. */
const PALETTE = [
  '#2f8fd6',
  '#e8892b',
  '#35a877',
  '#d9598c',
  '#8d6fdb',
  '#c9ad1f',
  '#22aab8',
  '#d9584a',
  '#7fa832',
  '#a9764f',
  '#6178d9',
  '#bd62c4',
];

export const NO_COLOUR = '#94a0a8';

export const colourAt = (place: number): string => PALETTE[place % PALETTE.length];

/** By the id of a top theme. */
export const themeColour = (topTheme: number | undefined): string => (topTheme ? colourAt(topTheme - 1) : NO_COLOUR);

export const topLevel = (category: string): string => category.split('/')[0];

/** A category has the colour of its top level. The largest have one each; the rest share what is left. */
export function useCategoryColours(): (category: string | undefined) => string {
  const largest = (useRun().stats.classify?.largest ?? []).slice(0, PALETTE.length - 2);
  return (category) => {
    if (!category) return NO_COLOUR;
    const name = topLevel(category);
    const place = largest.findIndex((entry) => entry.category === name);
    const sum = Array.from(name).reduce((total, letter) => total + letter.charCodeAt(0), 0);
    return colourAt(place >= 0 ? place : largest.length + (sum % (PALETTE.length - largest.length)));
  };
}

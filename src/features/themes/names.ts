// Names each theme against its siblings.
import { sharedUint32 } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { PRESSURE_SHARE, usesOver } from '../../runtime/memory.js';
import type { Workers } from '../../runtime/workers.js';
import { finishTreeNames, prepareToName } from '../naming/index.js';
import { LEADERS } from './leaders.js';
import type { ThemeColumns, ThemeName } from './stored.js';
import { nameThemes, type Siblings } from './tasks.js';
import type { ThemeItems, ThemeTree } from './tree.js';

/** A broad theme is named from its leaders and from pages spread over its parts, so many in all. */
const NAMING_PAGES = 160;
const THEMES_A_TASK = 256;
const OTHER: ThemeName = { name: 'Other', terms: [] };

/** Each level-1 theme under a theme gives of its leaders in proportion to its size. */
function pagesToName({ size }: ThemeTree, pages: ThemeItems, leaders: Adjacency, pageTheme: Uint32Array): Adjacency {
  const offsets = new Uint32Array(size.length + 1);
  const targets = sharedUint32(size.reduce((sum, own) => sum + Math.min(NAMING_PAGES, own), 0));
  const isChosen = new Uint8Array((pageTheme.length >>> 3) + 1);
  let end = 0;
  const choose = (page: number) => {
    if (isChosen[page >>> 3] & (1 << (page & 7))) return;
    isChosen[page >>> 3] |= 1 << (page & 7);
    targets[end++] = page;
  };
  const chooseFor = (theme: number) => {
    for (let k = leaders.offsets[theme]; k < leaders.offsets[theme + 1]; k++) choose(leaders.targets[k]);
    const draws = size[theme] <= LEADERS ? 0 : Math.min(NAMING_PAGES - LEADERS, size[theme]);
    for (let k = 0, leaf = -1, leafEnd = 0, rank = 0; k < draws; k++, rank++) {
      const at = pages.start[theme] + Math.floor(((k + 0.5) * size[theme]) / draws);
      if (at >= leafEnd) {
        leaf = pageTheme[pages.items[at]];
        leafEnd = pages.start[leaf] + size[leaf];
        rank = 0;
      }
      choose(rank < Math.min(LEADERS, size[leaf]) ? leaders.targets[leaders.offsets[leaf] + rank] : pages.items[at]);
    }
    for (let k = offsets[theme]; k < end; k++) isChosen[targets[k] >>> 3] = 0;
    offsets[theme + 1] = end;
  };
  for (let theme = 0; theme < size.length; theme++) chooseFor(theme);
  return { offsets, targets: targets.subarray(0, end) };
}

/** Names from the top down, as a name should not repeat its parent's. `other` is the theme of unrelated groups, or NONE. */
export async function namesOf(
  workers: Workers,
  { tree, leaders, pageTheme }: Pick<ThemeColumns, 'tree' | 'leaders' | 'pageTheme'>,
  pages: ThemeItems,
  other: number,
): Promise<ThemeName[]> {
  const { firstChild, size } = tree;
  const names = new Array<ThemeName>(size.length);
  prepareToName(workers.run, size.length);
  const themes = workers.share('theme-pages', { ...pagesToName(tree, pages, leaders, pageTheme), size });
  let families: Siblings[] = [{ from: 0, to: firstChild[0], parentTerms: [] }];
  for (let from = 0, to = firstChild[0]; from < to; [from, to] = [to, firstChild[to]]) {
    const batches: Siblings[][] = [];
    for (const family of families) {
      const batch = batches.at(-1);
      if (batch && family.to - batch[0].from <= THEMES_A_TASK) batch.push(family);
      else batches.push([family]);
    }
    const inputs = batches.map((batch) => ({ themes, families: batch }));
    // The names are held on this thread, and under a short budget they need the threads' room.
    const isShort = usesOver(PRESSURE_SHARE);
    if (isShort) await workers.freeMemory();
    const small = inputs.length < 3 || isShort;
    const named = (await workers.map(nameThemes, inputs, { step: 'naming themes', small })).flat();
    let k = 0;
    for (const family of families) for (let theme = family.from; theme < family.to; theme++) names[theme] = named[k++];
    if (other >= from && other < to) names[other] = OTHER;
    families = [];
    for (let theme = from; theme < to; theme++) {
      const children = { from: firstChild[theme], to: firstChild[theme + 1], parentTerms: names[theme].terms };
      if (children.to - children.from === 1) names[children.from] = names[theme];
      else if (children.to > children.from) families.push(children);
    }
  }
  workers.unshare(themes);
  finishTreeNames(names, tree);
  return names;
}

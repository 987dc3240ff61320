// At host or domain grain, the pages that were found are folded together: their names at that grain are sorted anew.
import { join } from 'node:path';
import { NONE, sharedUint32 } from '../../../core/arrays.js';
import { arraysOf, type Shared } from '../../../runtime/shared-arrays.js';
import type { Task } from '../../../runtime/task.js';
import type { MergeContext } from './context.js';
import type { Pages } from './pages.js';
import { lookUp } from './shard-links.js';
import { type RunRecord, readerOf, type SortedNames, sortNames, spellingsOfRun, writeRun } from './sorted-names.js';
import { groupSpellings, identityOf, type KeyRules } from './urls.js';

const PAGES_PER_RUN = 1 << 18;

export interface Folded extends Pages {
  /** What `shown` refers to. */
  readonly sorted: SortedNames;
  /** For each page before the fold, the page that it is now part of. */
  readonly ofUnfolded: Uint32Array;
}

interface FoldInput {
  path: string;
  first: number;
  urls: SortedNames;
  pages: Shared<{ shown: Uint32Array }>;
  keys: KeyRules;
}

export const foldNames: Task<FoldInput, RunRecord> = {
  name: 'load/foldNames',
  run({ path, first, urls, pages, keys }, place) {
    const identity = identityOf(keys);
    const names = readerOf(place.run, urls);
    const shown = arraysOf(pages, place).shown.subarray(first, first + PAGES_PER_RUN);
    return writeRun(path, identity, (table) => shown.map((id) => table.internText(identity.atGrain(names.text(id)))));
  },
};

export async function foldToGrain(
  context: MergeContext,
  urls: SortedNames,
  unfolded: Pages,
  keys: KeyRules,
): Promise<Folded> {
  const { workers, folder, small, settings } = context;
  const pages = workers.share('unfolded', { shown: unfolded.shown });
  const inputs = Array.from({ length: Math.ceil(unfolded.count / PAGES_PER_RUN) }, (_, k) => ({
    path: join(folder, `grain-${k}.run`),
    first: k * PAGES_PER_RUN,
    urls,
    pages,
    keys,
  }));
  const runs = await workers.map(foldNames, inputs, { step: `finding each page's ${settings.grain}`, small });
  workers.unshare(pages);
  const { sorted, flags } = await sortNames(context, 'folded', runs);
  const { count, urlOf, shown } = groupSpellings(flags);
  const ofUnfolded = new Uint32Array(unfolded.count);
  runs.forEach(({ path }, k) => {
    ofUnfolded.set(
      spellingsOfRun(workers.run, sorted, k, path, (spellings) => lookUp(spellings, urlOf)),
      k * PAGES_PER_RUN,
    );
  });
  const fold = (table: Uint32Array) => {
    const folded = sharedUint32(table.length);
    for (let url = 0; url < table.length; url++) folded[url] = table[url] === NONE ? NONE : ofUnfolded[table[url]];
    return folded;
  };
  const ofUrl = fold(unfolded.ofUrl);
  const ofSource = unfolded.ofSource === unfolded.ofUrl ? ofUrl : fold(unfolded.ofSource);
  return { count, shown, ofUrl, ofSource, sorted, ofUnfolded };
}

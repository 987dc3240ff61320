// How the communities of one run became those of another. Pages are matched by URL, under the later run's rules
// for which spellings are one page.

import { NameTable } from '../../../core/names.js';
import type { Control } from '../../../runtime/control.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { CHANGES, type Change, findChanges } from '../changes.js';
import { pagesOf } from '../community.js';
import { headOf, shownCommunities } from './communities.js';
import { curatedMembers } from './members.js';

export interface DiffedCommunity {
  id: number;
  name: string;
  pages: number;
}

export interface ChangeRow {
  change: Change['change'];
  /** The communities concerned, in each run. */
  before: DiffedCommunity[];
  after: DiffedCommunity[];
  /** The pages that are in them in both runs, and the URLs of those only in the later or the earlier. */
  kept: number;
  joined: string[];
  left: string[];
}

export interface RunDiff {
  /** How many communities each run has. */
  before: number;
  after: number;
  counts: Record<Change['change'], number>;
  changes: ChangeRow[];
}

interface Listed {
  readonly community: DiffedCommunity;
  /** Its pages in its own run, and beside them their numbers in both. */
  readonly pages: number[];
  readonly keys: number[];
}

export function diffRuns(
  earlier: StoredRun,
  later: StoredRun,
  { onWarning }: Pick<Control, 'onWarning'> = {},
): RunDiff {
  const keys = new NameTable();
  const { identity } = later.view(Snapshot);
  const keyOf = (url: string) => {
    const key = identity.key(url);
    return keys.intern(key, 0, key.length);
  };
  const [before, after] = [listed(earlier, keyOf), listed(later, keyOf)];
  for (const stage of differingStages(earlier, later))
    onWarning?.(`the runs have different ${stage} settings, so some changes may come from those and not from the Web`);
  const changes = findChanges(
    before.map(({ keys }) => keys),
    after.map(({ keys }) => keys),
  ).map((change): ChangeRow => {
    const [from, to] = [change.before.map((k) => before[k]), change.after.map((k) => after[k])];
    const [was, is] = [pagesByKey(from), pagesByKey(to)];
    const joined = urlsMissing(later, is, was);
    return {
      change: change.change,
      before: from.map(({ community }) => community),
      after: to.map(({ community }) => community),
      kept: is.size - joined.length,
      joined,
      left: urlsMissing(earlier, was, is),
    };
  });
  const counts = CHANGES.map((kind) => [kind, changes.filter(({ change }) => change === kind).length]);
  return { before: before.length, after: after.length, counts: Object.fromEntries(counts), changes };
}

function listed(run: StoredRun, keyOf: (url: string) => number): Listed[] {
  const snapshot = run.view(Snapshot);
  return Array.from(shownCommunities(run), ([community, decided]) => {
    const { id, name } = headOf(run, community, decided);
    const byKey = new Map(
      pagesOf(curatedMembers(run, community, decided)).map((page) => [keyOf(snapshot.url(page)), page]),
    );
    return { community: { id, name, pages: byKey.size }, pages: [...byKey.values()], keys: [...byKey.keys()] };
  });
}

function differingStages(a: StoredRun, b: StoredRun): string[] {
  const grain = (run: StoredRun) => run.settings<{ grain: string }>('load').grain;
  const differs = (stage: string) => a.stage(stage).settingsJson !== b.stage(stage).settingsJson;
  return [...(grain(a) === grain(b) ? [] : ['grain']), ...['prune', 'trawl', 'expand'].filter(differs)];
}

const pagesByKey = (communities: Listed[]) =>
  new Map(communities.flatMap(({ keys, pages }) => keys.map((key, k) => [key, pages[k]] as const)));

const urlsMissing = (run: StoredRun, pages: Map<number, number>, from: Map<number, number>): string[] =>
  [...pages].filter(([key]) => !from.has(key)).map(([, page]) => run.view(Snapshot).url(page));

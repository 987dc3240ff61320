// What became of each community between two snapshots, from the pages that they have in common.
//
// Two communities are kin if they share KIN of the smaller one's pages. An old community's heir is its most similar
// kin (by Jaccard's measure), and so is a new one's parent. The parent of several has split, the heir of several is a
// merger, and one without kin has died or is born. The rest continue. Every community is in at least one change.
import { IdTable } from '../../core/id-table.js';
import { Memberships } from './memberships.js';

const KIN = 1 / 3;
/** A community has grown or shrunk if its size has changed by this share. */
const RESIZED = 1 / 10;

export const CHANGES = ['born', 'died', 'grew', 'shrank', 'split', 'merged', 'stayed'] as const;

export interface Change {
  readonly change: (typeof CHANGES)[number];
  /** Places in the two lists of communities. */
  readonly before: number[];
  readonly after: number[];
}

/** A community is its pages, without repeats, numbered alike in both lists. Changes come in the order of CHANGES. */
export function findChanges(before: ArrayLike<number>[], after: ArrayLike<number>[]): Change[] {
  const [heirs, parents] = [closestKin(before, after), closestKin(after, before)];
  const changes: Change[] = [];
  const [toldBefore, toldAfter] = [new Set<number>(), new Set<number>()];
  const tell = (change: Change['change'], from: number[], to: number[]) => {
    changes.push({ change, before: from, after: to });
    for (const community of from) toldBefore.add(community);
    for (const community of to) toldAfter.add(community);
  };
  const continued = (from: number, to: number) => {
    const growth = after[to].length / before[from].length - 1;
    tell(growth >= RESIZED ? 'grew' : growth <= -RESIZED ? 'shrank' : 'stayed', [from], [to]);
  };
  for (const [parent, children] of choosers(parents)) if (children.length > 1) tell('split', [parent], children);
  for (const [heir, sources] of choosers(heirs)) if (sources.length > 1) tell('merged', sources, [heir]);
  heirs.forEach((heir, community) => {
    if (heir < 0) tell('died', [community], []);
    else if (!toldBefore.has(community)) continued(community, heir);
  });
  parents.forEach((parent, community) => {
    if (parent < 0) tell('born', [], [community]);
    else if (!toldAfter.has(community)) continued(parent, community);
  });
  const first = ({ before, after }: Change) => before[0] ?? after[0];
  return changes.sort((a, b) => CHANGES.indexOf(a.change) - CHANGES.indexOf(b.change) || first(a) - first(b));
}

/** For each of `these`, its closest kin among `those`, or -1. */
function closestKin(these: ArrayLike<number>[], those: ArrayLike<number>[]): number[] {
  const memberships = new Memberships(new IdTable());
  those.forEach((pages, community) => {
    memberships.add(community, pages);
  });
  return these.map((pages) => {
    let [closest, best] = [-1, 0];
    memberships.overlaps(pages);
    for (const other of memberships.met.view()) {
      const shared = memberships.shared.array[other];
      if (shared < KIN * Math.min(pages.length, those[other].length)) continue;
      const similarity = shared / (pages.length + those[other].length - shared);
      if (similarity > best || (similarity === best && other < closest)) [closest, best] = [other, similarity];
    }
    return closest;
  });
}

/** For each community that was chosen, those that chose it. */
function choosers(choices: number[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  choices.forEach((chosen, chooser) => {
    if (chosen >= 0 && !groups.get(chosen)?.push(chooser)) groups.set(chosen, [chooser]);
  });
  return groups;
}

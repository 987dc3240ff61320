// Finishes the names of a tree of groups. A broad group whose pages share no phrase is named after its largest parts
// ("Television, Music, Calendar"), and no group keeps the name of its parent or of a sibling.
import { listed, TERMS } from './choose.js';
import { NameBook } from './name-book.js';

/** A phrase with this much support names a group, however well its parts would. */
const ENOUGH_SUPPORT = 0.1;
/** The phrases of the parts must have this much support between them, to be better than examples. */
const MIN_SUPPORT = 0.04;
const PARTS = 3;
/** Only the largest parts are looked at. */
const CANDIDATE_PARTS = 8;

export interface TreeName {
  readonly name: string;
  readonly terms: readonly string[];
  /** As in GroupName. If it is absent, the name stays. */
  readonly support?: number;
}

/**
 * Changes `names` in place. Group g's children are `[firstChild[g], firstChild[g + 1])`, largest first and after g; those
 * before `firstChild[0]` are at the top. An only child has its parent's name.
 */
export function finishTreeNames(names: TreeName[], tree: { firstChild: Uint32Array; size: Uint32Array }): void {
  const { firstChild, size } = tree;
  for (let group = names.length - 1; group >= 0; group--) {
    const [first, end] = [firstChild[group], firstChild[group + 1]];
    const own = names[group];
    if ((own.support ?? 1) >= ENOUGH_SUPPORT || first === end) continue;
    if (end === first + 1) {
      names[group] = names[first];
      continue;
    }
    const parts = names
      .slice(first, Math.min(end, first + CANDIDATE_PARTS))
      .map(({ name, support = 0 }, k) => ({
        phrase: name.split(/, | \(/)[0],
        support: (support * size[first + k]) / size[group],
      }))
      .sort((a, b) => b.support - a.support)
      .filter(
        ({ phrase, support }, k, all) =>
          support > all[0].support / 5 && all.findIndex((part) => isSame(part.phrase, phrase)) === k,
      )
      .slice(0, PARTS);
    const support = parts.reduce((sum, part) => sum + part.support, 0);
    if (parts.length < 2 || support <= Math.max(MIN_SUPPORT, own.support ?? 0)) continue;
    const phrases = parts.map(({ phrase }) => phrase);
    const terms = [...phrases, ...own.terms.filter((term) => !phrases.some((phrase) => isSame(phrase, term)))];
    names[group] = { name: listed(phrases), terms: terms.slice(0, TERMS), support: parts[0].support };
  }

  for (let parent = -1; parent < names.length; parent++) {
    const [first, end] = parent < 0 ? [0, firstChild[0]] : [firstChild[parent], firstChild[parent + 1]];
    if (parent >= 0 && end === first + 1) names[first] = names[parent];
    if (end - first < 2) continue;
    const book = new NameBook();
    const claim = ({ name, terms }: TreeName) => book.claim(name, () => ({ terms: [...terms], sites: [] }));
    if (parent >= 0) claim(names[parent]);
    for (let child = first; child < end; child++) names[child] = { ...names[child], name: claim(names[child]) };
  }
}

const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

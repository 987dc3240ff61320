// Measures guesses against labels. A guess is right if it is any of the page's labels, and a missing one is wrong.
import { groupCategories } from './tree.js';

export interface Scores {
  accuracy: number;
  /** The mean F1 of the categories that are among the labels or the guesses. */
  macroF1: number;
  /** `confusion[label][guess]` counts pages, by the evaluation's `categories`; a last column counts those with no guess. */
  confusion: number[][];
}

export interface Evaluation {
  pages: number;
  /** The rows of the confusion tables. Where categories are too many for a table, these are branches of the tree. */
  categories: string[];
  text: Scores;
  /** Absent if links were not used. */
  linked?: Scores;
}

type Guesses = readonly (string | undefined)[];

const TABLE_ROWS = 24;

export function evaluate(labels: readonly (readonly string[])[], text: Guesses, linked?: Guesses): Evaluation {
  const counts = new Map<string, number>();
  for (const name of labels.flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const name of [...text, ...(linked ?? [])]) if (name !== undefined && !counts.has(name)) counts.set(name, 0);
  const { names, groupOf } = groupCategories([...counts.keys()], [...counts.values()], TABLE_ROWS);
  const groups = new Map([...counts.keys()].map((name, c) => [name, groupOf[c]]));

  const scoresOf = (guesses: Guesses): Scores => {
    const confusion = names.map(() => new Array<number>(names.length + 1).fill(0));
    const pairs = labels.map((own, k): Pair => [own.find((name) => name === guesses[k]) ?? own[0], guesses[k]]);
    for (const [label, guess] of pairs) {
      confusion[groups.get(label) as number][guess === undefined ? names.length : (groups.get(guess) as number)]++;
    }
    const right = pairs.filter(([label, guess]) => label === guess).length;
    return { accuracy: right / Math.max(1, pairs.length), macroF1: macroF1(pairs), confusion };
  };
  return { pages: labels.length, categories: names, text: scoresOf(text), linked: linked && scoresOf(linked) };
}

type Pair = [label: string, guess: string | undefined];

function macroF1(pairs: Pair[]): number {
  const counts = new Map<string, { named: number; agreed: number }>();
  for (const pair of pairs) {
    for (const name of pair) {
      if (name === undefined) continue;
      const count = counts.get(name) ?? { named: 0, agreed: 0 };
      count.named++;
      if (pair[0] === pair[1]) count.agreed++;
      counts.set(name, count);
    }
  }
  return [...counts.values()].reduce((sum, { named, agreed }) => sum + agreed / named, 0) / Math.max(1, counts.size);
}

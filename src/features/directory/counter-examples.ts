// A classifier puts every page into one of its categories, but a taxonomy seldom covers a snapshot. So pages that are
// clearly like none of the labelled ones are given to it as a further category: the "reliable negatives" of learning
// from positive and unlabelled examples.

import type { PageLabel } from '../classify/index.js';
import type { Snapshot } from '../load/index.js';
import { centroid, cosine, countWords, Rarity, type WordVector } from './likeness.js';

const SAMPLE = 600;
const EXAMPLES_PER_TOPIC = 50;
const TEXT_BYTES = 4000;
/** A page is unlike a topic if it is under this share as like it as the topic's nearest pages in the sample are. */
const UNLIKE = 0.5;
const NEAREST = 5;

/** At most `count` items, evenly spread. */
const spread = <T>(items: readonly T[], count: number): T[] =>
  items.filter((_, k) => k % Math.ceil(items.length / count) === 0);

/** Captured pages if there are any, since most others have no words. */
function samplePages(snapshot: Snapshot): number[] {
  const count = Math.min(snapshot.pages, 50 * SAMPLE);
  const pages = Array.from({ length: count }, (_, k) => Math.floor((k * snapshot.pages) / count));
  const captured = pages.filter((page) => snapshot.captured(page));
  return spread(captured.length > 0 ? captured : pages, SAMPLE);
}

export function counterExamples(snapshot: Snapshot, labels: readonly PageLabel[]): string[] {
  const labelled = labels.map(({ url }) => snapshot.find(url));
  const known = new Set(labelled);
  const sample = samplePages(snapshot).filter((page) => !known.has(page));
  // Neighbours count as words, for pages that have no others.
  const wordsOf = (page: number): WordVector => {
    const words = countWords(`${snapshot.title(page)} ${snapshot.text(page, TEXT_BYTES)}`);
    const neighbours = [
      page,
      ...snapshot.inRows.row(page).subarray(0, 50),
      ...snapshot.outRows.row(page).subarray(0, 50),
    ];
    for (const neighbour of neighbours) words.set(`#${neighbour}`, 1);
    return words;
  };
  const rarity = new Rarity();
  const counts = sample.map(wordsOf);
  for (const words of counts) rarity.add(words);
  const vectors = counts.map((words) => rarity.weigh(words));

  const isNear = new Uint8Array(sample.length);
  for (const category of new Set(labels.map((label) => label.category))) {
    const examples = labelled.filter((_, k) => labels[k].category === category);
    const middle = centroid(spread(examples, EXAMPLES_PER_TOPIC).map((page) => rarity.weigh(wordsOf(page))));
    const likeness = vectors.map((vector) => cosine(vector, middle));
    const near = likeness.toSorted((a, b) => b - a)[Math.min(NEAREST, sample.length) - 1];
    likeness.forEach((value, k) => {
      if (value > UNLIKE * near) isNear[k] = 1;
    });
  }
  // All are kept, though they outnumber the labels: with few, a topic of birds takes in every animal.
  return sample.filter((_, k) => !isNear[k]).map((page) => snapshot.url(page));
}

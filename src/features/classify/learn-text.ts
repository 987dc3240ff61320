// Learns the text model: once from all the labels, and once without each fold.

import { row } from '../../core/csr.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { dealFolds, sampleLabelled } from './folds.js';
import type { Labelled } from './links/field.js';
import type { Method } from './model.js';
import { type Item, Shelf } from './shelf.js';
import { listsToRows, SparseBuilder, type SparseRows, sparseRowCount, stackRows, upTo } from './sparse.js';
import { bagFiller, byPages, type Chunk, chunksOf, isSmall } from './survey.js';
import { Bag } from './text/bag.js';
import { trainBayes } from './text/bayes.js';
import { fitBlends, type HeldOutScores, mixMembers, trainMembers } from './text/blend.js';
import { type Lesson, scoreVector } from './text/learner.js';
import { byText, type TextWeights } from './text/reader.js';
import { bareColumns, chooseVocabulary, Vectoriser, type Vocabulary } from './text/vocabulary.js';

/** The labelled pages that the text model learns from, with the fold of each. */
export interface Sample extends Labelled {
  readonly foldOf: Uint8Array;
  readonly hasText: Uint8Array;
}

export interface Course {
  readonly method: Method;
  readonly categories: number;
  readonly folds: number;
}

export interface TextModels {
  readonly vocabulary: Vocabulary;
  readonly categories: number;
  readonly weights: TextWeights;
  /** What was learned without each fold. */
  readonly withoutFold: TextWeights[];
}

/** The vectors of this many pages fit in memory on each thread, and more would add little. */
const MAX_TEXT_LABELS = 100_000;
/** The blend has a handful of weights and a bias for each category; this many scores are plenty. */
const BLEND_SCORES = 100_000;

const SAMPLE: Item<Sample> = 'sample';
const VECTORS: Item<{ vectors: SparseRows; columns: number; bare: number }> = 'vectors';

export function sampleOf({ pages, labels }: Labelled, hasText: Uint8Array, { categories, folds }: Course): Sample {
  const rows = sampleLabelled(labels, categories, MAX_TEXT_LABELS);
  const own = listsToRows(rows.map((r) => row(labels, r)));
  return {
    pages: Uint32Array.from(rows, (r) => pages[r]),
    labels: own,
    foldOf: dealFolds(own, categories, folds),
    hasText: Uint8Array.from(rows, (r) => hasText[pages[r]]),
  };
}

/** The counted words of a range of the sample. */
export const count: Task<Chunk, SparseRows> = {
  name: 'classify/count',
  run(chunk, place) {
    const shelf = new Shelf(chunk.shelf, place);
    const bag = new Bag();
    const fill = bagFiller(bag, shelf, place);
    const bags = new SparseBuilder();
    for (const page of shelf.get(SAMPLE).pages.subarray(chunk.from, chunk.to)) {
      fill(page);
      for (let k = 0; k < bag.size; k++) bags.push(bag.keys[k], bag.counts[k]);
      bags.endRow();
    }
    return bags.finish();
  },
};

/** Trains without one fold, and scores that fold's pages. No page is in the fold whose number is `folds`. */
export const train: Task<Course & { shelf: string; fold: number }, { members: Float32Array[]; held: HeldOutScores[] }> =
  {
    name: 'classify/train',
    run({ shelf: name, method, categories, folds, fold }, place) {
      const shelf = new Shelf(name, place);
      const { labels, foldOf, hasText } = shelf.get(SAMPLE);
      const { vectors, columns, bare } = shelf.get(VECTORS);
      const all = upTo(foldOf.length);
      const lesson: Lesson = {
        vectors,
        labels,
        columns,
        categories,
        rows: Uint32Array.from(all.filter((r) => foldOf[r] !== fold)),
      };
      if (method === 'hyperclass') return { members: [trainBayes(lesson)], held: [] };
      const members = trainMembers(lesson, bare, hasText);
      const own = all.filter((r) => foldOf[r] === fold);
      const step = Math.ceil((own.length * folds * categories) / BLEND_SCORES);
      const one = new Float64Array(categories);
      const held = own
        .filter((_, k) => k % step === 0)
        .map((r) => {
          const scores = new Float32Array(members.length * categories);
          for (const [member, weights] of members.entries()) {
            scoreVector(weights, vectors, r, one);
            scores.set(one, member * categories);
          }
          return { row: r, scores };
        });
      return { members, held };
    },
  };

export async function learnText(workers: Workers, shelf: Shelf, sample: Sample, course: Course): Promise<TextModels> {
  const { method, categories, folds } = course;
  shelf.put(SAMPLE, sample);
  const chunks = chunksOf(shelf, 0, sample.pages.length, 500);
  const bags = stackRows(await workers.map(count, chunks, byPages(workers, 'reading the labelled pages')));
  const vocabulary = chooseVocabulary(bags, categories, method === 'hyperclass' ? 'counts' : 'tf-idf');
  shelf.put(VECTORS, {
    vectors: vectorsOf(bags, vocabulary),
    columns: vocabulary.keys.length,
    bare: bareColumns(vocabulary),
  });

  const inputs = upTo(folds + 1).map((fold) => ({ ...course, shelf: shelf.name, fold }));
  const trained = await workers.map(train, inputs, {
    step: 'learning from words',
    unit: 'models',
    small: isSmall(workers),
  });
  const held = trained.flatMap((result) => result.held);
  const blends = fitBlends(held, sample.labels, sample.hasText, categories);
  const models = trained.map(({ members }) =>
    byText((hasText) =>
      method === 'hyperclass'
        ? members[0].subarray(0, hasText ? undefined : categories)
        : mixMembers(members, blends[hasText], categories),
    ),
  );
  return { vocabulary, categories, weights: models[folds], withoutFold: models.slice(0, folds) };
}

function vectorsOf(bags: SparseRows, vocabulary: Vocabulary): SparseRows {
  const vectoriser = new Vectoriser(vocabulary);
  const vectors = new SparseBuilder();
  for (let r = 0; r < sparseRowCount(bags); r++) {
    vectoriser.add(bags.columns, bags.values, bags.offsets[r], bags.offsets[r + 1], vectors);
  }
  return vectors.finish();
}

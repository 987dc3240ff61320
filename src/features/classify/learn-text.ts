// Learns the text model: once from all the labels, and once without each fold.

import { row } from '../../core/csr.js';
import type { Task } from '../../runtime/task.js';
import type { Workers } from '../../runtime/workers.js';
import { writeSections } from '../../store/section-writer.js';
import { dealFolds, sampleLabelled } from './folds.js';
import type { Labelled } from './links/state.js';
import type { Method } from './model.js';
import { type Item, ScratchStore } from './scratch-store.js';
import { listsToRows, SparseBuilder, type SparseRows, sparseRowCount, stackRows, upTo } from './sparse.js';
import { bagFiller, byPages, type Chunk, chunksOf, isSmall } from './survey.js';
import { Bag } from './text/bag.js';
import { trainBayes } from './text/bayes.js';
import { fitBlends, type HeldOutScores, MEMBERS, mixMembers, trainMembers } from './text/blend.js';
import { scoreVector, type TrainingSet } from './text/learner.js';
import type { TextWeights } from './text/scorer.js';
import { bareColumns, chooseVocabulary, Vectoriser, type Vocabulary } from './text/vocabulary.js';

/** The labelled pages that the text model learns from, with the fold of each. */
export interface TrainingSample extends Labelled {
  readonly foldOf: Uint8Array;
  readonly hasText: Uint8Array;
}

export interface TrainingSettings {
  readonly method: Method;
  readonly categories: number;
  readonly folds: number;
}

export interface TextModels {
  readonly vocabulary: Vocabulary;
  readonly categories: number;
  readonly folds: number;
  /** Overwrites `weights` with what was learned without one fold; or from all labels, if `fold` is `folds`. */
  fill(fold: number, weights: TextWeights): void;
}

/** The vectors of this many pages fit in memory on each thread, and more would add little. */
const MAX_TEXT_LABELS = 100_000;
/** The blend has a handful of weights and a bias for each category; this many scores are plenty. */
const BLEND_SCORES = 100_000;

const SAMPLE: Item<TrainingSample> = 'sample';
const VECTORS: Item<{ vectors: SparseRows; columns: number; bare: number }> = 'vectors';

export function sampleOf(
  { pages, labels }: Labelled,
  hasText: Uint8Array,
  { categories, folds }: TrainingSettings,
): TrainingSample {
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
    const scratch = new ScratchStore(chunk.scratch, place);
    const bag = new Bag();
    const fill = bagFiller(bag, scratch, place);
    const bags = new SparseBuilder();
    for (const page of scratch.get(SAMPLE).pages.subarray(chunk.from, chunk.to)) {
      fill(page);
      for (let k = 0; k < bag.size; k++) bags.push(bag.keys[k], bag.counts[k]);
      bags.endRow();
    }
    return bags.finish();
  },
};

const membersOf = (fold: number): string => `members-${fold}`;

/** One for each thread and stage: with a thousand categories it takes 32 MB, too much to leave to the collector. */
const buffers = new WeakMap<object, Float32Array>();

/**
 * Trains without one fold, stores the members of the blend, and scores that fold's pages. No page is in the fold whose
 * number is `folds`.
 */
export const train: Task<TrainingSettings & { scratch: string; fold: number }, HeldOutScores[]> = {
  name: 'classify/train',
  run({ scratch: name, method, categories, folds, fold }, place) {
    const scratch = new ScratchStore(name, place);
    const { labels, foldOf, hasText } = scratch.get(SAMPLE);
    const { vectors, columns, bare } = scratch.get(VECTORS);
    const buffer = buffers.get(vectors) ?? new Float32Array(columns * categories);
    buffers.set(vectors, buffer);
    const all = upTo(foldOf.length);
    const rows = Uint32Array.from(all.filter((r) => foldOf[r] !== fold));
    const training: TrainingSet = { vectors, labels, columns, categories, rows, buffer };
    const own = method === 'hyperclass' ? [] : all.filter((r) => foldOf[r] === fold);
    const step = Math.ceil((own.length * folds * categories) / BLEND_SCORES);
    const held = own
      .filter((_, k) => k % step === 0)
      .map((r) => ({ row: r, scores: new Float32Array(MEMBERS * categories) }));
    const scores = new Float64Array(categories);
    writeSections(scratch.path(membersOf(fold)), (writer) => {
      let member = 0;
      for (const weights of method === 'hyperclass' ? [trainBayes(training)] : trainMembers(training, bare, hasText)) {
        for (const page of held) {
          scoreVector(weights, vectors, page.row, scores);
          page.scores.set(scores, member * categories);
        }
        writer.add(String(member++), weights);
      }
    });
    return held;
  },
};

export async function learnText(
  workers: Workers,
  scratch: ScratchStore,
  sample: TrainingSample,
  settings: TrainingSettings,
): Promise<TextModels> {
  const { method, categories, folds } = settings;
  scratch.put(SAMPLE, sample);
  const chunks = chunksOf(scratch, 0, sample.pages.length, 500);
  const bags = stackRows(await workers.map(count, chunks, byPages(workers, 'reading the labelled pages')));
  const vocabulary = chooseVocabulary(bags, categories, method === 'hyperclass' ? 'counts' : 'tf-idf');
  scratch.put(VECTORS, {
    vectors: vectorsOf(bags, vocabulary),
    columns: vocabulary.keys.length,
    bare: bareColumns(vocabulary),
  });

  const inputs = upTo(folds + 1).map((fold) => ({ ...settings, scratch: scratch.name, fold }));
  const trained = await workers.map(train, inputs, {
    step: 'learning from words',
    unit: 'models',
    small: isSmall(workers),
  });
  await workers.freeMemory();
  const blends = fitBlends(trained.flat(), sample.labels, sample.hasText, categories);
  const fill = (fold: number, weights: TextWeights) => {
    const members = scratch.sections(membersOf(fold));
    if (method === 'hyperclass') {
      members.section('0').copyTo(weights[1].buffer);
      weights[0].set(weights[1].subarray(0, categories));
      return;
    }
    function* piecesOf(member: number) {
      for (const span of members.section(String(member)).spans()) yield new Float32Array(span);
    }
    for (const hasText of [0, 1]) mixMembers(piecesOf, blends[hasText], categories, weights[hasText]);
  };
  return { vocabulary, categories, folds, fill };
}

function vectorsOf(bags: SparseRows, vocabulary: Vocabulary): SparseRows {
  const vectoriser = new Vectoriser(vocabulary);
  const vectors = new SparseBuilder();
  for (let r = 0; r < sparseRowCount(bags); r++) {
    vectoriser.add(bags.columns, bags.values, bags.offsets[r], bags.offsets[r + 1], vectors);
  }
  return vectors.finish();
}

// A classifier's model: model.bin in the classify stage's result, and the same file wherever it is saved.
//   head                       a ModelHead record
//   words, rarity              the vocabulary: sorted 32-bit keys (features/classify/text/bag.ts), and 32-bit floats
//   text.0, text.1             32-bit floats by word, then category; for pages without text, and with
//   round.R.0, round.R.1       stacked: 64-bit floats (features/classify/links/evidence.ts); empty where links did not help
//   ofSources, ofTargets, prior   hyperclass: 32-bit floats (features/classify/links/markov.ts)
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explain, WebtrawlError } from '../../core/errors.js';
import { writeAtomically } from '../../formats/write/atomic-files.js';
import { refuseClash } from '../../store/clash.js';
import { fingerprint } from '../../store/fingerprint.js';
import { recordType } from '../../store/records.js';
import type { StoredRun } from '../../store/run.js';
import { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import type { Calibration } from './calibration.js';
import { linkShape } from './links/evidence.js';
import type { LinkModel } from './links/relax.js';
import { weightCount } from './logit.js';
import type { Method, Model } from './model.js';
import { upTo } from './sparse.js';
import { type ByText, byText } from './text/scorer.js';
import { bareColumns } from './text/vocabulary.js';

const FILE = 'model.bin';
/** Weights mean nothing without the words and evidence that they were learned on, so a change in those raises this. */
const MODEL_FORMAT = 1;

type Line = { slope: number; offset: number };

interface ModelHead {
  format: number;
  method: Method;
  categories: readonly string[];
  several: boolean;
  textCalibration: Line[];
  linkCalibration: Line[];
  rounds: number;
  groupOf: number[];
}

const head = recordType<ModelHead>('model', 'ModelHead');

export function storeModel(folder: string, model: Model): void {
  const { method, categories, several, vocabulary, text, links } = model;
  const lines = (pair: readonly Calibration[] = []) => pair.map(([slope, offset]) => ({ slope, offset }));
  const { rounds = [], groupOf = [] } = links && 'rounds' in links.model ? links.model : {};
  writeSections(join(folder, FILE), {
    head: head.encode({
      format: MODEL_FORMAT,
      method,
      categories,
      several,
      textCalibration: lines(model.textCalibration),
      linkCalibration: lines(links?.calibration),
      rounds: rounds.length,
      groupOf: [...groupOf],
    }),
    words: vocabulary.keys,
    rarity: vocabulary.idf,
    'text.0': text[0],
    'text.1': text[1],
    ...Object.fromEntries(rounds.flatMap((pair, r) => pair.map((weights, kind) => [`round.${r}.${kind}`, weights]))),
    ...(links && 'statistics' in links.model ? links.model.statistics : {}),
  });
}

/** Reads and checks all of a saved model. */
export function readModel(path: string): Model {
  try {
    fingerprint(path);
    return modelIn(new SectionFile(path));
  } catch (error) {
    if (!(error instanceof WebtrawlError) || error.code !== 'damaged') throw explain(error);
    throw new WebtrawlError(
      'input',
      `${path} is not a model, or is damaged. Save one with: webtrawl classify RUN --save-model FILE`,
    );
  }
}

function modelIn(file: SectionFile): Model {
  const record = head.decode(file.section('head').uint8());
  const { format, method, categories, several } = record;
  if (format !== MODEL_FORMAT) {
    const next = format > MODEL_FORMAT ? 'Install a newer webtrawl' : 'Learn it again from its labels';
    throw new WebtrawlError(
      'input',
      `${file.path} is a model of format ${format}, and this webtrawl reads format ${MODEL_FORMAT}. ${next}`,
    );
  }
  const pair = (lines: Line[]): ByText<Calibration> => byText((kind) => [lines[kind].slope, lines[kind].offset]);
  const vocabulary = { keys: file.section('words').uint32(), idf: file.section('rarity').float32() };
  const columns = [bareColumns(vocabulary), vocabulary.keys.length];
  const text = byText((kind) => sized(file, file.section(`text.${kind}`).float32(), columns[kind] * categories.length));
  const links =
    record.linkCalibration.length > 0
      ? { model: linkModelIn(file, record), calibration: pair(record.linkCalibration) }
      : undefined;
  return { method, categories, several, vocabulary, text, textCalibration: pair(record.textCalibration), links };
}

function linkModelIn(file: SectionFile, { method, categories, rounds, groupOf: groups }: ModelHead): LinkModel {
  if (method === 'hyperclass') {
    const table = (name: string, rows = categories.length) =>
      sized(file, file.section(name).float32(), rows * categories.length);
    return { statistics: { ofSources: table('ofSources'), ofTargets: table('ofTargets'), prior: table('prior', 1) } };
  }
  const groupOf = sized(file, Uint16Array.from(groups), categories.length);
  const weightsIn = (name: string) => sized(file, file.section(name).float64(), 0, weightCount(linkShape(groupOf)));
  return { groupOf, rounds: upTo(rounds).map((r) => byText((kind) => weightsIn(`round.${r}.${kind}`))) };
}

function sized<T extends ArrayLike<number>>(file: SectionFile, values: T, ...lengths: number[]): T {
  if (lengths.includes(values.length)) return values;
  throw new WebtrawlError(
    'damaged',
    `${file.path} is damaged: its parts do not fit together. Classify again with --force`,
  );
}

/** The model of a run's classify result. Get it by `run.view(StoredModel)`. */
export class StoredModel {
  readonly model: Model;

  constructor(run: StoredRun) {
    this.model = modelIn(run.file('classify', FILE));
  }
}

/** Copies a run's model to a file, for `--model` and for the crawler. */
export function saveModel(run: StoredRun, path: string): void {
  refuseClash(path, run);
  const file = run.file('classify', FILE);
  file.verify();
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, readFileSync(file.path), { durable: true });
  } catch (error) {
    throw explain(Object.assign(error as Error, { path }));
  }
}

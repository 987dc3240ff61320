// An external sort of names. Each input is a sorted run on disk. Sampled keys cut all runs into ranges, and a task
// merges each range into one run of the result. It also notes the number there of every name that it was given.
import { join } from 'node:path';
import { sharedUint8 } from '../../../core/arrays.js';
import { MAX_PAGES } from '../../../core/csr.js';
import { gather } from '../../../core/gather.js';
import type { Task } from '../../../runtime/task.js';
import type { StoredRun } from '../../../store/run.js';
import { SectionFile } from '../../../store/section-file.js';
import { SMALL_BLOCKS } from '../../../store/section-format.js';
import { writeSections } from '../../../store/section-writer.js';
import { Choice, type ChoiceRules } from '../../../url/choice.js';
import type { Identity } from '../../../url/identity.js';
import { webHostStart } from '../../../url/is-normal.js';
import { NameReader, NameRun } from '../names/name-run.js';
import { BYTES_PER_NAME, NameTable } from '../names/name-table.js';
import { runFileName } from '../names/page-names.js';
import { scratch } from '../scratch.js';
import { tooManyPages } from '../size-check.js';
import { type ListFile, type MergeContext, readList, writeList } from './context.js';

/** A range's size, counted as if its names were in a table. Its task needs about half of that. */
const RANGE_BYTES = 40 << 20;
const SAMPLES_PER_RANGE = 32;
/** Cutting the runs is worth threads only above this many binary searches. */
const SMALL_SEARCHES = 2000;

/** A file with a sorted run, and the section `positions`: the place in it of each name, by the writer's numbers. */
export interface RunRecord {
  readonly path: string;
  readonly count: number;
  readonly bytes: number;
}

/** The flags of a spelling. */
export const Spelling = { startsUrl: 1, isPlainest: 2, isExcluded: 4, isNotRead: 8 } as const;

/** The result, as JSON. Spellings are numbered through its runs, `firsts` having the first of each and their total. */
export interface SortedNames {
  readonly folder: string;
  readonly name: string;
  readonly firsts: number[];
}

export const newTable = (): NameTable => new NameTable();

/** Writes a run of the normalised names that `fill` interns. `fill` returns their numbers, if any may be repeats. */
export function writeRun(
  path: string,
  identity: Identity,
  fill: (table: NameTable) => Uint32Array | undefined,
): RunRecord {
  const table = scratch(newTable).clear();
  const ids = fill(table);
  table.makeSortKeys(identity);
  return writeSections(path, (writer) => {
    const { count, bytes, positions } = table.writeSorted(writer);
    writer.add('positions', ids?.map((id) => positions[id]) ?? positions);
    return { path, count, bytes };
  });
}

export const cutRun: Task<{ path: string; splitters: ListFile<string> }, number[]> = {
  name: 'load/cutRun',
  run({ path, splitters }, { run }) {
    const reader = NameReader.of(new NameRun(new SectionFile(path)));
    const cuts = [0];
    for (const key of readList(run, splitters)) cuts.push(reader.lowerBound(Buffer.from(key, 'latin1'), cuts.at(-1)));
    return [...cuts, reader.count];
  },
};

interface RangeInput {
  stem: string;
  range: number;
  runs: ListFile<{ path: string; cuts: number[] }>;
  choice?: ChoiceRules;
}

/** Returns the flags of the range's spellings. */
export const mergeRange: Task<RangeInput, Uint8Array> = {
  name: 'load/mergeRange',
  run({ stem, range, runs, choice }, { run }) {
    const inputs = readList(run, runs);
    const starts = new Uint32Array(inputs.length + 1);
    inputs.forEach(({ cuts }, k) => {
      starts[k + 1] = starts[k] + cuts[range + 1] - cuts[range];
    });
    const slices = inputs
      .filter(({ cuts }) => cuts[range + 1] > cuts[range])
      .map(({ path, cuts }) => ({ run: new NameRun(run.open(path)), start: cuts[range], end: cuts[range + 1] }));
    const table = scratch(newTable, run);
    const path = runFileName(stem, range);
    const { positions, startsKey } = writeSections(path, (writer) => table.writeMerged(writer, slices), SMALL_BLOCKS);
    writeSections(`${path}.places`, { starts, places: positions });
    return flagsOf(NameReader.of(new NameRun(new SectionFile(path))), startsKey, choice && new Choice(choice));
  },
};

function flagsOf(names: NameReader, startsKey: Uint8Array, choice: Choice | undefined): Uint8Array {
  const flags = startsKey.slice();
  for (let start = 0, end = 1; start < flags.length; start = end++) {
    let plainest = start;
    for (; end < flags.length && flags[end] === 0; end++) if (isPlainer(names, end, plainest)) plainest = end;
    flags[plainest] |= Spelling.isPlainest;
  }
  for (let id = 0; choice?.byName && id < flags.length; id++) {
    const name = names.text(id);
    if (!choice.reads(name)) flags[id] |= Spelling.isNotRead | (choice.excludes(name) ? Spelling.isExcluded : 0);
  }
  return flags;
}

/** A Web URL before a schemeless name, then the shorter spelling, and of equally long ones the first in the alphabet. */
function isPlainer(names: NameReader, a: number, b: number): boolean {
  const [other, own] = [b, a].map((id) => {
    const length = names.read(id);
    return { length, hasScheme: webHostStart(names.name, length) > 0, text: names.name.toString('utf8', 0, length) };
  });
  if (own.hasScheme !== other.hasScheme) return own.hasScheme;
  return own.length === other.length ? own.text < other.text : own.length < other.length;
}

/** Keys that cut the runs into ranges of about equal size. Which keys they are changes no result. */
function splittersOf(run: StoredRun, runs: RunRecord[]): string[] {
  const weightOf = ({ count, bytes }: RunRecord) => bytes + BYTES_PER_NAME * count;
  const total = runs.reduce((sum, record) => sum + weightOf(record), 0);
  const size = Number(process.env.WEBTRAWL_PARTITION_SIZE) * BYTES_PER_NAME || RANGE_BYTES;
  // A middling load gets a few more ranges than memory asks for, so that several threads have work.
  const ranges = Math.ceil(Math.max(total / size, Math.min(8, (8 * total) / size)));
  if (ranges <= 1) return [];
  const step = total / ranges / SAMPLES_PER_RANGE;
  const samples: string[] = [];
  let next = step / 2;
  for (const record of runs) {
    const weight = weightOf(record);
    const reader = next < weight ? NameReader.of(new NameRun(run.open(record.path))) : undefined;
    for (; reader && next < weight; next += step)
      samples.push(reader.key(Math.floor((next / weight) * record.count)).toString('latin1'));
    next -= weight;
  }
  return [...new Set(samples.sort().filter((_, k) => k > 0 && k % SAMPLES_PER_RANGE === 0))];
}

export async function sortNames(context: MergeContext, name: string, runs: RunRecord[], choice?: ChoiceRules) {
  const { workers, folder, small } = context;
  const step = 'sorting pages';
  const keys = splittersOf(workers.run, runs);
  const splitters = writeList(context, `${name}-splitters`, keys);
  const cuts =
    keys.length === 0
      ? runs.map(({ count }) => [0, count])
      : await workers.map(
          cutRun,
          runs.map(({ path }) => ({ path, splitters })),
          { step, small: runs.length * keys.length < SMALL_SEARCHES },
        );
  const list = writeList(
    context,
    `${name}-runs`,
    runs.map(({ path }, k) => ({ path, cuts: cuts[k] })),
  );
  const inputs = Array.from({ length: keys.length + 1 }, (_, range) => ({
    stem: join(folder, name),
    range,
    runs: list,
    choice,
  }));
  // Only as much of it as is written takes memory.
  const flags = sharedUint8(
    Math.min(
      MAX_PAGES,
      runs.reduce((sum, { count }) => sum + count, 0),
    ),
  );
  const firsts = [0];
  for await (const own of workers.each(mergeRange, inputs, { step, small })) {
    const first = firsts[firsts.length - 1];
    if (first + own.length >= MAX_PAGES) throw tooManyPages('the inputs name');
    flags.set(own, first);
    firsts.push(first + own.length);
  }
  const sorted: SortedNames = { folder, name, firsts };
  return { sorted, flags: flags.subarray(0, firsts[firsts.length - 1]) };
}

export const runPath = ({ folder, name }: SortedNames, range: number): string => join(folder, runFileName(name, range));

export const readerOf = (run: StoredRun, sorted: SortedNames): NameReader =>
  new NameReader(sorted.firsts, (range) => new NameRun(run.open(runPath(sorted, range))));

/**
 * For each name of input run number `index`, in its writer's numbering: the spelling that it became, or what
 * `translate` makes of that. `translate` gets the spellings in ascending order, and replaces them.
 */
export function spellingsOfRun(
  run: StoredRun,
  sorted: SortedNames,
  index: number,
  path: string,
  translate?: (spellings: Uint32Array) => void,
): Uint32Array {
  const file = run.open(path);
  const byPlace = new Uint32Array(new NameRun(file).count);
  for (let range = 0, at = 0; at < byPlace.length; range++) {
    const merged = run.open(`${runPath(sorted, range)}.places`);
    const [start, end] = merged.section('starts').uint32Range(index, index + 2);
    const places = merged.section('places').uint32Range(start, end);
    copyRaised(places, sorted.firsts[range], byPlace, at);
    at += places.length;
  }
  translate?.(byPlace);
  const names = new Uint32Array(file.section('positions').copy());
  gather(byPlace, names, 0, names.length, names);
  return names;
}

function copyRaised(values: Uint32Array, amount: number, into: Uint32Array, at: number): void {
  for (let k = 0; k < values.length; k++) into[at + k] = values[k] + amount;
}

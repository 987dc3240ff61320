// From the shards' names and numbers to URLs. Spellings with the same key are one URL, and URLs are numbered in key
// order, so no result depends on the order of the files, on how they were cut, or on the order of the rows in them.
import { join } from 'node:path';
import { NONE, sharedUint32 } from '../../../core/arrays.js';
import { BitSet } from '../../../core/bit-set.js';
import { WebtrawlError } from '../../../core/errors.js';
import { requireMemory } from '../../../core/memory-budget.js';
import type { Task } from '../../../runtime/task.js';
import { SectionFile } from '../../../store/section-file.js';
import type { BareHosts } from '../../../url/bare-host.js';
import { Identity, type IdentityRules } from '../../../url/identity.js';
import { NameReader, NameRun } from '../names/name-run.js';
import { PLAIN_NUMBER } from '../shard.js';
import { type MergeContext, wordSpans } from './context.js';
import {
  type RunRecord,
  readerOf,
  type SortedNames,
  Spelling,
  sortNames,
  spellingsOfRun,
  writeRun,
} from './sorted-names.js';

const NUMBERS_PER_RUN = 1 << 19;
/** The merge then also holds each URL's capture, title, text and redirect. */
const BYTES_PER_URL_WITH_RECORDS = 64;

export interface Grouping {
  readonly count: number;
  /** For each spelling, its URL. */
  readonly urlOf: Uint32Array;
  /** For each URL, the spelling that is shown. */
  readonly shown: Uint32Array;
}

export interface Urls extends Grouping {
  readonly sorted: SortedNames;
  readonly names: NameReader;
  /** `Spelling` bits. */
  readonly flags: Uint8Array;
  /** The file with each shard's sorted run. */
  readonly runs: string[];
  /** The URL of each written number, by its rank: that of the name that a vertex file gives it, or of its digits. */
  readonly ofRank: Uint32Array;
  /** Written numbers that no vertex file names, though there are such files. */
  readonly unnamedVertices: number;
  /** Whether a number that was spelled out now stands for its vertex, which leaves its own URL unused. */
  readonly hasRenamed: boolean;
}

/** An identity, as JSON. */
export interface KeyRules {
  readonly rules: IdentityRules;
  readonly bareHosts: BareHosts;
}

export const identityOf = ({ rules, bareHosts }: KeyRules): Identity => new Identity(rules, { bareHosts });

/** Sorts a shard's names again, by other keys than the shard was written with. */
export const sortAgain: Task<{ from: string; to: string; keys: KeyRules }, RunRecord> = {
  name: 'load/sortAgain',
  run: ({ from, to, keys }) =>
    writeRun(to, identityOf(keys), (table) => {
      const file = new SectionFile(from);
      const names = NameReader.of(new NameRun(file));
      for (let place = 0; place < names.count; place++) table.intern(names.name, 0, names.read(place));
      return new Uint32Array(file.section('positions').copy());
    }),
};

/** A shard is sorted as if names were folded, and as if its own names were all that there are. */
async function runsOfShards({ shards, folder, workers, small }: MergeContext, keys: KeyRules): Promise<RunRecord[]> {
  const runs = shards.map(
    ({ path, sortedNames, nameBytes }): RunRecord => ({ path, count: sortedNames, bytes: nameBytes }),
  );
  const misfits = shards.filter(
    ({ names, hasWebAddress }) => names > 0 && (!keys.rules.fold || hasWebAddress !== (keys.bareHosts === 'urls')),
  );
  const inputs = misfits.map(({ path, index }) => ({ from: path, to: join(folder, `shard-${index}.run`), keys }));
  (await workers.map(sortAgain, inputs, { step: 'sorting pages', small })).forEach((run, k) => {
    runs[misfits[k].index] = run;
  });
  return runs;
}

/** Writes the numbers as runs of names, which together hold them in ascending order. */
function runsOfNumbers({ folder, workers }: MergeContext, numbers: Uint32Array, identity: Identity): RunRecord[] {
  return Array.from({ length: Math.ceil(numbers.length / NUMBERS_PER_RUN) }, (_, k) => {
    workers.progress('naming numbered pages', k * NUMBERS_PER_RUN, numbers.length, 'pages');
    return writeRun(join(folder, `numbers-${k}.run`), identity, (table) => {
      for (const number of numbers.subarray(k * NUMBERS_PER_RUN, (k + 1) * NUMBERS_PER_RUN))
        table.internText(String(number));
      return undefined;
    });
  });
}

export function groupSpellings(flags: Uint8Array): Grouping {
  const urlOf = sharedUint32(flags.length);
  const shown = sharedUint32(flags.length);
  let count = 0;
  for (let spelling = 0; spelling < flags.length; spelling++) {
    count += flags[spelling] & Spelling.startsUrl;
    urlOf[spelling] = count - 1;
    if (flags[spelling] & Spelling.isPlainest) shown[count - 1] = spelling;
  }
  return { count, urlOf, shown: shown.subarray(0, count) };
}

/** Adds the numbers that vertex files name to `numbers`, and ranks them. */
export async function numberUrls(context: MergeContext, numbers: BitSet, keys: KeyRules): Promise<Urls> {
  const { shards, workers } = context;
  const { run } = workers;
  const withVertices = shards.filter(
    ({ path, numberLimit }) => numberLimit > 0 && run.open(path).section('vertices').length > 0,
  );
  const unnamedSet = new BitSet(32 * numbers.words.length);
  if (withVertices.length > 0) unnamedSet.words.set(numbers.words);
  for (const { path } of withVertices) {
    for (const vertices of wordSpans(run.open(path), 'vertices')) {
      for (let k = 0; k < vertices.length; k += 2) {
        numbers.add(vertices[k]);
        unnamedSet.remove(vertices[k]);
      }
    }
  }
  const numberCount = numbers.count();
  requireMemory(numberCount);
  const unnamed = (withVertices.length > 0 ? unnamedSet : numbers).members();
  const runs = [...(await runsOfShards(context, keys)), ...runsOfNumbers(context, unnamed, identityOf(keys))];
  const { from, until, domain, include, exclude } = context.settings;
  const { sorted, flags } = await sortNames(context, 'urls', runs, { from, until, domain, include, exclude });
  const grouping = groupSpellings(flags);
  requireMemory(grouping.count, shards.some(({ records }) => records > 0) ? BYTES_PER_URL_WITH_RECORDS : undefined);
  const names = readerOf(run, sorted);
  const spellingsOf = (index: number) => spellingsOfRun(run, sorted, index, runs[index].path);

  const ofRank = sharedUint32(numberCount).fill(NONE);
  for (const { path, index } of withVertices) {
    workers.progress('naming numbered pages', index, shards.length, 'shards');
    const spellings = spellingsOf(index);
    for (const vertices of wordSpans(run.open(path), 'vertices')) {
      for (let k = 0; k < vertices.length; k += 2) {
        const rank = numbers.rank(vertices[k]);
        const spelling = spellings[vertices[k + 1]];
        if (ofRank[rank] !== NONE && ofRank[rank] !== spelling)
          throw twoNames(vertices[k], names.text(ofRank[rank]), names.text(spelling));
        ofRank[rank] = spelling;
      }
    }
  }
  for (let index = shards.length, at = 0; index < runs.length; index++)
    for (const spelling of spellingsOf(index)) ofRank[numbers.rank(unnamed[at++])] = spelling;
  const { urlOf } = grouping;
  for (let rank = 0; rank < ofRank.length; rank++) ofRank[rank] = urlOf[ofRank[rank]];

  // Records spell their numbers out. Those spellings sort first, and a vertex file names them as it does any other.
  let hasRenamed = false;
  for (let id = 0; withVertices.length > 0 && id < names.count && PLAIN_NUMBER.test(names.text(id)); id++) {
    const number = Number(names.text(id));
    if (numbers.bit(number) === 0 || urlOf[id] === ofRank[numbers.rank(number)]) continue;
    urlOf[id] = ofRank[numbers.rank(number)];
    hasRenamed = true;
  }
  const unnamedVertices = withVertices.length > 0 ? unnamed.length : 0;
  return { ...grouping, sorted, names, flags, runs: runs.map(({ path }) => path), ofRank, unnamedVertices, hasRenamed };
}

const twoNames = (id: number, first: string, second: string) =>
  new WebtrawlError(
    'input',
    `vertex ${id} is both ${first} and ${second}: the inputs mix two numbered graphs. Load one at a time`,
  );

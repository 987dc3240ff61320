// Tells each file's format from its content, and cuts the files into the parts that tasks read.
import { WebtrawlError } from '../core/errors.js';
import { archiveReaders } from './archive/readers.js';
import { bvReader } from './graph/bv.js';
import { graphFileReaders } from './graph/graph-files.js';
import type { InputFile, Part, Plan, Problem, Reader, Source } from './reader.js';
import { pageRecordReader } from './records/page-records.js';
import type { ReadSettings } from './settings.js';
import type { Sink } from './sink.js';
import { chunksOf } from './stream/chunks.js';
import { sniff } from './stream/source.js';
import { isParquet, PARQUET, planParquet, readParquet } from './table/parquet.js';
import { Refusal } from './table/survey.js';
import { planTable, readTable } from './table/tables.js';
import { encodingOf, headText } from './text/encoding.js';
import { nearMiss, UNKNOWN } from './unknown.js';

/** Tables are not among these: they are what is tried when no reader knows a file. */
const READERS = [bvReader, ...archiveReaders, pageRecordReader, ...graphFileReaders] as Reader[];

const NO_HEAD = Buffer.alloc(0);

/** A named file that cannot be read is an error. One that was found in a folder is left out and counted. */
export async function planInputs(files: InputFile[], settings: ReadSettings): Promise<Plan> {
  const plan: Plan = { parts: [], formats: {}, skipped: {}, problems: [], notices: {}, tables: [] };
  const recognised = new Map<Reader, Source[]>(READERS.map((reader) => [reader, []]));
  const others: InputFile[] = [];
  const foldersOfPages = new Set<string | undefined>();
  for (const file of files) {
    const source = await sniff(file);
    const reader = READERS.find((candidate) => candidate.recognises(source));
    const isPage = reader?.format === 'html';
    if (isPage && file.folder) foldersOfPages.add(file.folder);
    // A mirror may hold a million pages, whose heads are not needed again.
    if (reader) recognised.get(reader)?.push(isPage ? { ...source, head: NO_HEAD } : source);
    else others.push(file);
  }
  // A site's own JSON files may have a url too. Among saved pages, only a name shows that a file is page records.
  const records = recognised.get(pageRecordReader as Reader) ?? [];
  const isOfSite = ({ path, folder }: Source) => foldersOfPages.has(folder) && !/\.(?:jsonl|ndjson)\b/i.test(path);
  if (records.some(isOfSite)) plan.skipped['JSON files of saved sites'] = records.filter(isOfSite).length;
  recognised.set(
    pageRecordReader as Reader,
    records.filter((source) => !isOfSite(source)),
  );
  for (const [reader, sources] of recognised) {
    if (sources.length > 0) add(plan, await reader.plan(sources, settings), sources.length);
  }
  for (const file of others) await planOther(plan, await sniff(file), settings, foldersOfPages.has(file.folder));
  if (plan.parts.length === 0 && plan.problems.length === 0) throw nothingToLoad(files, plan);
  return plan;
}

export async function readPart(part: Part, sink: Sink, settings: ReadSettings): Promise<void> {
  const reader = READERS.find(({ format }) => format === part.format);
  if (reader) await reader.read(part, sink, settings);
  else await (part.format === PARQUET ? readParquet : readTable)(part, sink);
}

function add({ parts, formats }: Plan, more: Part[], files: number): void {
  for (const part of more) parts.push(part);
  if (more.length > 0) formats[more[0].format] = (formats[more[0].format] ?? 0) + files;
}

async function planOther(plan: Plan, source: Source, settings: ReadSettings, isAmongPages: boolean): Promise<void> {
  const text = headText(source.head, encodingOf(source.head));
  const outcome = isParquet(source)
    ? await planParquet(source, settings)
    : (nearMiss(source, text) ?? planTable(source, settings, isAmongPages) ?? UNKNOWN);
  if (!(outcome instanceof Refusal)) return add(plan, outcome, 1);
  const problem = await damageAtStart(source, text);
  if (problem) plan.problems.push(problem);
  else if (source.folder) plan.skipped[outcome.kind] = (plan.skipped[outcome.kind] ?? 0) + 1;
  else throw new WebtrawlError('input', `${source.path}: ${outcome.cause}`);
}

/** A file that is empty, or breaks off before its format shows, is damage and no reason to stop. */
async function damageAtStart({ path, compression, head }: Source, text: string): Promise<Problem | undefined> {
  let problem: Problem | undefined;
  let bytes = 0;
  const onDamage = (place: string, cause: string) => {
    problem ??= { file: path, place, cause };
  };
  for await (const chunk of chunksOf(path, compression, onDamage)) {
    bytes += chunk.length;
    if (bytes > head.length) return problem;
  }
  return problem ?? (text.trim() === '' ? { file: path, place: 'byte 0', cause: 'the file is empty' } : undefined);
}

function nothingToLoad(files: InputFile[], { skipped }: Plan): WebtrawlError {
  const kinds = Object.entries(skipped).map(([kind, count]) => `${kind}: ${count}`);
  const where = files[0].folder ?? files[0].path;
  return new WebtrawlError(
    'input',
    `${where} holds nothing that can be loaded (${kinds.join(', ')}). Name one of its files to see why it is left out`,
  );
}

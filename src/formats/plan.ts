// Tells each file's format from its content, and cuts the files into the parts that tasks read.
import { WebtrawlError } from '../core/errors.js';
import { archiveReaders } from './archive/readers.js';
import { leftOutOfFolders } from './folders.js';
import { bvReader, noteTransposes } from './graph/bv.js';
import { graphFileReaders } from './graph/graph-files.js';
import {
  count,
  type InputFile,
  type Part,
  type Plan,
  type Problem,
  type Reader,
  type Source,
  UNDATED_FILES,
} from './reader.js';
import { pageRecordReader } from './records/page-records.js';
import type { ReadSettings } from './settings.js';
import type { Sink } from './sink.js';
import { chunksOf } from './stream/chunks.js';
import { sniff } from './stream/source.js';
import { Refusal } from './table/survey.js';
import { isBinaryTable } from './table/table-file.js';
import { readTable, TablePlanner } from './table/tables.js';
import { encodingOf, headText } from './text/encoding.js';
import { nearMiss, unknownFormat } from './unknown.js';

/** Tables are not among these: they are what is tried when no reader knows a file. */
const READERS = [bvReader, ...archiveReaders, pageRecordReader, ...graphFileReaders] as Reader[];

const EMPTY = 'the file is empty';
const NO_HEAD = Buffer.alloc(0);

/** A named file that cannot be read is an error. One that was found in a folder is left out and counted. */
export async function planInputs(files: InputFile[], settings: ReadSettings): Promise<Plan> {
  const plan: Plan = { parts: [], formats: {}, skipped: {}, problems: [], notices: {}, tables: [] };
  const recognised = new Map<Reader, Source[]>(READERS.map((reader) => [reader, []]));
  const others: InputFile[] = [];
  const foldersOfPages = new Set<string | undefined>();
  const leftOut = leftOutOfFolders(files);
  for (const file of files) {
    const source = await sniff(file);
    const reader = READERS.find((candidate) => candidate.recognises(source));
    const isPage = reader?.format === 'html';
    if (isPage && file.folder) foldersOfPages.add(file.folder);
    // A million saved pages or archives would hold gigabytes of heads, so their readers look again if they need to.
    const kind = isPage ? undefined : leftOut.get(file.path);
    if (kind) count(plan.skipped, kind);
    else if (reader)
      recognised.get(reader)?.push(archiveReaders.includes(reader) ? { ...source, head: NO_HEAD } : source);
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
    if (sources.length === 0) continue;
    const parts = await reader.plan(sources, settings);
    for (const part of parts) plan.parts.push(part);
    if (parts.length > 0) count(plan.formats, parts[0].format, sources.length);
    if ((settings.from || settings.until) && !archiveReaders.includes(reader))
      count(plan.notices, UNDATED_FILES, sources.length);
    if (reader === bvReader) noteTransposes(plan, parts);
  }
  const tables = new TablePlanner(plan, settings);
  for (const file of others) await planOther(plan, tables, await sniff(file), foldersOfPages.has(file.folder));
  tables.finish();
  if (plan.parts.length === 0 && plan.problems.length === 0 && !tables.hasFoundAny) throw nothingToLoad(files, plan);
  return plan;
}

export async function readPart(part: Part, sink: Sink, settings: ReadSettings): Promise<void> {
  const reader = READERS.find(({ format }) => format === part.format);
  if (reader) await reader.read(part, sink, settings);
  else await readTable(part, sink);
}

async function planOther(plan: Plan, tables: TablePlanner, source: Source, isAmongPages: boolean): Promise<void> {
  const text = headText(source.head, encodingOf(source.head));
  const outcome =
    (isBinaryTable(source) ? undefined : nearMiss(source, text)) ?? (await tables.add(source, isAmongPages));
  if (outcome === true) return;
  const refusal = outcome instanceof Refusal ? outcome : unknownFormat(text);
  const problem = await damageAtStart(source, text);
  // Spark writes a file for each partition, even one with no rows.
  if (problem?.cause === EMPTY && /[\\/]part-[\w.-]+$/.test(source.path)) count(plan.skipped, 'empty part files');
  else if (problem) plan.problems.push(problem);
  else if (source.folder) count(plan.skipped, refusal.kind);
  else throw new WebtrawlError('input', `${source.path}: ${refusal.cause}`);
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
  return problem ?? (text.trim() === '' ? { file: path, place: 'byte 0', cause: EMPTY } : undefined);
}

function nothingToLoad(files: InputFile[], { skipped }: Plan): WebtrawlError {
  const kinds = Object.entries(skipped).map(([kind, number]) => `${kind}: ${number}`);
  const where = files[0].folder ?? files[0].path;
  return new WebtrawlError(
    'input',
    `${where} holds nothing that can be loaded (${kinds.join(', ')}). Name one of its files to see why it is left out`,
  );
}

// Writes one of a run's results to a file or a stream.
import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { WebtrawlError } from '../../core/errors.js';
import { requireMemory } from '../../core/memory-budget.js';
import { flagName, type Options, resolveSettings, type Settings } from '../../core/settings.js';
import { csv } from '../../formats/write/csv.js';
import { jsonArray, jsonLines } from '../../formats/write/json.js';
import { gzipped, writeToFile, writeToStream } from '../../formats/write/output.js';
import { type Chunks, type Columns, chunked, linesOf } from '../../formats/write/table.js';
import type { Control } from '../../runtime/control.js';
import { collectUnderPressure } from '../../runtime/memory.js';
import { refuseClash } from '../../store/clash.js';
import type { StoredRun } from '../../store/run.js';
import { type Dataset, datasetOf, foldedLinks } from './datasets.js';
import { EXPORT_FORMATS, type ExportFormat, type ExportName, exportSettings, graphSettings } from './settings.js';
import { linkChunks } from './snapshot-rows.js';

export interface ExportSummary {
  what: ExportName;
  format: ExportFormat;
  /** How many pages, links, cores and so on were written. */
  count: number;
  /** Absent if the export went to a stream. */
  out?: string;
}

export interface ExportControl extends Control {
  /** Where the export goes if there is no `out`; it is left open. Default: standard output. */
  stream?: Writable;
}

interface ExportRequest {
  run: StoredRun;
  what: ExportName;
  dataset: Dataset;
  format: ExportFormat;
  settings: Settings<typeof exportSettings>;
}

const LINE_FORMATS = { jsonl: jsonLines, json: jsonArray, csv, tsv: (columns: Columns) => csv(columns, '\t') };
/** Formats that people may expect from an extension, and that JSON Lines must not pass for. */
const OTHER_EXTENSIONS = /^(?:xlsx?|ods|xml|gml|dot|net|html?|zip|zst|bz2|xz|db|sqlite|arrow|feather)$/;

export async function exportRun(
  run: StoredRun,
  what: ExportName,
  options: Options<typeof exportSettings> = {},
  { stream, signal, onProgress }: ExportControl = {},
): Promise<ExportSummary> {
  const settings = resolveSettings(exportSettings, options);
  const out = settings.out === '-' ? undefined : settings.out;
  if (out !== undefined) refuseClash(out, run);
  const format = settings.format ?? formatOf(out);
  const plain = datasetOf(run, what);
  checkChoices(what, format, settings);
  requireMemory(run.pages);
  if (settings.pageLinks) requirePageLinks(run, what);
  const dataset = settings.pageLinks ? foldedLinks : plain;
  const total = dataset.count?.(run) ?? 0;
  let count = 0;
  const chunks = await chunksOf({ run, what, dataset, format, settings }, (more) => {
    count += more;
  });
  function* withProgress(): Chunks {
    for (const chunk of chunks) {
      onProgress?.({ stage: 'export', step: 'writing', done: count, total, unit: what });
      yield chunk;
      collectUnderPressure();
    }
  }
  if (out === undefined) await writeToStream(withProgress(), stream ?? process.stdout, signal);
  else await writeToFile(/\.gz$/i.test(out) ? gzipped(withProgress()) : withProgress(), out, signal);
  return { what, format, count, out };
}

function formatOf(out = ''): ExportFormat {
  const extension = extname(out.replace(/\.gz$/i, '')).slice(1).toLowerCase();
  if (OTHER_EXTENSIONS.test(extension)) {
    throw new WebtrawlError('usage', `.${extension} files cannot be written. Choose from ${EXPORT_FORMATS.join(', ')}`);
  }
  return EXPORT_FORMATS.find((format) => format === extension) ?? 'jsonl';
}

function checkChoices(what: ExportName, format: ExportFormat, settings: ExportRequest['settings']): void {
  const isGraph = format === 'gexf' || format === 'graphml';
  const takesIncludeOut = what === 'themes' || what === 'memberships';
  const given = (Object.keys(graphSettings) as (keyof typeof graphSettings)[]).find(
    (key) => settings[key] && !(key === 'includeOut' && takesIncludeOut),
  );
  if (what !== 'communities' && (isGraph || given)) {
    const choice = given ? `--${flagName(given)}` : format;
    throw new WebtrawlError(
      'usage',
      `${choice} is only for communities. Export those, or ${what} as jsonl, csv or parquet`,
    );
  }
  if (settings.between && !isGraph)
    throw new WebtrawlError('usage', '--between makes a graph. Add --format gexf or graphml');
}

function requirePageLinks(run: StoredRun, what: ExportName): void {
  if (what !== 'links') throw new WebtrawlError('usage', '--page-links is only for links. Export those');
  if (run.settings<{ grain: string }>('load').grain === 'page')
    throw new WebtrawlError(
      'usage',
      `--page-links needs a run loaded with --grain host or domain, and ${run.name} has pages`,
    );
}

async function chunksOf(request: ExportRequest, onRows: (count: number) => void): Promise<Chunks> {
  const { run, what, dataset, format, settings } = request;
  if (format === 'gexf' || format === 'graphml') {
    const graph = (await import('./graphs.js')).graphOfCommunities(run, settings);
    onRows(new Set(graph.mapNodes((node, { community }) => community ?? node)).size);
    if (format === 'gexf') return chunked((await import('../../formats/write/gexf.js')).gexfText(graph));
    return chunked((await import('../../formats/write/graphml.js')).graphmlText(graph));
  }
  const flatten = format === 'jsonl' || format === 'json' ? undefined : dataset.flatten;
  function* rows() {
    for (const row of dataset.rows(run, settings)) {
      onRows(1);
      if (flatten) yield* flatten(row);
      else yield row;
    }
  }
  if (format === 'parquet')
    return (await import('../../formats/write/parquet.js')).parquetChunks(rows(), dataset.columns);
  const lines = LINE_FORMATS[format](dataset.columns);
  return what === 'links' && !settings.pageLinks ? linkChunks(run, lines, onRows) : chunked(linesOf(rows(), lines));
}

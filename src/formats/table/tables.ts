// Plans and reads the tables of a load. Any text could be one, so the planner asks here last. Tables are planned
// together because vertex tables name the ids of link tables.
import { dirname } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { Choice } from '../../url/choice.js';
import { count, type Part, type Plan, type Source, UNDATED_FILES } from '../reader.js';
import type { ReadSettings } from '../settings.js';
import type { Sink } from '../sink.js';
import { encodingOf } from '../text/encoding.js';
import { isWorthInflatingAhead } from '../text/gunzip-ahead.js';
import { textParts } from '../text/parts.js';
import { readAdjacency } from './adjacency.js';
import { kindOf } from './columns.js';
import { readLinkRows } from './link-rows.js';
import type { RowGroup } from './parquet.js';
import { partitionColumnsOf, partitionDate } from './partitions.js';
import { areReversed } from './reversed-hosts.js';
import { rowStartFinder } from './row-scanner.js';
import { Refusal } from './survey.js';
import { onlyColumns, openTables, type TableFile } from './table-file.js';
import { type TableMeaning, tableMeaning } from './table-meaning.js';
import { addReading, rolesOf } from './table-reading.js';
import { readVertices, type VertexTable } from './vertices.js';

const PARQUET_PART_ROWS = 1 << 21;
const CONTAINER_NAMES = { parquet: 'Parquet', sheet: 'Excel sheet', json: undefined, text: undefined };

type WithoutSurvey<T> = T extends unknown ? Omit<T, 'survey'> : never;
type TableDetails = WithoutSurvey<TableMeaning>;

interface PlannedTable {
  size: number;
  details: TableDetails;
  /** A vertex table's first ids and names. */
  sample: [id: string, name: string][];
}

export class TablePlanner {
  hasFoundAny = false;
  private readonly plan: Plan;
  private readonly settings: ReadSettings;
  private readonly dates: Choice;
  private readonly tables: PlannedTable[] = [];

  constructor(plan: Plan, settings: ReadSettings) {
    this.plan = plan;
    this.settings = settings;
    this.dates = new Choice({ from: settings.from, until: settings.until, domain: [], include: [], exclude: [] });
  }

  /** True if the file is dealt with, and nothing if it is no table. */
  async add(source: Source, isAmongPages: boolean): Promise<true | Refusal | undefined> {
    const { plan, settings } = this;
    const starts = await openTables(source, encodingOf(source.head, settings.encoding), settings.delimiter);
    if (!Array.isArray(starts)) {
      plan.problems.push(starts);
      return true;
    }
    const meanings = starts.map((start) => tableMeaning(source, start, settings, isAmongPages));
    const tables = meanings.filter((meaning) => meaning && !(meaning instanceof Refusal)) as TableMeaning[];
    if (tables.length === 0) return meanings.find((meaning) => meaning instanceof Refusal);
    if (tables.length < meanings.length)
      count(plan.skipped, 'sheets that hold no links', meanings.length - tables.length);
    for (const table of tables) this.addTable(table, Math.ceil(source.size / tables.length));
    this.hasFoundAny = true;
    return true;
  }

  /** Adds the parts to the plan. */
  finish(): void {
    const vertices = this.tables.filter(({ details }) => details.format === 'vertex table');
    turnReversedHosts(vertices);
    checkOneNumbering(vertices);
    const naming = vertices.map(({ details }) => details as VertexTable).filter(({ layout }) => layout.name >= 0);
    const needsLookup = naming.some(({ layout }) => !layout.hasSmallIds);
    if (needsLookup) for (const { layout } of naming) layout.hasSmallIds = false;
    const loadBytes =
      this.plan.parts.reduce((sum, { bytes }) => sum + bytes, 0) + this.tables.reduce((sum, { size }) => sum + size, 0);
    for (const { details, size } of this.tables) {
      if (details.file.compression === 'gzip' && isWorthInflatingAhead(size, loadBytes))
        details.file = { ...details.file, inflatesAhead: true };
      const isLookedUp = needsLookup && details.format === 'link table';
      if (isLookedUp) details.layout.vertexTables = naming;
      const files = [details.file.path, ...(isLookedUp ? naming.map(({ file }) => file.path) : [])];
      const kind = details.file.container?.kind;
      const format = (kind && CONTAINER_NAMES[kind]) ?? details.format;
      count(this.plan.formats, format);
      cut(details, size).forEach(({ file, bytes }, k) => {
        const stated = k === 0 ? statedSize(details) : undefined;
        this.plan.parts.push({ format, files, bytes, details: { ...details, file }, stated });
      });
    }
  }

  private addTable(table: TableMeaning, size: number): void {
    const { plan, settings } = this;
    const roles = rolesOf(table);
    const needsDate =
      (settings.from || settings.until) && table.format !== 'vertex table' && ![...roles.values()].includes('date');
    const dated = needsDate ? partitionDate(partitionColumnsOf(table.file.path), settings.dateColumn) : undefined;
    if (dated && !this.dates.takesDate(dated.date)) {
      count(plan.skipped, 'files outside the chosen dates');
      return;
    }
    if (needsDate && !dated) count(plan.notices, UNDATED_FILES);
    addReading(plan.tables, table, dated?.from);
    const file = roles.size > 0 ? onlyColumns(table.file, [...roles.keys()]) : table.file;
    const sample =
      table.format === 'vertex table' && table.layout.name >= 0
        ? table.survey.rows.map((row): [string, string] => [row[table.layout.id], row[table.layout.name] ?? ''])
        : [];
    this.tables.push({ size, details: { format: table.format, file, layout: table.layout } as TableDetails, sample });
  }
}

/** The parts of one table are judged together, since a small part may show little. */
function turnReversedHosts(tables: PlannedTable[]): void {
  const keyOf = ({ details: { file } }: PlannedTable) =>
    /[\\/]part-[^\\/]*$/.test(file.path) ? dirname(file.path) : file.path;
  for (const key of new Set(tables.map(keyOf))) {
    const parts = tables.filter((table) => keyOf(table) === key);
    const names = parts.flatMap(({ sample }) => sample.map(([, name]) => name));
    const hosts = names.filter((name) => kindOf(name) === 'host' && !name.includes('/'));
    const isReversed = hosts.length > names.length / 2 && areReversed(hosts);
    for (const { details } of parts) (details as VertexTable).layout.isReversed = isReversed;
  }
}

/** Common Crawl's host and domain graphs both count from 0, and together they would be nonsense. */
function checkOneNumbering(tables: PlannedTable[]): void {
  const seen = new Map<string, { name: string; path: string }>();
  for (const { details, sample } of tables) {
    const { path } = details.file;
    for (const [id, name] of sample.filter(([, name]) => name !== '')) {
      const other = seen.get(id);
      if (other && other.name !== name) {
        const cause = `the id ${id} is ${name} here, and ${other.name} in ${other.path}`;
        throw new WebtrawlError('input', `${path}: ${cause}. Load one graph at a time`);
      }
      seen.set(id, { name, path });
    }
  }
}

function statedSize({ file, format, layout }: TableDetails): Part['stated'] {
  const rows = file.container?.kind === 'parquet' ? file.container.groups.at(-1)?.rowEnd : undefined;
  const size = format === 'link table' ? (layout.stated ?? (rows && { links: rows })) : undefined;
  return size ? { file: file.path, ...size } : undefined;
}

/** The pieces that tasks read: ranges of a plain text file, or row groups of a Parquet file. */
function cut({ file, format, layout }: TableDetails, size: number): { file: TableFile; bytes: number }[] {
  const { container } = file;
  if (container?.kind === 'parquet') {
    const batches: RowGroup[][] = [[]];
    for (const group of container.groups) {
      const batch = batches[batches.length - 1];
      if (batch.length > 0 && group.rowEnd - batch[0].rowStart > PARQUET_PART_ROWS) batches.push([group]);
      else batch.push(group);
    }
    const bytes = Math.ceil(size / batches.length);
    return batches.map((groups) => ({ file: { ...file, container: { ...container, groups } }, bytes }));
  }
  const isInOrder = format === 'adjacency matrix' || (format === 'link table' && layout.matrix?.isDense);
  if (container || isInOrder || file.compression !== 'none') return [{ file, bytes: size }];
  return textParts(format, { ...file, size }, file.encoding, undefined, rowStartFinder(layout.delimiter)).map(
    ({ details, bytes }) => ({ file: details.file, bytes }),
  );
}

export function readTable(part: Part, sink: Sink): Promise<void> {
  const table = part.details as TableDetails;
  if (table.format === 'link table') return readLinkRows(table.file, table.layout, sink);
  return table.format === 'vertex table' ? readVertices(table, sink) : readAdjacency(table.file, table.layout, sink);
}

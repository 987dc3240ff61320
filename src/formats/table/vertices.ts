// Tables that describe the pages of another table: Common Crawl's `id, reversed host`, a plain `id, url`, or Gephi's
// `Id, Label`.
import { Uint32List } from '../../core/arrays.js';
import { MAX_NAME_BYTES, NameList, NameTable } from '../../core/names.js';
import type { Name, Sink } from '../sink.js';
import type { Reporter } from '../text/blocks.js';
import { columnFor, columnsFor, distinctShare, isAddress, kindsOfColumns } from './columns.js';
import { reverseLabels } from './reversed-hosts.js';
import { RowScanner } from './row-scanner.js';
import type { Survey } from './survey.js';
import { type RowRules, rowRules, TableBody } from './table-body.js';
import { type TableFile, tableInput } from './table-file.js';

/** A column `label` with fewer distinct values than this share holds categories, not titles. Gephi's header is evidence too. */
const TITLE_VARIETY = { usual: 0.7, gephi: 0.25 };

/** `name` and `title` are -1 if the table has none. */
export interface VertexLayout extends RowRules {
  id: number;
  name: number;
  title: number;
  isReversed: boolean;
  /** Whether the ids are numbers of at most nine digits, which the sink resolves. Others need a `VertexNames`. */
  hasSmallIds: boolean;
}

export interface VertexTable {
  file: TableFile;
  layout: VertexLayout;
}

/** Nothing unless a column of distinct ids stands beside one of addresses or of titles. */
export function vertexLayout(survey: Survey): VertexLayout | undefined {
  const { rows } = survey;
  const columns = survey.header ? namedColumns(survey, survey.header) : unnamedColumns(survey);
  if (!columns || distinctShare(rows, columns.id) < 1) return undefined;
  const hasSmallIds = rows.every((row) => /^(?:(?:0|[1-9]\d{0,8})(?:\.0)?)?$/.test(row[columns.id] ?? ''));
  return { ...rowRules(survey, Math.max(columns.id, columns.name)), ...columns, isReversed: false, hasSmallIds };
}

function namedColumns(survey: Survey, header: string[]) {
  const kinds = kindsOfColumns(survey);
  const id = columnFor('id', header);
  if (id < 0 || columnFor('source', header) >= 0 || columnFor('target', header) >= 0) return undefined;
  const isGephi = header[0] === 'Id' && header[1] === 'Label';
  const variety = isGephi ? TITLE_VARIETY.gephi : TITLE_VARIETY.usual;
  const labels = columnsFor('title', header).filter((column) => distinctShare(survey.rows, column) > variety);
  const addresses = [...kinds.keys()].filter((column) => column !== id && isAddress(kinds[column]));
  const unlabelled = addresses.filter((column) => !labels.includes(column));
  const name = unlabelled[0] ?? (isAddress(kinds[id]) ? -1 : (addresses[0] ?? -1));
  const title = labels.find((column) => column !== name && (isGephi || kinds[column] !== 'integer')) ?? -1;
  const holdsCategories = title < 0 && columnFor('category', header, name) >= 0 && !labels.includes(name);
  return unlabelled.length > 1 || holdsCategories || (name < 0 && title < 0) ? undefined : { id, name, title };
}

/** Web Data Commons writes `name, id`, which is told from a table of labels by its serial numbers. */
function unnamedColumns(survey: Survey) {
  const kinds = kindsOfColumns(survey);
  if (kinds.includes('text') || kinds.slice(2).some(isAddress)) return undefined;
  if (kinds[0] === 'integer' && isAddress(kinds[1])) return { id: 0, name: 1, title: -1 };
  const isSerial = survey.rows.every((row, k) => Number(row[1]) === Number(survey.rows[0][1]) + k);
  return isAddress(kinds[0]) && isSerial && survey.rows.length > 2 ? { id: 1, name: 0, title: -1 } : undefined;
}

function eachVertex(
  { file, layout }: VertexTable,
  reporter: Reporter,
  visit: (rows: RowScanner, body: TableBody) => void,
  afterBlock?: () => void,
): Promise<void> {
  const { id, name, isReversed } = layout;
  const input = tableInput(file, reporter);
  const rows = new RowScanner(input.block, layout.delimiter);
  // Gephi lets a node go without a URL.
  const body = new TableBody(
    input,
    rows,
    layout,
    { id, name: name < 0 || layout.title >= 0 ? id : name },
    !file.range?.[0],
  );
  return input.eachBlock(({ bytes }) => {
    while (rows.next()) {
      if (!body.isData()) continue;
      rows.dropZeroFraction(id);
      if (isReversed && rows.has(name)) reverseLabels(bytes, rows.starts[name], rows.ends[name]);
      visit(rows, body);
    }
    afterBlock?.();
  });
}

export function readVertices(table: VertexTable, sink: Sink): Promise<void> {
  const { id, name, title, hasSmallIds } = table.layout;
  const visit = (rows: RowScanner, body: TableBody) => {
    const { starts, ends, block } = rows;
    const column = rows.has(name) ? name : id;
    const isNumbered = hasSmallIds && column !== id;
    const number = isNumbered ? rows.wholeNumber(id) : 0;
    if (number < 0) return void body.broken('the id is not a whole number of at most 9 digits, as the first ones are');
    const page = sink.nameAt(block.bytes, starts[column], ends[column]);
    if (isNumbered) sink.vertex(number, page);
    else sink.node(page);
    if (rows.has(title) && rows.text(title) !== rows.text(column))
      sink.describe(page, block.bytes.subarray(starts[title], ends[title]));
  };
  return eachVertex(table, sink, visit, () => sink.rest());
}

/** The names of vertices whose ids are words, hashes or long numbers. Each task that reads links builds its own. */
export class VertexNames {
  private readonly ids = new NameTable();
  private readonly names = new NameList();
  private readonly nameOfId = new Uint32List();

  /** Damage is reported by the task that reads the table for its own sake. */
  static async read(tables: VertexTable[]): Promise<VertexNames> {
    const all = new VertexNames();
    for (const table of tables) await eachVertex(table, { problem() {} }, (rows) => all.add(rows, table.layout));
    return all;
  }

  /** An id that no table names is a name itself. */
  nameAt(sink: Sink, bytes: Buffer, start: number, end: number): Name {
    const id = end - start > MAX_NAME_BYTES ? -1 : this.ids.find(bytes, start, end);
    if (id < 0) return sink.nameAt(bytes, start, end);
    return sink.nameAt(this.names.scratch, 0, this.names.read(this.nameOfId.array[id]));
  }

  private add(rows: RowScanner, { id, name }: VertexLayout): void {
    const { starts, ends, block } = rows;
    if (!rows.has(name) || Math.max(ends[id] - starts[id], ends[name] - starts[name]) > MAX_NAME_BYTES) return;
    if (this.ids.intern(block.bytes, starts[id], ends[id]) === this.nameOfId.length)
      this.nameOfId.push(this.names.push(block.bytes, starts[name], ends[name]));
  }
}

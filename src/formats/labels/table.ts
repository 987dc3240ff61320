// Labels in a table with a column of pages and a column of categories.
import { WebtrawlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Source } from '../reader.js';
import { columnFor, isAddress, kindsOfColumns } from '../table/columns.js';
import { isLabelHeader } from '../table/link-ends.js';
import { listedPages } from '../table/link-layout.js';
import { partitionColumnsOf } from '../table/partitions.js';
import { RowScanner } from '../table/row-scanner.js';
import { chosenColumn, columnList, type Survey } from '../table/survey.js';
import { rowRules, TableBody } from '../table/table-body.js';
import {
  onlyColumns,
  openTables,
  surveyStart,
  type TableFile,
  type TableStart,
  tableInput,
  withColumns,
} from '../table/table-file.js';
import type { Reporter } from '../text/blocks.js';
import type { VisitLabel } from './label.js';
import type { labelSettings } from './settings.js';

type LabelSettings = Settings<typeof labelSettings>;

interface LabelTable {
  file: TableFile;
  survey: Survey;
  url: number;
  category: number;
}

const FLAGS = '--url-column and --category-column';
const NO_TABLE = 'this is not a table of labels. Give one with the columns url and category, or set --labels-delimiter';

/** Of a workbook's sheets, those with a header for labels are read; if none has one, the first that can be. */
export async function readLabelTables(
  source: Source,
  encoding: string,
  reporter: Reporter,
  settings: LabelSettings,
  visit: VisitLabel,
): Promise<void> {
  const starts = await openTables(source, encoding, settings.labelsDelimiter);
  if (!Array.isArray(starts)) return reporter.problem(starts.file, starts.place, starts.cause);
  const outcomes = starts.map((start) => labelTable(start, settings));
  const tables = outcomes.filter((outcome) => typeof outcome !== 'string');
  if (tables.length === 0) throw new WebtrawlError('input', `${source.path}: ${outcomes[0] ?? NO_TABLE}`);
  const headed = tables.filter(({ survey }) => isLabelHeader(survey.header ?? []));
  for (const table of tables) {
    if (headed.includes(table) || (headed.length === 0 && table === tables[0])) await readTable(table, reporter, visit);
    else tableInput(table.file, reporter).problem(1, 'the sheet is left out, as it has no header url, category');
  }
}

function labelTable(start: TableStart, settings: LabelSettings): LabelTable | string {
  const choices = [settings.urlColumn, settings.categoryColumn];
  const partitions = partitionColumnsOf(start.file.path).filter(
    ([name]) => choices.includes(name) || columnFor('category', [name]) === 0,
  );
  const own = surveyStart(start, {
    delimiter: settings.labelsDelimiter,
    header: settings.labelsHeader,
    columns: choices.filter((choice) => !partitions.some(([name]) => name === choice)),
    isHeader: isLabelHeader,
  });
  const { file, survey } =
    partitions.length > 0 ? withColumns(start, own, partitions) : { file: start.file, survey: own };
  if (!survey) return NO_TABLE;
  const columns = labelColumns(survey, settings);
  return typeof columns === 'string' ? columns : { file, survey, ...columns };
}

function readTable({ file, survey, url, category }: LabelTable, reporter: Reporter, visit: VisitLabel): Promise<void> {
  const input = tableInput(onlyColumns(file, [url, category]), reporter);
  const rows = new RowScanner(input.block, survey.delimiter);
  const body = new TableBody(input, rows, rowRules(survey, Math.max(url, category)), { url, category });
  return input.eachBlock(() => {
    while (rows.next()) {
      if (!body.isData()) continue;
      const cell = rows.text(category);
      for (const each of /^\[["'].*["']\]$/.test(cell) ? listedPages(cell) : [cell])
        visit({ url: rows.text(url), category: each, line: rows.line });
    }
  });
}

/** The two columns, or why they cannot be told. */
function labelColumns(survey: Survey, settings: LabelSettings): { url: number; category: number } | string {
  const choices = [settings.urlColumn, settings.categoryColumn];
  const chosen = choices.map((choice) => (choice === undefined ? undefined : chosenColumn(choice, survey)));
  if (chosen.includes(-1)) return `it has no column ${choices[chosen.indexOf(-1)]}. Choose from ${columnList(survey)}`;

  const { header = [], rows } = survey;
  const kinds = kindsOfColumns(survey);
  const used = [...kinds.keys()].filter((column) => kinds[column] !== 'empty' || header[column]);
  const only = (columns: number[]) => (columns.length === 1 ? columns[0] : undefined);
  const found = (column: number) => (column < 0 ? undefined : column);
  const namedCategory = chosen[1] ?? found(columnFor('category', header, chosen[0] ?? -1));
  const others = used.filter((column) => column !== namedCategory);
  const namedUrl = found(columnFor('page', header, namedCategory ?? -1));
  const url =
    chosen[0] ??
    (namedUrl !== undefined && isAddress(kinds[namedUrl]) ? namedUrl : undefined) ??
    only(others.filter((column) => kinds[column] === 'url')) ??
    namedUrl ??
    only(others) ??
    (used.length === 2 ? moreVaried(rows, used) : undefined);
  const category = namedCategory ?? only(used.filter((column) => column !== url));

  const isLinks = columnFor('source', header) >= 0 || (category !== undefined && kinds[category] === 'url');
  if (isLinks && namedCategory === undefined) {
    return `this looks like a table of links, not of labels. If it holds labels, name their columns with ${FLAGS}`;
  }
  return url === undefined || category === undefined || url === category
    ? `it is not clear which columns hold the pages and their categories. Choose from ${columnList(survey)} with ${FLAGS}`
    : { url, category };
}

/** Pages outnumber their categories. On a tie the pages come first. */
function moreVaried(rows: string[][], [first, second]: number[]): number {
  const variety = (column: number) => new Set(rows.map((row) => row[column])).size;
  return variety(second) > 2 * variety(first) ? second : first;
}

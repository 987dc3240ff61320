// Labels in a table with a column of pages and a column of categories.
import { WebtrawlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Source } from '../reader.js';
import { columnFor, isAddress, kindOfColumn } from '../table/columns.js';
import { isLabelHeader } from '../table/link-columns.js';
import { Rows } from '../table/rows.js';
import { chosenColumn, columnList, type Survey, surveyTable } from '../table/survey.js';
import { rowRules, TableBody } from '../table/table-body.js';
import type { TextInput } from '../text/blocks.js';
import type { VisitLabel } from './label.js';
import type { labelSettings } from './settings.js';

type LabelSettings = Settings<typeof labelSettings>;

const FLAGS = '--url-column and --category-column';

export function readLabelTable(
  source: Source,
  encoding: string,
  input: TextInput,
  settings: LabelSettings,
  visit: VisitLabel,
): Promise<void> {
  const survey = surveyTable(source, encoding, {
    delimiter: settings.labelsDelimiter,
    header: settings.labelsHeader,
    columns: [settings.urlColumn, settings.categoryColumn],
    isHeader: isLabelHeader,
  });
  const columns = survey
    ? labelColumns(survey, settings)
    : 'this is not a table of labels. Give one with the columns url and category, or set --labels-delimiter';
  if (!survey || typeof columns === 'string') throw new WebtrawlError('input', `${source.path}: ${columns}`);
  const { url, category } = columns;
  const rows = new Rows(input.block, survey.delimiter);
  const body = new TableBody(input, rows, rowRules(survey, Math.max(url, category)), columns);
  return input.eachBlock(() => {
    while (rows.next())
      if (body.isData()) visit({ url: rows.text(url), category: rows.text(category), line: rows.line });
  });
}

/** The two columns, or why they cannot be told. */
function labelColumns(survey: Survey, settings: LabelSettings): { url: number; category: number } | string {
  const choices = [settings.urlColumn, settings.categoryColumn];
  const chosen = choices.map((choice) => (choice === undefined ? undefined : chosenColumn(choice, survey)));
  if (chosen.includes(-1)) return `it has no column ${choices[chosen.indexOf(-1)]}. Choose from ${columnList(survey)}`;

  const { header = [], rows, width } = survey;
  const kinds = Array.from({ length: width }, (_, column) => kindOfColumn(rows, column));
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

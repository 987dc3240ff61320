// What each column of a link table is for.
import type { ReadSettings } from '../settings.js';
import { type CellKind, columnFor, isAddress, kindOfColumn, kindsOfColumns } from './columns.js';
import { type DateOrder, dateOf, dateOrderOf } from './dates.js';
import { type AttributeColumn, attributeColumns } from './link-attributes.js';
import { chosenEnds, type Ends, FLAGS, findEnds, unclear } from './link-ends.js';
import { chosenColumn, columnList, Refusal, type Survey } from './survey.js';

/** -1 for a column that the table lacks. The date is read only if the load is limited by date. */
export interface LinkColumns {
  source: number;
  target: number;
  anchor: number;
  date: number;
  dateOrder?: DateOrder;
  attributes: AttributeColumn[];
}

export function linkColumns(survey: Survey, settings: ReadSettings): LinkColumns | Refusal {
  const choices = [settings.sourceColumn, settings.targetColumn, settings.anchorColumn, settings.dateColumn];
  const chosen = choices.map((choice) => (choice === undefined ? undefined : chosenColumn(choice, survey)));
  if (chosen.includes(-1)) {
    return unclear(`it has no column ${choices[chosen.indexOf(-1)]}. Choose from ${columnList(survey)}`);
  }
  const kinds = kindsOfColumns(survey);
  const ends = chosenEnds(chosen[0], chosen[1], () => findEnds(survey, kinds));
  if (ends instanceof Refusal) return ends;
  const [source, target] = ends;
  if (source === target) return unclear(`${FLAGS} are the same column. Choose two of ${columnList(survey)}`);

  const anchor = chosen[2] ?? anchorColumn(survey, kinds, ends);
  const date = settings.from || settings.until ? (chosen[3] ?? dateColumn(survey, ends)) : -1;
  const dates = filledCells(survey, date);
  const dateOrder = settings.dateOrder ?? dateOrderOf(dates);
  const unread = dates.filter((cell) => dateOf(cell, dateOrder) === undefined);
  const ambiguous = dateOrder ? undefined : unread.find((cell) => isDate(cell));
  if (ambiguous) return unclear(`the date ${ambiguous} can be read in two ways. Choose one with --date-order`);
  if (unread.length > dates.length / 2) {
    return unclear(`--from and --until cannot read dates such as ${unread[0].slice(0, 40)}. Write them as 2009-10-27`);
  }
  const isWeb = ends.some((column) => isAddress(kinds[column]));
  return { source, target, anchor, date, dateOrder, attributes: attributeColumns(survey, [...ends, anchor], isWeb) };
}

const filledCells = ({ rows }: Survey, column: number): string[] => rows.map((row) => row[column]).filter(Boolean);

const isDate = (cell: string): boolean => (dateOf(cell, 'day-first') ?? dateOf(cell, 'month-first')) !== undefined;

/** Archives Unleashed writes crawl_date, src, dest, anchor, and by default no header. */
function anchorColumn({ header, rows, width }: Survey, kinds: CellKind[], [source, target]: Ends): number {
  if (header) {
    // Semrush has a column `Text` of true and false.
    const column = columnFor('anchor', header, source, target);
    return rows.length > 0 && rows.every((row) => /^(?:true|false)$/i.test(row[column] ?? '')) ? -1 : column;
  }
  const isLastText = width <= target + 2 && ['text', 'empty'].includes(kindOfColumn(rows, target + 1));
  return isAddress(kinds[target]) && source < target && isLastText ? target + 1 : -1;
}

/** The column named as a date, or else the first that holds dates. A bare 2009 could as well be a weight. */
function dateColumn(survey: Survey, ends: Ends): number {
  const named = columnFor('date', survey.header ?? [], ...ends);
  if (named >= 0 && (filledCells(survey, named).some(isDate) || /date/i.test(survey.header?.[named] ?? '')))
    return named;
  return Array.from({ length: survey.width }, (_, column) => filledCells(survey, column)).findIndex(
    (cells, column) =>
      !ends.includes(column) &&
      cells.filter((cell) => cell.length > 4 && isDate(cell) && !(survey.header && /^\d{9,13}$/.test(cell))).length >
        cells.length / 2,
  );
}

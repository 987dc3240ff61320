// Which columns of a table hold the links. Where that is not clear the table is refused, never guessed at.
import type { ReadSettings } from '../settings.js';
import { columnFor, dateOf, isAddress, type Kind, kindOfColumn } from './columns.js';
import { chosenColumn, columnList, Refusal, type Survey } from './survey.js';

/** -1 for a column that the table lacks. */
export interface LinkColumns {
  source: number;
  target: number;
  anchor: number;
  date: number;
  rel: number;
}

type Ends = [source: number, target: number];

const FLAGS = '--source-column and --target-column';
const LABELS = new Refusal(
  'tables of labels',
  `this looks like a table of labels, not of links. Give it with --labels, or name its columns with ${FLAGS}`,
);

export const unclear = (cause: string): Refusal => new Refusal('tables with no clear link columns', cause);

/** The two ends, if the header names both: `source, target`, or `url, link`, or `referrer, url`. */
export function namedEnds(header: string[]): Ends | undefined {
  const source = columnFor('source', header);
  const target = columnFor('target', header);
  if (source >= 0 && target >= 0) return [source, target];
  const end = target >= 0 ? target : columnFor('link', header, source);
  const start = source >= 0 ? source : columnFor('page', header, end);
  const ends: Ends = [start, end >= 0 || source < 0 ? end : columnFor('page', header, source)];
  return ends.includes(-1) ? undefined : ends;
}

export function linkColumns(survey: Survey, settings: ReadSettings): LinkColumns | Refusal {
  const choices = [settings.sourceColumn, settings.targetColumn, settings.anchorColumn];
  const chosen = choices.map((choice) => (choice === undefined ? undefined : chosenColumn(choice, survey)));
  if (chosen.includes(-1)) {
    return unclear(`it has no column ${choices[chosen.indexOf(-1)]}. Choose from ${columnList(survey)}`);
  }
  const kinds = Array.from({ length: survey.width }, (_, column) => kindOfColumn(survey.rows, column));
  const ends = chosenEnds(chosen[0], chosen[1], () => findEnds(survey, kinds));
  if (ends instanceof Refusal) return ends;
  const [source, target] = ends;
  if (source === target) return unclear(`${FLAGS} are the same column. Choose two of ${columnList(survey)}`);

  const others = survey.header ? namedOthers(survey.header, ends) : unnamedOthers(survey, kinds, ends);
  const date = settings.from || settings.until ? others.date : -1;
  const dates = survey.rows.map((row) => row[date]).filter(Boolean);
  if (dates.length > 0 && !areDates(dates)) {
    return unclear(`--from and --until cannot read dates such as ${dates[0].slice(0, 40)}. Write them as 2009-10-27`);
  }
  return { source, target, ...others, anchor: chosen[2] ?? others.anchor, date };
}

const areDates = (cells: string[]): boolean =>
  cells.filter((cell) => dateOf(cell ?? '') !== undefined).length > cells.length / 2;

function namedOthers(header: string[], ends: Ends) {
  const [anchor, date, rel] = (['anchor', 'date', 'rel'] as const).map((role) => columnFor(role, header, ...ends));
  return { anchor, date, rel };
}

/** Archives Unleashed writes crawl_date, src, dest, anchor, and by default no header. */
function unnamedOthers({ rows, width }: Survey, kinds: Kind[], [source, target]: Ends) {
  const isDated = source === 1 && areDates(rows.map((row) => row[0]));
  const isLastText = width <= target + 2 && ['text', 'empty'].includes(kindOfColumn(rows, target + 1));
  return {
    anchor: isAddress(kinds[target]) && source < target && isLastText ? target + 1 : -1,
    date: isDated ? 0 : -1,
    rel: -1,
  };
}

function chosenEnds(source: number | undefined, target: number | undefined, find: () => Ends | Refusal) {
  if (source !== undefined && target !== undefined) return [source, target] as Ends;
  const found = find();
  if (found instanceof Refusal) return found;
  const [from, to] = source === found[1] || target === found[0] ? [found[1], found[0]] : found;
  return [source ?? from, target ?? to] as Ends;
}

function findEnds(survey: Survey, kinds: Kind[]): Ends | Refusal {
  const { header = [], rows } = survey;
  const named = namedEnds(header);
  const hasBothRoles = columnFor('source', header) >= 0 && columnFor('target', header) >= 0;
  if (named && (hasBothRoles || isAddress(kinds[named[0]]) === isAddress(kinds[named[1]]))) return named;
  const where = (test: (kind: Kind) => boolean) => [...kinds.keys()].filter((column) => test(kinds[column]));
  const urls = where((kind) => kind === 'url');
  // A column of URLs beside one of hosts is more often pages and their sites than links.
  const addresses = urls.length > 1 || (urls.length === 1 && survey.header) ? urls : where(isAddress);
  if (addresses.length !== 2 && isLabelHeader(header)) return LABELS;

  const used = where((kind) => kind !== 'empty');
  const ends = addresses.length === 2 ? addresses : used.slice(0, 2);
  const [first, second] = ends.map((column) => kinds[column]);
  const isLabelled =
    urls.length === 1 ? [first, second].includes('text') : second === 'text' && areFewKinds(rows, ends);
  if (used.length === 2 && isLabelled && !recurs(rows, ends)) return LABELS;
  // Weights and times follow the ends, as in SNAP and KONECT; but a first column may just number the rows.
  const restIsNumbers = used.slice(2).every((column) => ['integer', 'number'].includes(kinds[column]));
  const isPlain = used.length === 2 || (restIsNumbers && !survey.header && !numbersTheRows(rows, used[0]));
  const areAlike = first === second || recurs(rows, ends) || (urls.length === 0 && rows.length < 3);
  if (addresses.length !== 2 && (!isPlain || !areAlike || first === 'number')) {
    return unclear(`it is not clear which columns hold the links. Choose from ${columnList(survey)} with ${FLAGS}`);
  }
  const isReversed = columnFor('target', header) === ends[0] || columnFor('source', header) === ends[1];
  return isReversed ? [ends[1], ends[0]] : [ends[0], ends[1]];
}

export function isLabelHeader(header: string[]): boolean {
  const page = columnFor('page', header);
  return page >= 0 && columnFor('category', header, page) >= 0;
}

/** Whether some name stands in both columns, as pages do in a table of links. */
function recurs(rows: string[][], [a, b]: number[]): boolean {
  const names = new Set(rows.map((row) => row[a]));
  return rows.some((row) => row[b] && names.has(row[b]));
}

/** Whether many pages, each in about one row, share a few values. */
function areFewKinds(rows: string[][], columns: number[]): boolean {
  const [pages, values] = columns.map((column) => new Set(rows.map((row) => row[column])).size);
  return rows.length >= 20 && pages >= 0.9 * rows.length && values > 1 && values <= pages / 4;
}

const numbersTheRows = (rows: string[][], column: number): boolean =>
  rows.length > 4 && rows.every((row, k) => Number(row[column]) === Number(rows[0][column]) + k);

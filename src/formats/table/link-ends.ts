// Which two columns of a table hold the ends of its links. Where that is not clear the table is refused.
import { type CellKind, columnFor, columnsFor, isAddress, plainName } from './columns.js';
import { columnList, Refusal, type Survey } from './survey.js';

export type Ends = [source: number, target: number];

export const FLAGS = '--source-column and --target-column';
/** A crawler's list of pages has a second URL in each row, which the page does not link to. */
const OWN_ADDRESS = /canonical|redirect|^final|encoded|image|favicon/;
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
  if (header.length === 2 && header.map(plainName).join() === 's,t') return [0, 1];
  const end = target >= 0 ? target : columnFor('link', header, source);
  const start = source >= 0 ? source : columnFor('page', header, end);
  const ends: Ends = [start, end >= 0 || source < 0 ? end : columnFor('page', header, source)];
  return ends.includes(-1) ? undefined : ends;
}

/** The `target` attribute of a link names a browser window, not a page. */
function holdsWindowNames(rows: string[][], column: number): boolean {
  const cells = rows.map((row) => row[column]).filter(Boolean);
  return cells.filter((cell) => /^_(?:blank|self|top|parent|new)$/i.test(cell)).length > cells.length / 2;
}

/** Of the columns that are named as ends, those that hold addresses win. */
function endsByNameAndValue({ header = [], rows }: Survey, kinds: CellKind[]): Ends | undefined {
  if (rows.length === 0) return namedEnds(header);
  const keeping = (test: (column: number) => boolean) => header.map((name, column) => (test(column) ? name : ''));
  const filled = keeping((column) => kinds[column] !== 'empty' && !holdsWindowNames(rows, column));
  const named = namedEnds(filled);
  const hasBothRoles = columnsFor('source', filled).length > 0 && columnsFor('target', filled).length > 0;
  const addresses = namedEnds(keeping((column) => isAddress(kinds[column])));
  const isMerelyEmpty = (ends?: Ends) => ends?.every((column) => !holdsWindowNames(rows, column));
  const urls = kinds.filter((kind) => kind === 'url').length;
  if (!named) return addresses ?? (urls < 2 && isMerelyEmpty(namedEnds(header)) ? namedEnds(header) : undefined);
  const [from, to] = named.map((column) => isAddress(kinds[column]));
  if (from && to) return named;
  if (from !== to && (addresses || urls > 1)) return addresses;
  return hasBothRoles || from === to ? named : addresses;
}

export function chosenEnds(source: number | undefined, target: number | undefined, find: () => Ends | Refusal) {
  if (source !== undefined && target !== undefined) return [source, target] as Ends;
  const found = find();
  if (found instanceof Refusal) return found;
  const [from, to] = source === found[1] || target === found[0] ? [found[1], found[0]] : found;
  return [source ?? from, target ?? to] as Ends;
}

export function findEnds(survey: Survey, kinds: CellKind[]): Ends | Refusal {
  const { header = [], rows } = survey;
  const named = endsByNameAndValue(survey, kinds);
  if (named) return named;
  const where = (test: (kind: CellKind) => boolean) => [...kinds.keys()].filter((column) => test(kinds[column]));
  const urls = where((kind) => kind === 'url');
  // A column of URLs beside one of hosts is more often pages and their sites than links.
  const addresses = urls.length > 1 || (urls.length === 1 && survey.header) ? urls : where(isAddress);
  if (addresses.length !== 2 && isLabelHeader(header)) return LABELS;

  const used = where((kind) => kind !== 'empty').filter((column) => !holdsWindowNames(rows, column));
  const ends = addresses.length === 2 ? addresses : used.slice(0, 2);
  const [first, second] = ends.map((column) => kinds[column]);
  const isLabelled =
    urls.length === 1 ? [first, second].includes('text') : second === 'text' && areFewKinds(rows, ends);
  if (used.length === 2 && isLabelled && !recurs(rows, ends)) return LABELS;
  // Weights and times follow the ends, as in SNAP and KONECT; but a first column may just number the rows.
  const restIsNumbers = used.slice(2).every((column) => ['integer', 'number'].includes(kinds[column]));
  const isPlain = used.length === 2 || (restIsNumbers && !survey.header && !numbersTheRows(rows, used[0]));
  const areAlike = first === second || recurs(rows, ends) || (urls.length === 0 && rows.length < 3);
  const describesPages = ends.some((column) => OWN_ADDRESS.test(plainName(header[column] ?? '')));
  if (describesPages || (addresses.length !== 2 && (!isPlain || !areAlike || first === 'number'))) {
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

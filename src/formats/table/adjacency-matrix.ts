// Tells an adjacency matrix from its first rows.
import { isAddress, kindOf } from './columns.js';
import type { SampleRow } from './survey.js';

/** So many rows at the top may be titles and headings. */
export const TITLE_ROWS = 4;
/** A few cells that are no numbers are faults in a matrix, and no sign of another kind of table. */
const NUMBER_SHARE = 0.8;

export interface MatrixStart {
  lastHeadLine: number;
  /** The pages of the columns. Without them, the rows have no names either, and both are numbered from 0. */
  columnNames?: string[];
}

/** A cell as a number; NaN if it is none. */
export function weightOf(cell: string): number {
  if (/^(?:true|x|yes)$/i.test(cell)) return 1;
  return /^(?:false|no|-|n\/?a|nan)$/i.test(cell) ? 0 : Number(cell.normalize('NFKC').replace(',', '.'));
}

const isWeight = (cell: string): boolean => !Number.isNaN(weightOf(cell));

/** `isStated`: the user has said that this is a matrix. */
export function matrixStart(rows: SampleRow[], isStated: boolean): MatrixStart | undefined {
  const tops = [...rows.slice(0, TITLE_ROWS).keys()].filter((top) => rows[top].cells.length > 1);
  for (const top of tops) {
    const columnNames = namedColumns(
      rows[top].cells,
      rows.slice(top + 1).map(({ cells }) => cells),
      isStated,
    );
    if (columnNames) return { lastHeadLine: rows[top].line, columnNames };
  }
  const isUnnamed =
    tops.length > 0 &&
    isUnnamedMatrix(
      rows.slice(tops[0]).map(({ cells }) => cells),
      isStated,
    );
  return isUnnamed ? { lastHeadLine: rows[tops[0]].line - 1 } : undefined;
}

/** The rows must mostly have the names of the columns, or both must be addresses. */
function namedColumns(top: string[], below: string[][], isStated: boolean): string[] | undefined {
  const values = below.flatMap((cells) => cells.slice(1));
  if (below.length === 0 || values.filter(isWeight).length < NUMBER_SHARE * values.length) return undefined;
  // R writes no cell above the names of the rows.
  const hasCorner = below.every((cells) => cells.length <= top.length);
  const names = top.slice(hasCorner ? 1 : 0);
  if (isStated) return !top[0] || !top.every(isWeight) ? names : undefined;

  const rowNames = below.map(([name]) => name);
  const known = new Set(names);
  if (known.size < Math.max(2, names.length) || new Set(rowNames).size < rowNames.length) return undefined;
  const hasZeros = values.some((cell) => weightOf(cell) === 0);
  const isInOrder = rowNames.every((name, k) => name === names[k]);
  const couldBeData = hasCorner
    ? top[0] !== '' && (isWeight(top[0]) || (names.every(isWeight) && !isInOrder))
    : names.every(isWeight) && !isInOrder;
  const isSquare = below.length > 1 && rowNames.filter((name) => known.has(name)).length > below.length / 2;
  const isOfAddresses = hasZeros && [...names, ...rowNames].every((name) => isAddress(kindOf(name)));
  return !couldBeData && (isSquare || isOfAddresses) ? names : undefined;
}

/** Square, and all 0 or 1 or with an empty diagonal. Of a wide matrix, the sample holds only the first rows. */
function isUnnamedMatrix(rows: string[][], isStated: boolean): boolean {
  const width = rows[0].length;
  if (rows.length > width || !rows.every((cells) => cells.length === width && cells.every(isWeight))) return false;
  const isBinary = rows.flat().every((cell) => weightOf(cell) === 0 || weightOf(cell) === 1);
  const hasEmptyDiagonal = rows.every((cells, k) => weightOf(cells[k]) === 0);
  const isSquare = rows.length === width;
  return isStated || (isBinary && width > 2 && (isSquare || width > 20)) || (isSquare && width > 3 && hasEmptyDiagonal);
}

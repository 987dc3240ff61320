// What the first lines of an edge list say about its graph: Matrix Market's banner, and the comments of KONECT and SNAP.
import type { Sink } from '../sink.js';
import { RowScanner } from './row-scanner.js';
import { isComment, Refusal, type Survey, surveyOf } from './survey.js';
import { type TableFile, type TableStart, tableInput } from './table-file.js';

export interface GraphHeader {
  /** Each row stands for a link in both directions. */
  isUndirected?: boolean;
  /** The two columns are numbered apart. */
  isBipartite?: boolean;
  stated?: { pages?: number; links?: number };
  /** Matrix Market only. A dense matrix lists its values column by column; one that is symmetric, from the diagonal. */
  matrix?: { rows: number; columns: number; entries?: number; isDense: boolean; lacksDiagonal: boolean };
}

const BANNER = /^\s*%+ ?MatrixMarket\b(.*)/i;
const KONECT = /^\s*% ?(sym|asym|bip)\b/;
const MAX_SIZE = 999_999_999;

/** In a bipartite graph, target 7 is another page than source 7. */
export const rightName = (name: string | number): string => `right-${name}`;

/** Whether the comments are those of KONECT or SNAP, whose rows are single links. */
export const isEdgeList = (text: string): boolean => KONECT.test(text) || /^\s*# ?(?:un)?directed graph/i.test(text);

/** In KONECT a row may go without its weight and its time, so the table is as wide as its widest row. */
export function konectSurvey({ text, samples }: TableStart): Survey | undefined {
  if (!KONECT.test(text)) return undefined;
  const bodies = samples.map(({ delimiter, rows }) => ({ delimiter, rows: rows.filter((row) => !isComment(row)) }));
  const body = bodies.find(({ rows }) => rows.every(({ cells }) => /^\d+$/.test(cells[0] ?? ''))) ?? bodies.at(-1);
  if (!body || body.rows.length === 0) return undefined;
  return { ...surveyOf(body.delimiter, 0, body.rows), width: Math.max(...body.rows.map(({ cells }) => cells.length)) };
}

export function graphComments(text: string): GraphHeader {
  const konect = KONECT.exec(text)?.[1];
  const comments = /^(?:\s*#.*)*/.exec(text)?.[0] ?? '';
  const [, pages, links] = /^# ?Nodes: (\d+) Edges: (\d+)/m.exec(comments) ?? [];
  const stated = pages ? { pages: Number(pages), links: Number(links) } : undefined;
  return {
    stated,
    isUndirected: konect === 'sym' || /^# ?undirected graph/im.test(comments),
    isBipartite: konect === 'bip',
  };
}

/** Nothing unless the file has the banner, or is named .mtx and starts with a line of sizes. */
export function matrixMarket({
  file,
  text,
  samples,
}: TableStart): { graph: GraphHeader; survey: Survey } | Refusal | undefined {
  const banner = BANNER.exec(text)?.[1].toLowerCase();
  const { delimiter, rows } = samples[samples.length - 1];
  const [size, ...entries] = rows.filter((row) => !isComment(row));
  const numbers = (size?.cells ?? []).map((cell) => (/^\d+$/.test(cell) ? Number(cell) : Number.NaN));
  const isDense = /\barray\b/.test(banner ?? '');
  const isSize = numbers.length === (isDense ? 2 : 3) && !numbers.includes(Number.NaN);
  if (banner === undefined && !(isSize && /\.mtx(?:\.\w+)?$/i.test(file.path))) return undefined;
  const refuse = (cause: string) => new Refusal('Matrix Market files that hold no graph', cause);
  if (/\bvector\b/.test(banner ?? '')) return refuse('this Matrix Market file holds a vector, not a graph');
  if (!isSize)
    return refuse(
      `a Matrix Market file needs a line of sizes after its comments: rows, columns${isDense ? '' : ', entries'}`,
    );
  const [height, width, count] = numbers;
  if (Math.max(height, width) > MAX_SIZE)
    return refuse(`a matrix of ${height} by ${width} has more pages than a run holds`);
  return {
    graph: {
      isUndirected: /symmetric|hermitian/.test(banner ?? ''),
      isBipartite: height !== width,
      stated: { pages: height === width ? height : height + width, links: count },
      matrix: { rows: height, columns: width, entries: count, isDense, lacksDiagonal: /skew/.test(banner ?? '') },
    },
    survey: { ...surveyOf(delimiter, size.line, entries), width: Math.max(2, entries[0]?.cells.length ?? 0) },
  };
}

/** Every row and column of a matrix is a page, even with no links. */
export function addMatrixPages({ matrix, isBipartite }: GraphHeader, sink: Sink): void {
  if (!matrix) return;
  for (let page = 1; page <= Math.max(matrix.rows, matrix.columns); page++) {
    if (page <= matrix.rows) sink.node(sink.number(page));
    if (isBipartite && page <= matrix.columns) sink.node(sink.name(rightName(page)));
    sink.rest();
  }
}

/** Whether the cells from `first` on are the number zero, which in a matrix is no link. */
export function areZero(rows: RowScanner, first: number): boolean {
  for (let cell = first; cell < rows.count; cell++) if (Number(rows.text(cell).replace(/d/i, 'e')) !== 0) return false;
  return rows.count > first;
}

export async function readDenseMatrix(
  file: TableFile,
  graph: GraphHeader,
  lastHeadLine: number,
  sink: Sink,
): Promise<void> {
  const { rows: height = 0, columns: width = 0, lacksDiagonal } = graph.matrix ?? {};
  const input = tableInput(file, sink);
  const values = new RowScanner(input.block, ' ');
  const firstRowOf = (column: number) => (graph.isUndirected ? column + Number(lacksDiagonal) : 1);
  let [row, column, surplus] = [firstRowOf(1), 1, 0];
  addMatrixPages(graph, sink);
  await input.eachBlock(() => {
    while (values.next()) {
      if (values.line <= lastHeadLine || values.text(0).startsWith('%')) continue;
      if (column > width || row > height) surplus++;
      else if (!areZero(values, 0)) {
        const [source, target] = [
          sink.number(row),
          graph.isBipartite ? sink.name(rightName(column)) : sink.number(column),
        ];
        sink.link(source, target);
        if (graph.isUndirected && row !== column) sink.link(target, source);
      }
      if (++row > height) row = firstRowOf(++column);
    }
    sink.rest();
  });
  if (surplus > 0 || (column <= width && row <= height))
    input.problem(
      input.block.line - 1,
      `the file has ${surplus > 0 ? 'more' : 'fewer'} values than a matrix of ${height} by ${width}`,
    );
}

// What a table holds, told from its header and its first rows: links, vertices, adjacency lists or a matrix.
import { basename } from 'node:path';
import type { Source } from '../reader.js';
import type { ReadSettings } from '../settings.js';
import { type AdjacencyLayout, adjacencyLayout } from './adjacency.js';
import { columnFor, isAddress, kindsOfColumns } from './columns.js';
import { type GraphHeader, graphComments, konectSurvey, matrixMarket } from './graph-header.js';
import { attributeRole } from './link-attributes.js';
import { linkColumns } from './link-columns.js';
import { FLAGS, isLabelHeader, namedEnds, unclear } from './link-ends.js';
import { type LinkLayout, linkLayout } from './link-layout.js';
import { partitionColumnsOf } from './partitions.js';
import { isComment, Refusal, type Survey } from './survey.js';
import { surveyStart, type TableFile, type TableStart, withColumns } from './table-file.js';
import { type VertexLayout, vertexLayout } from './vertices.js';

export type TableMeaning = { file: TableFile } & (
  | { format: 'link table'; layout: LinkLayout; survey: Survey }
  | { format: 'vertex table'; layout: VertexLayout; survey: Survey }
  | { format: 'adjacency list' | 'adjacency matrix'; layout: AdjacencyLayout }
);

const STATISTICS = new Refusal(
  'tables of statistics',
  `this looks like a table of statistics, not of links. If it holds links, name their columns with ${FLAGS}`,
);
const STATISTIC_HEADING =
  /^#?(?:n_|num_?)?(?:nodes|arcs|edges|count|freq(?:uency)?|(?:in|out)?[-_]?degree|size|\w+_pos|rank|pagerank)$/i;
const STATISTICS_FILE =
  /(?:^|[-_.])(?:distr(?:ib(?:ution)?)?|histogram|(?:in|out)?degrees?|ranks|stats|[sw]cc\w*)(?:[-_.]|$)/i;

/** Nothing if the file is no table. `isAmongPages` says that it was found in a folder of saved Web pages. */
export function tableMeaning(
  source: Source,
  start: TableStart,
  settings: ReadSettings,
  isAmongPages: boolean,
): TableMeaning | Refusal | undefined {
  const { file } = start;
  const { delimiter, header, sourceColumn, targetColumn, tableLayout } = settings;
  const matrix = file.container ? undefined : matrixMarket(start);
  if (matrix) return matrix instanceof Refusal ? matrix : matrixTable(file, matrix.survey, matrix.graph);

  const isChosen = sourceColumn !== undefined && targetColumn !== undefined;
  const konect = konectSurvey(start);
  const survey =
    konect ??
    surveyStart(start, {
      delimiter,
      header,
      columns: [sourceColumn, targetColumn],
      isHeader: (cells) => namedEnds(cells) !== undefined || isLabelHeader(cells),
    });
  const isNamed = namedEnds(survey?.header ?? []) !== undefined;
  if (!isChosen && !isNamed && holdsStatistics(source, start, survey)) return STATISTICS;
  // A known header settles the delimiter.
  const isHeaded = isNamed || isLabelHeader(survey?.header ?? []);
  const samples = start.samples.filter((sample) => !isHeaded || sample.delimiter === survey?.delimiter);
  const adjacency = adjacencyLayout({ ...start, samples }, settings);
  // Rows under the header `source, target` are links, whatever they look like.
  const isMistaken = isNamed && adjacency?.isMatrix && adjacency.lastHeadLine !== survey?.lastHeadLine;
  if (adjacency && (tableLayout || (!isMistaken && !isAmongPages && (adjacency.isEvident || !source.folder))))
    return { format: adjacency.isMatrix ? 'adjacency matrix' : 'adjacency list', file, layout: adjacency };

  const vertices = survey && !isAmongPages ? vertexLayout(survey) : undefined;
  const isOverruled = isChosen && !source.folder && !survey?.header && !/vertices/i.test(source.path);
  if (survey && vertices && !isOverruled) return { format: 'vertex table', file, layout: vertices, survey };
  if (tableLayout === 'matrix') return unclear('this is no matrix of numbers. Check --table-layout');

  const isVouchedFor = isChosen || isNamed || delimiter !== undefined;
  const graph = graphComments(start.text);
  const choices = konect
    ? { ...settings, sourceColumn: sourceColumn ?? '1', targetColumn: targetColumn ?? '2' }
    : settings;
  const own = survey && (isVouchedFor || !isProse(survey)) ? linkTable(file, survey, graph, choices) : undefined;
  const meaning = withPartitionColumns(start, survey, own, settings) ?? own;
  if (!meaning || meaning instanceof Refusal) return meaning;
  const { hasAddresses, hasIds } = meaning.layout;
  const isEvident =
    hasAddresses ||
    namedEnds(meaning.survey.header ?? []) ||
    file.container?.kind === 'parquet' ||
    (hasIds && !isAmongPages && !survey?.header);
  return source.folder && !isVouchedFor && !isEvident
    ? unclear('nothing shows that it holds links. Name the file to load it')
    : meaning;
}

type LinkTable = TableMeaning & { format: 'link table' };

function linkTable(file: TableFile, survey: Survey, graph: GraphHeader, settings: ReadSettings): LinkTable | Refusal {
  const columns = linkColumns(survey, settings);
  if (columns instanceof Refusal) return columns;
  return { format: 'link table', file, layout: linkLayout(survey, columns, graph), survey };
}

function matrixTable(file: TableFile, survey: Survey, graph: GraphHeader): LinkTable {
  const layout = linkLayout(survey, { source: 0, target: 1, anchor: -1, date: -1, attributes: [] }, graph);
  return { format: 'link table', file, layout: { ...layout, hasIds: true, startsWithWords: false }, survey };
}

/** A folder called `source=crawl` must not displace the table's own ends, so those are looked for only if it has none. */
function withPartitionColumns(
  start: TableStart,
  survey: Survey | undefined,
  own: LinkTable | Refusal | undefined,
  settings: ReadSettings,
): LinkTable | undefined {
  const hasEnds = own !== undefined && !(own instanceof Refusal);
  const columns = partitionColumnsOf(start.file.path).filter(([name]) =>
    hasEnds
      ? attributeRole(name)
      : attributeRole(name) || columnFor('source', [name]) === 0 || columnFor('target', [name]) === 0,
  );
  if (columns.length === 0) return undefined;
  const wider = withColumns(start, survey, columns);
  const meaning = linkTable(wider.file, wider.survey, {}, settings);
  return meaning instanceof Refusal ? undefined : meaning;
}

/** Histograms and rankings lie beside the graphs of Common Crawl and WebGraph, and are columns of numbers too. */
function holdsStatistics({ path, folder }: Source, { samples }: TableStart, survey: Survey | undefined): boolean {
  if (
    !survey ||
    !kindsOfColumns(survey)
      .slice(0, 2)
      .every((kind) => kind === 'integer' || kind === 'number')
  )
    return false;
  const comment = samples.find(({ delimiter }) => delimiter === survey.delimiter)?.rows.findLast(isComment)?.cells;
  const header = survey.header ?? comment?.map((cell) => cell.replace(/^[#%\s]+/, '')).filter(Boolean) ?? [];
  const isHeaded = header.length === survey.width && !header.some((cell) => /^\d/.test(cell));
  if (isHeaded && header.slice(0, 2).some((cell) => STATISTIC_HEADING.test(cell))) return true;
  // A histogram lists each value once, and so a graph that is called `degrees.txt` is still read.
  const isListing = new Set(survey.rows.map((row) => row[0])).size === survey.rows.length;
  return (folder !== undefined || /distrib/.test(path)) && isListing && STATISTICS_FILE.test(basename(path));
}

/** Sentences and program text split at spaces and commas too. Without tabs, a table of words must be very regular. */
function isProse({ delimiter, rows, width, header }: Survey): boolean {
  if (delimiter === '\t' || isLabelHeader(header ?? [])) return false;
  const kinds = kindsOfColumns({ rows, width });
  if (kinds.filter((kind) => isAddress(kind) || kind === 'integer').length > 1) return false;
  if (kinds.includes('url') && delimiter !== ' ') return false;
  const isRegular = (row: string[]) =>
    row.length === width && !/[{}<>=]|[:.]$/.test(row[0]) && !/[.!?;]$/.test(row[width - 1]);
  return rows.length < (header ? 1 : 2) || rows.filter(isRegular).length < 0.9 * rows.length;
}

// What a column is for, told from its name or from its cells.

const words = (list: string): string[] => list.split(' ');
/** `source` also covers `Source URL`, `source_id`, `SourceNodeId` and so on, the fullest names first. */
const withNouns = (list: string): string[] =>
  [
    ...words('url uri address pageurl page'),
    '',
    ...words('host domain site node nodeid vertex id name title article pageid'),
  ].flatMap((noun) => words(list).flatMap((word) => [word + noun, noun + word]));

/** The names of each role, as `plainName` writes them. Of two columns with the same role, the earlier name wins. */
const ROLE_NAMES = {
  source: withNouns(
    'source src from origin referrer referer referring linking linkfrom linksource citing parent fan hub quelle von origen origem origine fuente bron',
  ),
  target: withNouns(
    'target dest destination dst tgt to linked linkto linksto linktarget cited child center authority ziel nach destino cible doel',
  ),
  anchor: words('anchor anchortext linktext linkanchor ankertext ancre text'),
  date: words(
    'crawldate capturedate crawltime date timestamp datetime datum firstseen datefirstseen firstindexeddate datefirstfound fetchtime time dt day year',
  ),
  page: words(
    'url uri pageurl urls address webaddress page webpage link href website site host domain adresse seite pagina article document doc paper node name id nodeid pageid',
  ),
  link: words('link linkurl href outlink links outlinks targets neighbors neighbours successors'),
  category: words(
    'category categories categorypath categoryname class classname classlabel label labels topic topics subject cat kategorie categorie categoria klasse classe thema tag genre group type kind path',
  ),
  id: words('id nodeid vertexid pageid vertex'),
  title: words('title pagetitle label name'),
} as const;

export type ColumnRole = keyof typeof ROLE_NAMES;

/** Lower case, without accents, punctuation or a unit in brackets. */
export const plainName = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=\S)\s*[([].*[)\]]$/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** The columns whose names have a role, the likeliest first. */
export function columnsFor(role: ColumnRole, header: string[]): number[] {
  const ranks = header.map((name) => ROLE_NAMES[role].indexOf(plainName(name)));
  return [...ranks.keys()].filter((column) => ranks[column] >= 0).sort((a, b) => ranks[a] - ranks[b]);
}

/** The column with a role, other than those taken; or -1. */
export const columnFor = (role: ColumnRole, header: string[], ...taken: number[]): number =>
  columnsFor(role, header).find((column) => !taken.includes(column)) ?? -1;

const NUMBERED_NAME = /^(?:(?:col|column|field|var|v)[01]|(?:node|vertex|url|id)[a1])$/;

/** Too common as the names of pages to show that a row is a header. */
const ORDINARY_WORDS = words('time day year');

export function isColumnName(cell: string): boolean {
  const name = plainName(cell);
  if (ORDINARY_WORDS.includes(name)) return false;
  return NUMBERED_NAME.test(name) || Object.values(ROLE_NAMES).some((names) => names.includes(name));
}

/** What spreadsheets and data frames make of a whole number: 1.2E+07, 1,234, and digits of full width. */
export const REFORMATTED_NUMBER = /^(?:\d(?:[.,]\d+e\+?|e\+)\d+|\d{1,3}(?:[,.\s]\d{3})+|[０-９]+)$/i;
export const MISSING_VALUE = /^(?:-+|n\/?a|nan|null|none|-?inf(?:inity)?|#.*[!?A])$/i;
export const SPREADSHEET_ERROR = /^#(?:N\/A|NAME\?|(?:REF|VALUE|DIV\/0|NUM|NULL|SPILL)!)$/;

export type CellKind = 'url' | 'host' | 'integer' | 'number' | 'text' | 'empty';

const KINDS: [CellKind, RegExp][] = [
  ['empty', /^$/],
  ['url', /^[a-z][a-z\d+.-]*:\/\//i],
  ['integer', /^\d+(?:\.0+)?$/],
  ['number', /^[-+]?\d*[.,]?\d+(?:e[-+]?\d+)?$|^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[T ][\d:.+Z-]+)?$/i],
  ['host', /^(?:\/\/)?[\p{L}\p{M}\d_-]+(?:\.[\p{L}\p{M}\d_-]+)+(?::\d+)?(?:[/?#]\S*)?$/u],
];

export const kindOf = (cell = ''): CellKind => KINDS.find(([, pattern]) => pattern.test(cell))?.[0] ?? 'text';

export const isAddress = (kind: CellKind): boolean => kind === 'url' || kind === 'host';

/** The commonest value; of equally common ones, the one that came last. */
export function commonest<T>(values: T[]): T | undefined {
  const counts = new Map<T, number>();
  let best: T | undefined;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best as T) ?? 0)) best = value;
  }
  return best;
}

/** A list such as `['a', 'b']` has the kind of its first item. */
const firstItem = (cell = ''): string => /^\[["']?([^"',\]]*).*\]$/.exec(cell)?.[1] ?? cell;

export const kindOfColumn = (rows: string[][], column: number): CellKind =>
  commonest(rows.map((row) => kindOf(firstItem(row[column]))).filter((kind) => kind !== 'empty')) ?? 'empty';

export const kindsOfColumns = ({ rows, width }: { rows: string[][]; width: number }): CellKind[] =>
  Array.from({ length: width }, (_, column) => kindOfColumn(rows, column));

/** The share of a column's filled cells that are distinct; 1 if it has none. */
export function distinctShare(rows: string[][], column: number): number {
  const cells = rows.map((row) => row[column]).filter(Boolean);
  return cells.length === 0 ? 1 : new Set(cells).size / cells.length;
}

// What a column is for, told from its name or from its cells.

const words = (list: string): string[] => list.split(' ');
/** `source` also covers `Source URL`, `source_id`, `SourceNodeId` and so on, the fullest names first. */
const withNouns = (list: string): string[] =>
  [...words('url uri address page'), '', ...words('host domain site node nodeid id name title article pageid')].flatMap(
    (noun) => words(list).flatMap((word) => [word + noun, noun + word]),
  );

/** The names of each role, as `plainName` writes them. Of two columns with the same role, the earlier name wins. */
const ROLE_NAMES = {
  source: withNouns(
    'source src from origin referrer referer referring linking linkfrom linksource citing parent fan hub quelle von origen origem origine fuente bron',
  ),
  target: withNouns(
    'target dest destination dst tgt to linked linkto linksto linktarget cited child center authority ziel nach destino cible doel',
  ),
  anchor: words('anchor anchortext linktext linkanchor ankertext ancre text'),
  date: words('crawldate capturedate crawltime date timestamp datetime datum'),
  rel: words('rel linkrel'),
  page: words(
    'url uri pageurl urls address webaddress page webpage link href website site host domain adresse seite pagina article document doc paper node name id nodeid pageid',
  ),
  link: words('link linkurl href outlink links'),
  category: words(
    'category categories categorypath categoryname class classname classlabel label labels topic topics subject cat kategorie categorie categoria klasse classe thema tag genre group type kind path',
  ),
  id: words('id nodeid vertexid pageid'),
  title: words('title label'),
} as const;

export type Role = keyof typeof ROLE_NAMES;

/** Lower case, without accents, punctuation or a unit in brackets. */
export const plainName = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=\S)\s*[([].*[)\]]$/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** The column with a role, other than those taken; or -1. */
export function columnFor(role: Role, header: string[], ...taken: number[]): number {
  const names = header.map((name, column) => (taken.includes(column) ? '' : plainName(name)));
  for (const name of ROLE_NAMES[role]) if (names.includes(name)) return names.indexOf(name);
  return -1;
}

const NUMBERED_NAME = /^(?:(?:col|column|field|var|v)[01]|(?:node|vertex|url|id)[a1])$/;

export const isColumnName = (cell: string): boolean =>
  NUMBERED_NAME.test(plainName(cell)) || Object.values(ROLE_NAMES).some((names) => names.includes(plainName(cell)));

export type Kind = 'url' | 'host' | 'integer' | 'number' | 'text' | 'empty';

const KINDS: [Kind, RegExp][] = [
  ['empty', /^$/],
  ['url', /^[a-z][a-z\d+.-]*:\/\//i],
  ['integer', /^\d+(?:\.0+)?$/],
  ['number', /^[-+]?\d*[.,]?\d+(?:e[-+]?\d+)?$|^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[T ][\d:.+Z-]+)?$/i],
  ['host', /^[\p{L}\d_-]+(?:\.[\p{L}\d_-]+)+(?::\d+)?(?:\/\S*)?$/u],
];

export const kindOf = (cell = ''): Kind => KINDS.find(([, pattern]) => pattern.test(cell))?.[0] ?? 'text';

export const isAddress = (kind: Kind): boolean => kind === 'url' || kind === 'host';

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

export const kindOfColumn = (rows: string[][], column: number): Kind =>
  commonest(rows.map((row) => kindOf(row[column])).filter((kind) => kind !== 'empty')) ?? 'empty';

/** Milliseconds since 1970 of `20091027`, `20091027143300`, `2009-10-27` or `2009-10-27T14:33:00Z`. */
export function dateOf(cell: string): number | undefined {
  const parts = /^((?:19|20)\d\d)[-/]?(0\d|1[0-2])[-/]?([0-3]\d)(?:[T ]?(\d\d):?(\d\d):?(\d\d)?)?(?!\d)/.exec(cell);
  if (!parts) return undefined;
  const [year, month, day, hour, minute, second] = parts.slice(1).map((part) => Number(part ?? 0));
  return Date.UTC(year, month - 1, day, hour, minute, second);
}

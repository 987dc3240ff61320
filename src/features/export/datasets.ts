// What can be exported: each kind's rows as JSON has them, and how they are laid out flat in a table.
import { WebtrawlError } from '../../core/errors.js';
import { type Options, resolveSettings, type Settings } from '../../core/settings.js';
import type { Columns } from '../../formats/write/table.js';
import type { StoredRun } from '../../store/run.js';
import { categoryRows } from '../classify/index.js';
import type { MemberRow } from '../community/index.js';
import { type CommunityRow, communityById, communityRows, membershipRows, themeRows } from '../community/index.js';
import { type LoadSummary, readProblems } from '../load/index.js';
import { rejectedRows } from '../prune/index.js';
import { requireThemes } from '../themes/index.js';
import { coreRows } from '../trawl/index.js';
import { EXPORTS, type ExportName, selectionSettings } from './settings.js';
import { type FoldedLinkRow, foldedLinkRows, linkRows, pageRows } from './snapshot-rows.js';

export type ExportSelection = Settings<typeof selectionSettings>;

export interface Dataset<Row extends object = object> {
  /** The stage whose result it is. */
  readonly stage: string;
  /** Fails if the stage's result lacks it. */
  readonly check?: (run: StoredRun) => void;
  readonly rows: (run: StoredRun, selection: ExportSelection) => Generator<Row>;
  /** The number of rows, where it is known beforehand, for progress. */
  readonly count?: (run: StoredRun) => number;
  readonly columns: Columns;
  /** For a row that holds lists: the table rows that stand for it. */
  flatten?(row: Row): object[];
}

const dataset = <Row extends object>(description: Dataset<Row>) => description;

export function* chosenCommunities(
  run: StoredRun,
  { community, top, kind, includeOut }: ExportSelection,
): Generator<CommunityRow> {
  let count = 0;
  const rows = community ? [communityById(run, community, { includeOut })] : communityRows(run, { includeOut, kind });
  for (const row of rows) {
    yield row;
    if (++count === top) return;
  }
}

const withRole = (role: string, urls: string[], shared: object) => urls.map((url) => ({ ...shared, role, url }));

function memberTable(community: CommunityRow): object[] {
  const { id, name, terms, score: communityScore, kind, evidence, theme, themePath, hubs, authorities } = community;
  const themeName = themePath.at(-1)?.name;
  const shared = {
    community: id,
    name,
    terms: terms.join('; '),
    communityScore,
    kind,
    ...evidence,
    theme: theme ?? undefined,
    themeName,
  };
  const side = (role: string, members: MemberRow[]) =>
    members.map((member, k) => ({ ...shared, role, rank: k + 1, ...member }));
  return [...side('authority', authorities), ...side('hub', hubs)];
}

const DATASETS = {
  pages: dataset({
    stage: 'load',
    rows: pageRows,
    count: (run) => run.summary<LoadSummary>('load').pages,
    columns: {
      url: 'text',
      title: 'text',
      site: 'text',
      captured: 'boolean',
      inDegree: 'integer',
      outDegree: 'integer',
    },
  }),
  links: dataset({
    stage: 'load',
    rows: linkRows,
    count: (run) => run.summary<LoadSummary>('load').links,
    columns: { source: 'text', target: 'text', anchor: 'text', rel: 'text' },
  }),
  cores: dataset({
    stage: 'trawl',
    rows: coreRows,
    count: (run) => run.summary<{ cores: number }>('trawl').cores,
    columns: { core: 'integer', role: 'text', url: 'text' },
    flatten: ({ id: core, fans, centers }) => [
      ...withRole('fan', fans, { core }),
      ...withRole('center', centers, { core }),
    ],
  }),
  communities: dataset({
    stage: 'expand',
    rows: chosenCommunities,
    columns: {
      community: 'integer',
      name: 'text',
      terms: 'text',
      communityScore: 'number',
      role: 'text',
      rank: 'integer',
      url: 'text',
      title: 'text',
      score: 'number',
      links: 'integer',
      kind: 'text',
      repeatingHubs: 'integer',
      listSimilarity: 'number',
      theme: 'integer',
      themeName: 'text',
      displayTitle: 'text',
    },
    flatten: memberTable,
  }),
  themes: dataset({
    stage: 'expand',
    check: requireThemes,
    rows: themeRows,
    count: (run) => requireThemes(run).count,
    columns: {
      id: 'integer',
      level: 'integer',
      parent: 'integer',
      name: 'text',
      terms: 'text',
      pages: 'integer',
      communities: 'text',
    },
    flatten: (row) => [
      { ...row, parent: row.parent ?? undefined, terms: row.terms.join('; '), communities: row.communities.join('; ') },
    ],
  }),
  memberships: dataset({
    stage: 'expand',
    rows: membershipRows,
    columns: { url: 'text', level: 'integer', group: 'integer', role: 'text', score: 'number' },
  }),
  categories: dataset({
    stage: 'classify',
    rows: categoryRows,
    count: (run) => run.summary<{ classified: number }>('classify').classified,
    columns: { url: 'text', category: 'text', confidence: 'number', also: 'text' },
    flatten: (row) => [{ ...row, also: row.also?.join('; ') }],
  }),
  rejected: dataset({
    stage: 'prune',
    rows: rejectedRows,
    columns: { group: 'integer', kind: 'text', role: 'text', url: 'text' },
    flatten: ({ id: group, kind, pages, targets }) => [
      ...withRole('page', pages, { group, kind }),
      ...withRole('target', targets, { group, kind }),
    ],
  }),
  problems: dataset({ stage: 'load', rows: readProblems, columns: { file: 'text', place: 'text', cause: 'text' } }),
};

/** `links` under --page-links. */
export const foldedLinks: Dataset = dataset({
  ...DATASETS.links,
  rows: foldedLinkRows,
  columns: { ...DATASETS.links.columns, pageLinks: 'integer', examples: 'text' },
  flatten: (row: FoldedLinkRow) => [
    { ...row, examples: row.examples.map(({ source, target }) => `${source} ${target}`).join('; ') },
  ],
});

/** Fails now, before anything is written, if the run does not have it yet. */
export function datasetOf(run: StoredRun, what: ExportName): Dataset {
  if (!Object.hasOwn(DATASETS, what)) {
    throw new WebtrawlError('usage', `there is no export called ${what}. Choose one of ${EXPORTS.join(', ')}`);
  }
  const found: Dataset = DATASETS[what];
  run.stage(found.stage);
  found.check?.(run);
  return found;
}

export type ExportRow<What extends ExportName> = (typeof DATASETS)[What] extends Dataset<infer Row> ? Row : never;

/** The rows of an export, as its JSON Lines form has them. */
export const exportRows = <What extends ExportName>(
  run: StoredRun,
  what: What,
  options: Options<typeof selectionSettings> = {},
) => datasetOf(run, what).rows(run, resolveSettings(selectionSettings, options)) as Generator<ExportRow<What>>;

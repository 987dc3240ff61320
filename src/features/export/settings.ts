import { choice, flag, integer, path } from '../../core/settings.js';

export const EXPORTS = [
  'pages',
  'links',
  'cores',
  'communities',
  'themes',
  'memberships',
  'categories',
  'rejected',
  'problems',
] as const;
export type ExportName = (typeof EXPORTS)[number];

export const EXPORT_FORMATS = ['jsonl', 'json', 'csv', 'tsv', 'parquet', 'gexf', 'graphml'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** Which communities are exported. */
export const selectionSettings = {
  community: integer('only the community with this id', undefined, { min: 1 }),
  top: integer('only this many of the best communities', undefined, { min: 1 }),
  kind: choice('only the communities of this kind', ['topic', 'copied'], undefined),
  includeOut: flag('include the communities and members that a curator marked out'),
};

export const graphSettings = {
  ...selectionSettings,
  between: flag('in GEXF or GraphML, the graph between communities: a node for each, not for each page'),
};

export const exportSettings = {
  format: choice('the format (default: by the extension of --out, else jsonl)', EXPORT_FORMATS, undefined),
  out: path('the file to write, compressed if it ends in .gz (default: standard output)'),
  ...graphSettings,
  pageLinks: flag('for links at host or domain grain: how many page links each stands for, and a few of them'),
};

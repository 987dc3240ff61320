import { choice, flag, integer, number, path, type Settings, text } from '../../core/settings.js';
import { replaySetting } from '../../url/replay.js';

export const fillSettings = {
  top: integer('authorities, and hubs, in each topic', 10, { min: 1, max: 1000 }),
  pages: integer('further pages in each topic', 30, { max: 10_000 }),
  perSite: integer('pages of one site in a list; 0 for no limit (default: 2, unless all are of one site)', undefined),
  method: choice('how to rank the pages of a query', ['hits', 'salsa'], 'hits'),
  minConfidence: number('list a classified page only if its category is this sure', 0.5, { max: 1 }),
};

export const directorySettings = {
  out: path('the folder for the site and its JSON, CSV, bookmarks and OPML', 'DIR'),
  taxonomy: path("the topics, in YAML (default: the run's taxonomy.yaml, else its categories, else its themes)"),
  themes: flag("take the run's themes for the topics, even if it has a taxonomy or categories"),
  writeTaxonomy: path('write the topics as a taxonomy file, to edit and then give as --taxonomy'),
  title: text("the directory's title"),
  ...fillSettings,
  maxThemes: integer('the most themes to list, the largest first', 500, { min: 1 }),
  communities: integer(
    'the most communities to list (default: 1000 under themes, and 100 that have no topic)',
    undefined,
  ),
  replay: replaySetting,
  curation: path('an older run whose pinned and rejected pages count too', 'RUN'),
};

export type FillSettings = Settings<typeof fillSettings>;

import { flag, integer, type Settings } from '../../core/settings.js';

export const pruneSettings = {
  raw: flag('turn off every heuristic: the plain mathematics on the graph as loaded'),
  maxIndegree: integer('drop the links to pages with more than N in-links (also with --raw)', undefined),
  minSites: integer('a fan must link to at least N other sites', 2),
  keepNofollow: flag('keep nofollow, sponsored, ugc and iframe links'),
  keepInternal: flag('keep links inside a site, and treat its pages as independent'),
  keepMenus: flag('where links inside a site count, keep those of site-wide menus too'),
  keepFarms: flag('keep links that many pages of one site repeat'),
  keepMirrors: flag('keep the links of pages that copy another page'),
  keepPopular: flag('keep links to universally popular pages'),
};

export type PruneSettings = Settings<typeof pruneSettings>;

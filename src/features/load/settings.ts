import { choice, flag, list, paths, type Settings, text } from '../../core/settings.js';
import { readSettings } from '../../formats/settings.js';

/** These decide what a parsed part holds; the other load settings act only in the merge. */
export const parseSettings = {
  from: text('load only captures from this date on, as in 2009-03', 'DATE'),
  until: text('load only captures up to the end of this date', 'DATE'),
  domain: list('read only pages in this domain; links out of it are kept (repeatable)', 'DOMAIN'),
  include: list('read only pages whose URL holds this; * stands for any text (repeatable)', 'PATTERN'),
  exclude: list('leave out pages whose URL holds this, and links to them (repeatable)', 'PATTERN'),
  ...readSettings,
};

export const loadFlags = {
  grain: choice('what a node is', ['page', 'host', 'domain'], 'page'),
  strict: flag('fail at the first damaged record instead of counting it'),
  fold: flag('keep http and https, www. and index.html variants as separate pages', true),
  sharedHost: list(
    'subdomains or paths that are separate sites, as in *.blogs.example or forge.example/* (repeatable)',
    'PATTERN',
  ),
  platforms: flag('do not take the accounts on known or recognised platforms for sites', true),
  ...parseSettings,
};

export const loadSettings = { inputs: paths('files, folders or globs; - is standard input', 'INPUT'), ...loadFlags };

export type LoadSettings = Settings<typeof loadSettings>;

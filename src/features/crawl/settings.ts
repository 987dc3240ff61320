import { choice, flag, integer, list, number, path, type Settings, text } from '../../core/settings.js';

export const crawlSettings = {
  out: path('the folder for the WARC files; a crawl that is already there goes on', 'DIR'),
  topic: text('words that the wanted pages have (default: pages like the seeds are wanted)', 'WORDS'),
  model: path('judge pages with this model, from classify --save-model'),
  category: list("the wanted category of the model or of the seeds' labels; may be repeated", 'NAME'),
  strategy: choice('the order of the frontier', ['focused', 'breadth-first'], 'focused'),
  within: list('fetch only from this host or URL prefix, apart from the seeds; may be repeated', 'SITE'),
  maxPages: integer('stop when the folder holds this many pages', 1000, { min: 1 }),
  maxTime: number('stop after this many seconds', undefined, { min: 0.001, max: 2e6 }),
  maxDepth: integer('follow at most this many links from a seed', undefined),
  maxBytes: integer('keep at most this many bytes of a page', 5_000_000, { min: 1, max: 2 ** 25 }),
  maxRedirects: integer('follow at most this many redirects in a row', 5),
  timeout: number('seconds that one request may take in all', 30, { min: 0.001, max: 86_400 }),
  delay: number('seconds between requests to one host, unless its robots.txt asks for more', 1, { max: 86_400 }),
  connections: integer('hosts to fetch from at once', 8, { min: 1, max: 256 }),
  contact: text('a URL or e-mail address for the User-Agent header, so that site owners can reach you'),
  proxy: text('send every request through this HTTP proxy', 'URL'),
  allowPrivate: flag('also fetch from private, loopback and other addresses that are not public'),
};

export type CrawlSettings = Settings<typeof crawlSettings>;

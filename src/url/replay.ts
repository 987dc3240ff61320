// Links into a pywb or Wayback collection, whose addresses are COLLECTION/TIMESTAMP/URL.
import { WebtrawlError } from '../core/errors.js';
import { text } from '../core/settings.js';

export const replaySetting = text(
  'link pages to their captures in a pywb or Wayback collection: its address, or a pattern with {timestamp} and {url}',
  'PATTERN',
);

/** Where an archive shows `url` as it was at `date`. Undefined for a name that is no http(s) URL and no host. */
export type ReplayLink = (url: string, date?: Date | number | string) => string | undefined;

const PLACEHOLDER = /\{([^{}]*)\}/g;
const TIMESTAMP_NAMES = ['timestamp', 'date'];
const HOST = /^(?:[\p{L}\p{N}_-]+\.)+\p{L}[\p{L}\p{N}-]+$/u;

/** YYYYMMDDhhmmss in UTC, or '' if there is no date. */
function timestampOf(date: Date | number | string | undefined): string {
  const time = new Date(date ?? Number.NaN);
  return Number.isNaN(time.getTime()) ? '' : time.toISOString().replace(/\D/g, '').slice(0, 14);
}

/**
 * A pattern without placeholders is a collection's address. A page with no date gets an address with no timestamp,
 * for which both pywb and the Wayback Machine show the latest capture.
 */
export function parseReplayPattern(typed: string): ReplayLink {
  const wrong = (cause: string) =>
    new WebtrawlError(
      'usage',
      `--replay ${cause}, as in http://localhost:8080/my-collection/{timestamp}/{url}; not ${JSON.stringify(typed)}`,
    );
  const given = typed.trim();
  const pattern = /[{}]/.test(given) ? given : `${given.replace(/[/*]+$/, '')}/{timestamp}/{url}`;
  // The host must be fixed, so that no page's name decides where a link leads.
  if (!/^https?:\/\/[^/?#{}\s]+[/?#]\S*$/i.test(pattern) || !URL.canParse(pattern))
    throw wrong('must be an http or https address');
  const names = Array.from(pattern.matchAll(PLACEHOLDER), ([, name]) => name);
  const isKnown = (name: string) => name === 'url' || TIMESTAMP_NAMES.includes(name);
  if (!names.every(isKnown) || /[{}]/.test(pattern.replace(PLACEHOLDER, '')))
    throw wrong('may have only the placeholders {timestamp} and {url}');
  if (!names.includes('url')) throw wrong('must have {url}');
  const isInQuery = /[?#].*\{url\}/.test(pattern);
  const undated = pattern.replace(/\/\{(?:timestamp|date)\}\//, '/');
  return (name, date) => {
    const url = HOST.test(name) ? `http://${name}/` : name;
    if (!/^https?:\/\//i.test(url)) return undefined;
    const timestamp = timestampOf(date);
    const target = isInQuery ? encodeURIComponent(url) : url;
    return (timestamp ? pattern : undated).replace(PLACEHOLDER, (_, key) => (key === 'url' ? target : timestamp));
  };
}

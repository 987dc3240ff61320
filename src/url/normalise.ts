// The form in which a name is stored and shown. A name that starts with `scheme://` is a URL: it is parsed as a
// browser parses it, unwrapped, and loses what does not change the page. Any other name is only trimmed.
import { unwrap } from './unwrap.js';

const URL_START = /^[a-z][a-z\d+.-]*:\/\//i;
const PATH_SESSION = /;(?:jsessionid|phpsessid|sessionid)=[^/;]*/gi;
const TRACKING =
  'utm_\\w+|gclid|gclsrc|dclid|gbraid|wbraid|fbclid|msclkid|yclid|twclid|igshid|mc_cid|mc_eid|_ga|_gl|_hsenc|_hsmi|mkt_tok';
const SESSION = 'jsessionid|phpsessid|aspsessionid\\w*|cfid|cftoken|oscsid|zenid';
/** `sid` and its like also number stories and conference sessions, so they go only with a value like a token. */
const TOKEN_NAMES = 'sid|sessid|session_?id';
const TOKEN = `(?:${TOKEN_NAMES})=[\\da-z]{16,}`;
/** The first two characters of every parameter that may be dropped, in lower case. */
export const IDLE_STARTS = `${TRACKING}|${SESSION}|${TOKEN_NAMES}`.split('|').map((name) => name.slice(0, 2));
const IDLE_PARAMETER = new RegExp(`^(?:(?:${TRACKING}|${SESSION})(?:=|$)|${TOKEN}$)`, 'i');
/** Matches every query that has an idle or empty parameter. */
const MAY_HAVE_IDLE = new RegExp(`[?&](?:${TRACKING}|${SESSION}|${TOKEN}|&|$)`, 'i');
const MAX_WRAPPERS = 8;

/** An escape that `tidyEscapes` leaves as it is. */
const TIDY_ESCAPE = '%(?:[0189A-F][\\dA-F]|2[\\dA-CF]|3[A-F]|[46]0|5[B-E]|7[B-DF])';
/** A host, a path and a query that the URL parser would give back as they are written, with tidy escapes. */
const PLAIN_URL = new RegExp(
  '^https?://((?:[a-z\\d-]+\\.)*[a-z][a-z\\d-]*)' +
    `((?:/(?!\\.)(?:[\\w.~!$&'()*+,=@:-]|${TIDY_ESCAPE})*)+)` +
    `(\\?(?:[\\w.~!$&()*+,=@:;/?[\\]-]|${TIDY_ESCAPE})*)?$`,
);

export const isUrl = (name: string): boolean => URL_START.test(name);

export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** A URL that no browser could parse is kept as written, so that its links are not lost. */
export const normalise = (name: string): string => normalisePlainUrl(name) ?? normaliseAny(name);

/** Spares most URLs with a query or an escape the URL parser. Nothing, for a name that needs more care. */
export function normalisePlainUrl(name: string): string | undefined {
  const match = PLAIN_URL.exec(name);
  if (!match) return undefined;
  const search = match[3] ?? '';
  // The parser refuses some punycode, and then the URL keeps its whole query.
  if (match[1].includes('xn--') || unwrap({ hostname: match[1], pathname: match[2], search }) !== undefined)
    return undefined;
  return search !== '' && MAY_HAVE_IDLE.test(search) ? name.slice(0, -search.length) + usefulQuery(search) : name;
}

export function normaliseAny(name: string): string {
  const trimmed = name.replaceAll('\0', '\uFFFD').trim();
  let url = isUrl(trimmed) ? parseUrl(trimmed) : undefined;
  if (!url) return trimmed;
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const inner = unwrap(url);
    const parsed: URL | undefined = inner === undefined ? undefined : parseUrl(inner);
    if (!parsed) break;
    url = parsed;
  }
  const host = url.hostname.toLowerCase().replace(/(?<=[^.])\.$/, '') + (url.port && `:${url.port}`);
  let path = tidyEscapes(url.pathname);
  if (path.includes(';')) {
    // Through the parser again, as `..;jsessionid=1` leaves a dot segment.
    url.pathname = path.replace(PATH_SESSION, '');
    path = url.pathname;
  }
  return `${url.protocol}//${host}${path}${usefulQuery(tidyEscapes(url.search))}`;
}

/** Takes and returns a query with its `?`, or nothing. */
function usefulQuery(search: string): string {
  const query = search
    .slice(1)
    .split('&')
    .filter((parameter) => parameter !== '' && !IDLE_PARAMETER.test(parameter))
    .join('&');
  return query && `?${query}`;
}

/** RFC 3986, 6.2.2: unreserved characters are never escaped, and other escapes are in upper case. */
function tidyEscapes(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?<!%[\da-f]?)%[\da-f]{2}/gi, (escaped) => {
    const character = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escaped.toUpperCase();
  });
}

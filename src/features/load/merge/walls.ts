// Finds the redirects that turn a visitor away instead of saying where a page has moved: to a login, consent or error
// page, or from dead pages to a home page (the "soft 404" of Bar-Yossef, Broder, Kumar and Tomkins, 2004). Following
// them would make one page of many, and a false community of all who link to any.
//
// A redirect is an alias, and always followed, if its two URLs plainly name the same thing (see `isAlias`). The others
// that end at one target are not followed if
//   - the target's name is that of a login or error page, and there are 2 or more or it carries the way back;
//   - one domain has FEW or more, and they are temporary or the target is a home page;
//   - MANY or more are temporary, or come from the target's own domain.
// The limits are judgements, not tuned on data. They are low, since a redirect that is wrongly not followed only leaves
// a link at the URL that its author wrote.
import { NONE, Uint32List } from '../../../core/arrays.js';
import { NameTable } from '../../../core/names.js';
import { domainOf } from '../../../url/host.js';
import { nextSome } from './record-table.js';

const FEW = 3;
const MANY = 10;
/** A browser gives up after as many. */
export const MAX_HOPS = 20;
const WALL_WORD = new RegExp(
  `(?:^|[^a-z\\d])(?:${[
    '(?:service|user|account)?(?:log|sign)[-_]?(?:in|on|up)(?:page|form|required)?',
    'o?auth2?|authwall|authenticate|authorize|sso|checkpoint|captcha|consent|paywall|age[-_]?(?:gate|check)',
    '(?:error|page)?(?:40[134]|410|50[03])(?:error|page)?|error(?:page)?|(?:page|file)?not[-_]?found',
    'unsupported[a-z]*|suspended(?:page)?|unavailable|maintenance|(?:access)?denied|forbidden|blocked|sorry',
  ].join('|')})(?:$|[^a-z\\d])`,
);
/** A name with more words is more likely an article about errors than an error page. */
const MAX_WALL_WORDS = 3;
const HOME_PATH = /^(?:\/[a-z]{2}(?:[-_][a-z]{2})?)?(?:\/(?:index|default|home|main|start|welcome)(?:\.\w+)?)?\/?$/;
const URL_PARTS = /^[^/]*\/\/(?:www\.)?([^/?:]*)[^/?]*([^?]*)(.*)$/s;

interface UrlParts {
  host: string;
  path: string;
  query: string;
}

export interface Redirects {
  /** For each URL, its target or NONE. */
  readonly redirect: Uint32Array;
  isTemporary(url: number): boolean;
  nameOf(url: number): string;
}

function partsOf(name: string): UrlParts {
  const unescaped = name.replace(/%(?:25)*([2-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const [, host = '', path = name, query = ''] = URL_PARTS.exec(unescaped.toLowerCase()) ?? [];
  return { host, path, query };
}

const segmentsOf = ({ path }: UrlParts): string[] =>
  path
    .replace(/\.\w{2,5}$/, '')
    .split('/')
    .filter(Boolean);
const isHome = ({ path }: UrlParts): boolean => HOME_PATH.test(path);

const isWallName = (url: UrlParts): boolean =>
  /^(?:log[io]n|signin|auth|sso|accounts|consent)\./.test(url.host) ||
  segmentsOf(url).some((segment) => WALL_WORD.test(segment) && segment.split(/[-_]/).length <= MAX_WALL_WORDS);

/** Two home pages, two login pages, the same last path segment, or a forwarder that spells out its target. */
function isAlias(source: UrlParts, target: UrlParts): boolean {
  if (isWallName(target)) return isWallName(source);
  if (`${source.path}${source.query}`.includes(`${target.host}${target.path.replace(/\/$/, '')}`)) return true;
  return isHome(target) ? isHome(source) : segmentsOf(source).at(-1) === segmentsOf(target).at(-1);
}

/** The URLs whose redirects are not to be followed. */
export function findWalledUrls({ redirect, isTemporary, nameOf }: Redirects): Uint32Array {
  const parts = (url: number) => partsOf(nameOf(url));
  /** Where a redirect leads, past any aliases: `/login?next=/a` may itself redirect to `/login`. */
  const landingOf = (url: number) => {
    let at = redirect[url];
    for (let hops = 0; hops < MAX_HOPS && redirect[at] !== NONE && isAlias(parts(at), parts(redirect[at])); hops++)
      at = redirect[at];
    return at;
  };
  const sources = new Uint32List();
  for (let url = nextSome(redirect, 0); url < redirect.length; url = nextSome(redirect, url + 1)) sources.push(url);
  const landings = sources.view().map(landingOf);
  const order = landings.map((_, k) => k).sort((a, b) => landings[a] - landings[b] || a - b);

  const walled = new Uint32List();
  for (let start = 0, end = 0; start < order.length; start = end) {
    const landing = landings[order[start]];
    while (end < order.length && landings[order[end]] === landing) end++;
    const target = parts(landing);
    const hasWallName = isWallName(target);
    if (end - start < FEW && !hasWallName) continue;
    const group = order
      .slice(start, end)
      .map((k) => sources.array[k])
      .filter((url) => !isAlias(parts(url), target));
    const carriesWayBack = (url: number) => parts(url).path.length > 1 && target.query.includes(parts(url).path);
    const found =
      hasWallName && (group.length > 1 || group.some(carriesWayBack))
        ? group
        : walledByNumber(group, target, isTemporary, (url) => domainOf(parts(url).host));
    for (const url of found) walled.push(url);
  }
  return walled.view();
}

function walledByNumber(
  group: Uint32Array,
  target: UrlParts,
  isTemporary: (url: number) => boolean,
  domainOfUrl: (url: number) => string,
): Uint32Array {
  const temporary = group.reduce((count, url) => count + Number(isTemporary(url)), 0);
  const domains = new NameTable();
  const domainIds = group.map((url) => domains.internText(domainOfUrl(url)));
  const ownDomain = domains.internText(domainOf(target.host));
  const all = new Uint32Array(domains.size);
  const suspect = new Uint32Array(domains.size);
  const isSuspect = (url: number) => isTemporary(url) || isHome(target);
  group.forEach((url, k) => {
    all[domainIds[k]]++;
    if (isSuspect(url)) suspect[domainIds[k]]++;
  });
  return group.filter(
    (url, k) =>
      (isSuspect(url) && suspect[domainIds[k]] >= FEW) ||
      (isTemporary(url) && temporary >= MANY) ||
      (domainIds[k] === ownDomain && all[ownDomain] >= MANY),
  );
}

// URLs that only stand for another URL: an archive's replay address, or a click-counting redirector.

const ARCHIVE_HOST = /(^|\.)(archive\.org|archive-it\.org)$/;
/** A 14-digit timestamp and then a whole URL is how every Wayback installation names a capture. */
const REPLAY_ANYWHERE = /^(?:\/[\w.-]+)*\/\d{14}(?:[a-z]{2}_)?\/(https?:\/.+)$/i;
const REPLAY_AT_ARCHIVE = /^\/(?:web|all|\d+)\/(?:\d{1,14}\*?|\*)(?:[a-z]{2}_)?\/(.+)$/i;

const REDIRECTORS: [host: RegExp, path: RegExp, parameters: string[]][] = [
  [/^(www\.)?google\.(com?\.)?[a-z]{2,3}$/, /^\/url$/, ['q', 'url']],
  [/^(l|lm|m|www)\.facebook\.com$/, /^\/l\.php$/, ['u']],
  [/^l\.(instagram|messenger)\.com$/, /^\/(l\.php)?$/, ['u']],
  [/^(www\.|m\.)?youtube\.com$/, /^\/redirect$/, ['q']],
  [/^(www\.)?linkedin\.com$/, /^\/redir\/redirect\/?$/, ['url']],
  [/^(away\.|m\.)?vk\.com$/, /^\/away(\.php)?$/, ['to']],
  [/^t\.umblr\.com$/, /^\/redirect$/, ['z']],
  [/^out\.reddit\.com$/, /^\//, ['url']],
  [/^duckduckgo\.com$/, /^\/l\/$/, ['uddg']],
  [/^steamcommunity\.com$/, /^\/linkfilter\/$/, ['url', 'u']],
  [/\.safelinks\.protection\.outlook\.com$/, /^\//, ['url']],
];

const ANY_REDIRECTOR = new RegExp(REDIRECTORS.map(([host]) => host.source).join('|'));

/** The address that a URL stands for, if it is a wrapper. */
export function unwrap({
  hostname,
  pathname,
  search,
}: Pick<URL, 'hostname' | 'pathname' | 'search'>): string | undefined {
  const replay = (ARCHIVE_HOST.test(hostname) ? REPLAY_AT_ARCHIVE : REPLAY_ANYWHERE).exec(pathname);
  if (replay) {
    const original = replay[1].replace(/^(https?):\/+/i, '$1://');
    return (/^[a-z]+:\/\//i.test(original) ? original : `http://${original}`) + search;
  }
  if (search === '' || !ANY_REDIRECTOR.test(hostname)) return undefined;
  const parameters = REDIRECTORS.find(([host, path]) => host.test(hostname) && path.test(pathname))?.[2] ?? [];
  const query = new URLSearchParams(search);
  return parameters.map((name) => query.get(name) ?? '').find((target) => /^https?:\/\//i.test(target));
}

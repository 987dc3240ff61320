// What the address of a page says about the links to it.
import { WebtrawlError } from '../../core/errors.js';

// Lempel and Moran drop every URL with a ? or =. Most of today's Web would go with them, so these are narrower.
const SCRIPT = /\/cgi(?:-bin|-local)?\/|\.cgi(?:[?/]|$)/i;
const AD_HOST =
  /^(?:ads?\d*|adserv(?:er|ice)?\d*|adclick|banners?|clicks?|counter\d*|pagead\d*)\.[^.]+\.(?!(?:uk|jp|au|nz)$)|(?:^|\.)(?:doubleclick|googleadservices|googlesyndication|adnxs|amazon-adsystem|linkexchange|linksynergy|bfast|qksrv|fastclick|valueclick|burstnet|hitbox|sitemeter|statcounter|extreme-dm|taboola|outbrain|addthis|addtoany)\.(?:com|net)$/i;
const AD_PATH =
  /\/(?:ads?|adclick|adserver|adverts?|banners?|clickthr(?:u|ough))(?:\/|\?|\.(?:php|aspx?|pl|ng)\b)|\/click(?:\.\w+)?\?|[?&](?:ad_?id|banner_?id|aff(?:iliate)?_?id)=|\/(?:sharer(?:\.php)?|share|shareArticle|intent\/tweet)\?/i;
const PARTS = /^(?:[a-z][a-z\d+.-]*:\/\/)?([^/:?#]*)(?::\d*)?(.*)$/is;

function partsOf(url: string): { host: string; path: string } {
  const [, host, path] = PARTS.exec(url) as RegExpExecArray;
  return { host: host.toLowerCase().replace(/^www\./, ''), path };
}

/** Whether a link to this address runs a script or is paid for, and so endorses nothing. */
export function isScriptOrAd(url: string): boolean {
  if (!url.includes('://')) return false;
  const { host, path } = partsOf(url);
  return SCRIPT.test(path) || AD_PATH.test(path) || AD_HOST.test(host);
}

/** Tells whether a page is on one of the sites. A host takes in its subdomains, and a path all that is below it. */
export function onSites(sites: readonly string[]): (url: string) => boolean {
  const rules = sites.map((site) => {
    const { host, path } = partsOf(site.trim());
    if (host === '')
      throw new WebtrawlError('usage', `"${site}" names no site. Give a host or a URL, as in example.com`);
    return { host, path: path.replace(/\/$/, '') };
  });
  return (url) => {
    const { host, path } = partsOf(url);
    return rules.some(
      (rule) =>
        (host === rule.host || host.endsWith(`.${rule.host}`)) &&
        path.startsWith(rule.path) &&
        /^(?:[/?#]|$)/.test(path.slice(rule.path.length)),
    );
  };
}

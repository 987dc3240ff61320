// Hosts and registrable domains, by the Public Suffix List.
import { domainToASCII } from 'node:url';
import { lazyDependency } from '../package.js';

const tldts = lazyDependency<typeof import('tldts')>('tldts');
const URL_HOST = /^[a-z][a-z\d+.-]*:\/\/(\[[^\]]*\]|[^/:?#]*)(?::\d*)?/i;
const BARE_HOST = /^((?:[\p{L}\p{N}_-]+\.)+(?:\p{L}{2,}|xn--[a-z\d-]+))(?::\d+)?(?=\/|$)/iu;

export interface Place {
  /** In lower case, without a port. */
  readonly host: string;
  readonly path: string;
}

/** The host and path of a URL, or of a name like `example.com/blog`. `Node.js` has no real suffix, and so no host. */
export function placeOf(name: string): Place | undefined {
  const url = URL_HOST.exec(name);
  const match = url ?? BARE_HOST.exec(name);
  if (!match?.[1]) return undefined;
  const host = match[1].toLowerCase();
  if (!url && !tldts().parse(host).isIcann && !/\.(example|test|onion)$/.test(host)) return undefined;
  return { host, path: name.slice(match[0].length) };
}

/** An international host name in its `xn--` spelling. */
export const asciiHost = (host: string): string => (/[^ -~]/.test(host) ? domainToASCII(host) || host : host);

/** Private suffixes count: each blog on blogspot.com is a domain. An address or a lone label is its own domain. */
export const domainOf = (host: string): string =>
  tldts().getDomain(host, { allowPrivateDomains: true, extractHostname: false }) ?? host;

/** `www.` comes off unless only a public suffix would be left: `www.com` and `www.gov.uk` are names in themselves. */
export function withoutWww(host: string): string {
  if (!host.startsWith('www.')) return host;
  const rest = host.slice(4);
  const isSuffix = /\.[a-z]{2}$/.test(rest)
    ? tldts().getPublicSuffix(rest, { extractHostname: false }) === rest
    : !rest.includes('.');
  return isSuffix ? host : rest;
}

// References made absolute by the URL parser, as a browser would follow them.
import { isUtf8 } from 'node:buffer';
import { parseUrl } from '../../url/normalise.js';
import { encode, UTF_8 } from './charset.js';

const NOT_ASCII = /[^\0-\x7f]+/g;

/** A URL that the parser would give back as it is. */
const PLAIN_URL =
  /^https?:\/\/(?:(?!xn--)[a-z\d-]+\.)*[a-z]+(?:\/(?!\.|%2)[\w.~!$&()*+,;=:@%-]*)+(?:\?[\w.~!$&()*+,;=:@%/?-]*)?$/;

/** An absolute URL as the parser spells it, if it can be parsed. */
export const hrefOf = (url: string): string | undefined => (PLAIN_URL.test(url) ? url : parseUrl(url)?.href);

export function withoutFragment(href: string): string {
  const hash = href.indexOf('#');
  return hash < 0 ? href : href.slice(0, hash);
}

const escaped = (bytes: Buffer): string => bytes.toString('hex').toUpperCase().replace(/../g, '%$&');

export function parseReference(reference: string, base: string | undefined, encoding = UTF_8): URL | undefined {
  // A browser sends the path in UTF-8, but the query in the page's own character set.
  const query = encoding === UTF_8 ? -1 : reference.indexOf('?');
  const sent =
    query < 0
      ? reference
      : reference.slice(0, query) +
        reference.slice(query).replace(NOT_ASCII, (text) => escaped(encode(text, encoding)));
  try {
    return new URL(sent, base);
  } catch {
    return undefined;
  }
}

/** The page that a reference leads to, without a fragment. Only among saved files can that be a file. */
export function resolveLink(reference: string, base: string | undefined, encoding = UTF_8): string | undefined {
  const url = withoutFragment(parseReference(reference, base, encoding)?.href ?? '');
  const isPage = /^(?:https?|ftp):/.test(url) || (url.startsWith('file:') && base?.startsWith('file:'));
  return isPage ? url : undefined;
}

/** A URL from a header that was read as Latin-1. Bytes that are not UTF-8 are escaped, as they would be sent. */
export function urlOfHeader(value: string): string {
  if (!/[\x80-\xff]/.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value.replace(NOT_ASCII, (text) => escaped(Buffer.from(text, 'latin1')));
}

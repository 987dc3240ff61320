// Names such as `example.com` and `Bücher.example/shop`: hosts and URLs written without a scheme.
import { placeOf } from './host.js';
import { IN_HOST, IN_PATH, webHostStart } from './is-normal.js';
import { normalise } from './normalise.js';

/**
 * How a snapshot's schemeless names are compared.
 * - `urls`: as if they began with `http://`. For a snapshot in which any name is a Web URL or has a path.
 * - `hosts`: in any case and either international spelling, but `www.` counts, as it does in published host graphs.
 * - `text`: byte for byte, as in runs of format 1.
 */
export type BareHosts = 'urls' | 'hosts' | 'text';

const DOT = 0x2e;
const SLASH = 0x2f;
const MAX_CACHED_ENDINGS = 1 << 14;

/** Whether a normalised name makes its snapshot one of `urls`. */
export function isWebAddress(name: Buffer, length: number): boolean {
  if (webHostStart(name, length) > 0) return true;
  let dots = 0;
  for (let at = name[0] === SLASH && name[1] === SLASH ? 2 : 0; at < length; at++) {
    if (name[at] === DOT) dots++;
    else if (name[at] === SLASH) return dots > 0 && withoutScheme(name.toString('utf8', 0, length)) !== undefined;
  }
  return false;
}

/** Writes the normalised URL that a schemeless name stands for, from its host on. Returns its length, or 0 if none. */
export function writeAsUrl(name: Buffer, length: number, url: Buffer): number {
  let hostEnd = 0;
  let lastDot = -1;
  let isPlain = true;
  for (; hostEnd < length && name[hostEnd] !== SLASH; hostEnd++) {
    if (name[hostEnd] === DOT) {
      isPlain &&= hostEnd > lastDot + 1;
      lastDot = hostEnd;
    } else isPlain &&= IN_HOST[name[hostEnd]] === 1;
  }
  if (lastDot < 0 && hostEnd > 0) return 0;
  for (let at = hostEnd; at < length && isPlain; at++) {
    isPlain = IN_PATH[name[at]] === 1 && (name[at] !== DOT || name[at - 1] !== SLASH);
  }
  if (isPlain && lastDot > 0 && length < url.length && isKnownEnding(name, lastDot, hostEnd)) {
    for (let at = 0; at < length; at++) url[at] = name[at];
    url[length] = SLASH;
    return hostEnd === length ? length + 1 : length;
  }
  const text = withoutScheme(name.toString('utf8', 0, length));
  return text === undefined || Buffer.byteLength(text) > url.length ? 0 : url.write(text);
}

function withoutScheme(name: string): string | undefined {
  const bare = name.replace(/^\/\//, '');
  const host = /^[^/?#]*/.exec(bare)?.[0].replace(/\.$/, '') ?? '';
  return placeOf(host) ? normalise(`http://${bare}`).replace(/^\w+:\/\//, '') : undefined;
}

/** Whether each last label that was met is a top-level domain. The key is the label's bytes in base 128. */
const endings = new Map<number, boolean>();

function isKnownEnding(name: Buffer, lastDot: number, end: number): boolean {
  if (end - lastDot > 8) return false;
  let code = 0;
  for (let at = lastDot + 1; at < end; at++) code = 128 * code + name[at];
  let isKnown = endings.get(code);
  if (isKnown === undefined) {
    isKnown = placeOf(`a${name.toString('latin1', lastDot, end)}`) !== undefined;
    if (endings.size < MAX_CACHED_ENDINGS) endings.set(code, isKnown);
  }
  return isKnown;
}

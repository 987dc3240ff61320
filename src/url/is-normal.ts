// A look at a name's bytes that spares most names the URL parser. It may say no to a normal name, never the reverse.

const DOT = 0x2e;
const SLASH = 0x2f;

function byteClass(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => (pattern.test(String.fromCharCode(byte)) ? 1 : 0));
}

export const IN_HOST = byteClass(/[a-z\d.-]/);
export const IN_PATH = byteClass(/[\w.~/!$&'()*+,=@-]/);
const IN_PLAIN_NAME = byteClass(/[ -9;-~]/);

export function hasBytes(bytes: Uint8Array, at: number, ascii: string): boolean {
  for (let k = 0; k < ascii.length; k++) if (bytes[at + k] !== ascii.charCodeAt(k)) return false;
  return true;
}

/** Where the host starts in `bytes[0, length)` if that begins with `http://` or `https://`, else 0. */
export function webHostStart(bytes: Uint8Array, length: number): number {
  if (length < 8 || bytes[0] !== 0x68 || bytes[1] !== 0x74 || bytes[2] !== 0x74 || bytes[3] !== 0x70) return 0;
  const colon = bytes[4] === 0x73 ? 5 : 4;
  return bytes[colon] === 0x3a && bytes[colon + 1] === SLASH && bytes[colon + 2] === SLASH ? colon + 3 : 0;
}

/** Whether `normalise` would certainly leave `bytes[0, length)` as it is. */
export function isNormal(bytes: Uint8Array, length: number): boolean {
  let at = webHostStart(bytes, length);
  if (at === 0) {
    while (at < length && IN_PLAIN_NAME[bytes[at]]) at++;
    return at === length && length > 0 && bytes[0] !== 0x20 && bytes[length - 1] !== 0x20;
  }
  let lastLabel = at;
  for (; at < length && IN_HOST[bytes[at]]; at++) if (bytes[at] === DOT) lastLabel = at + 1;
  // A host that ends in a number is an address, and has many spellings.
  if (at === length || bytes[at] !== SLASH || bytes[lastLabel] < 0x61) return false;
  if (hasBytes(bytes, at - 11, 'archive.org') || hasBytes(bytes, at - 14, 'archive-it.org')) return false;
  for (at++; at < length; at++) {
    if (!IN_PATH[bytes[at]] || (bytes[at] === DOT && bytes[at - 1] === SLASH)) return false;
  }
  return true;
}

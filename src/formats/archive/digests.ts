// Payload digests, in one spelling.

const BASE_32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
/** Of no bytes at all: SHA-1, SHA-256, and MD5 in both spellings. */
const EMPTY_PAYLOAD = new Set([
  '3I42H3S6NNFQ2MSVX7XZKYAYSCX5QBYJ',
  '4OYMIQUY7QOBJGX36TEJS35ZEQT24QPEMSNZGTFESWMRW6CSXBKQ',
  '2QOYZWMPACZAJ2MABGMOZ6CCPY',
  'D41D8CD98F00B204E9800998ECF8427E',
]);

/** RFC 4648, without padding. */
export function base32(bytes: Uint8Array): string {
  let text = '';
  for (let bit = 0; bit < 8 * bytes.length; bit += 5) {
    const pair = (bytes[bit >> 3] << 8) | (bytes[(bit >> 3) + 1] ?? 0);
    text += BASE_32[(pair >> (11 - (bit & 7))) & 31];
  }
  return text;
}

/** Tools differ in how they name the algorithm, so that is left out, and in writing SHA in base 16 or base 32. */
export function digestOf(value: string | undefined): string | undefined {
  if (!value) return undefined;
  const digits = value.slice(value.indexOf(':') + 1).toUpperCase();
  if (digits.length === 32) return digits;
  return /^(?:[\dA-F]{40}|[\dA-F]{64})$/.test(digits) ? base32(Buffer.from(digits, 'hex')) : digits.split('=')[0];
}

/** Every 304 and every answer to a HEAD has this digest, so it identifies no page. */
export const isOfEmptyPayload = (digest: string | undefined): boolean => EMPTY_PAYLOAD.has(digest ?? '');

// The `keys` section of a shard: KEY_WORDS numbers for each record, by which the merge breaks ties between records and
// matches one record to another. Each is a 32-bit hash of what the input said, so none depends on a record's position.
import { crc32 } from 'node:zlib';

export const KEY_WORDS = 7;
/** 0 stands for an id or a date that the record does not give. */
export const Key = {
  /** Of the title, text, links and anchors. For a revisit, its original's date in seconds instead. */
  content: 0,
  /** Of the URL as it was written. For a revisit, of its original's URL. */
  name: 1,
  nameBytes: 2,
  /** Of WARC-Record-ID, WARC-Concurrent-To and WARC-Refers-To. */
  id: 3,
  concurrentTo: 4,
  refersTo: 5,
  /** For a revisit: `hashOfId` of its original's URL, by which the second pass finds that. */
  originalUrl: 6,
} as const;

export function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export const mixBytes = (hash: number, bytes: Uint8Array): number =>
  bytes.length === 0 ? hash : crc32(bytes, mix(hash, bytes.length) >>> 0);

export function hashOfId(id: string | undefined): number {
  if (!id) return 0;
  let hash = 1;
  for (let k = 0; k < id.length; k++) hash = mix(hash, id.charCodeAt(k));
  return hash >>> 0 || 1;
}

export const secondsOf = (date: number | undefined): number => (date ? Math.floor(date / 1000) >>> 0 : 0);

/** 64 bits of a payload digest: two 32-bit multiplicative hashes. */
export function writeDigestHash(digest: string, into: Uint32Array, at: number): void {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (let k = 0; k < digest.length; k++) {
    low = Math.imul(low ^ digest.charCodeAt(k), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ digest.charCodeAt(k), 0x9e3779b1);
  }
  into[at] = low;
  into[at + 1] = high;
}

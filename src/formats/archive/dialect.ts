// What WARC and ARC have in common: a header that gives a length, a block of that length, and blank lines.
import type { ResponseRecord } from './status.js';

export const MAX_HEADER_BYTES = 1 << 15;

export interface RecordHeader extends ResponseRecord {
  /** The bytes of the header itself. */
  size: number;
  /** The bytes of the block, as claimed; undefined if the claim is missing. */
  length: number | undefined;
  /** The line ends that close the record. */
  closing: string;
  /** A WARC-Type, in lower case. */
  type: string;
  url: string | undefined;
  contentType: string;
  /** The crawler says that it stored only the start of the payload. */
  isTruncated?: boolean;
  /** For a segment of a split record: its number from 1, the first segment's id, and whether it is the last. */
  segment?: number;
  segmentOrigin?: string;
  isLastSegment?: boolean;
}

export interface Dialect {
  /** Whether a record seems to start at `at`. */
  startsAt(bytes: Buffer, at: number): boolean;
  /** Where the first record starts, even in the middle of a line, or -1. */
  find(bytes: Buffer): number;
  /** The header at the start of `bytes`, if it is sound. */
  header(bytes: Buffer): RecordHeader | undefined;
}

export function skipLineEnds(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && (bytes[at] === 0x0a || bytes[at] === 0x0d)) at++;
  return at;
}

/** Whether content opens with a record, perhaps after blank lines. */
export const opensWithRecord = (dialect: Dialect, bytes: Buffer): boolean =>
  dialect.startsAt(bytes, skipLineEnds(bytes, 0));

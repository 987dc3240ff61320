// A section file holds named arrays exactly as they lie in memory (little-endian), each checked block by block:
//   magic | sections, back to back | SectionTable | its checksum | the length of those two, 32 bits
import { recordType } from './records.js';

/** A file's magic says how large its blocks are. */
export interface BlockSize {
  readonly magic: string;
  readonly bytes: number;
}

/** Small enough that one title costs one short read, large enough that the checksums weigh nothing. */
export const LARGE_BLOCKS: BlockSize = { magic: 'WTRLSEC1', bytes: 1 << 15 };
/** For files that are read a few bytes at a time, all over. */
export const SMALL_BLOCKS: BlockSize = { magic: 'WTRLSEC2', bytes: 1 << 12 };
export const MAGIC_BYTES = 8;

export interface SectionEntry {
  name: string;
  start: number;
  length: number;
  checksums: Uint8Array;
}

export const sectionTable = recordType<{ sections: SectionEntry[] }>('run', 'SectionTable');

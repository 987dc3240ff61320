// Compresses sorted rows as gaps in Stream VByte, which codes four gaps at a time.
//
//   block   rows, then a 32-bit checksum of them that is seeded with the number of the block's first row
//   row     its length as a varint, a control byte for every four gaps, then the gaps in 1 to 4 bytes each
//
// A row's first gap is its first entry less the row's own number, zigzag-coded. Reads and writes may run up to 16
// bytes past their data, so the caller leaves that much room after each area.

export { addToAll } from '../../../core/assembly/add-to-all';
export { allocate, heapStart, release, top } from '../../../core/assembly/stack';
export { isIntact } from './checksum';
export { decode, decodeRow, decodeSome } from './decode';
export { encode } from './encode';
export { countBands, largestTarget, packMarks, storeDegrees } from './summaries';
export { beginDealing, deal, endDealing, sortBucket } from './transpose';

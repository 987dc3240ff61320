// Joins the segments of records that their writer split (WARC 1.1, section 7). The first segment has the record's own
// type, and the others are `continuation` records, in any file. The last one gives the total length.
import type { RecordHeader } from './dialect.js';
import { type ArchiveRecord, MAX_BLOCK_BYTES } from './records.js';

interface SplitRecord {
  header: RecordHeader;
  /** By segment number. */
  blocks: Map<number, Buffer>;
  bytes: number;
  /** The number of the last segment, once that is seen. */
  last?: number;
}

export class SegmentJoiner {
  private readonly open = new Map<string | undefined, SplitRecord>();

  /** All first segments must be given before any continuation. */
  start(record: ArchiveRecord): void {
    const split = { header: { ...record.header }, blocks: new Map(), bytes: 0 };
    this.open.set(record.header.id, split);
    addSegment(split, record);
  }

  /** Returns the whole record, if this segment completes it. */
  continue(record: ArchiveRecord): ArchiveRecord | undefined {
    const { segmentOrigin } = record.header;
    const split = this.open.get(segmentOrigin);
    if (!split) return undefined;
    addSegment(split, record);
    if (missingSegment(split) !== undefined) return undefined;
    this.open.delete(segmentOrigin);
    return joined(split);
  }

  /** The start of each record that is still open, with the number of the first segment that it lacks, if any. */
  *rest(): Generator<{ record: ArchiveRecord; missing: number | undefined }> {
    for (const split of this.open.values()) yield { record: joined(split), missing: missingSegment(split) };
  }
}

function addSegment(split: SplitRecord, { header, block, isOversized }: ArchiveRecord): void {
  const number = header.segment ?? 0;
  if (split.blocks.has(number)) return;
  split.bytes += isOversized ? MAX_BLOCK_BYTES + 1 : block.length;
  const isNeeded = number === 1 || split.bytes <= MAX_BLOCK_BYTES;
  split.blocks.set(number, Buffer.from(isNeeded ? block : ''));
  if (!header.isLastSegment) return;
  split.last = number;
  split.header.isTruncated ||= header.isTruncated;
}

function missingSegment({ blocks, last }: SplitRecord): number | undefined {
  let number = 1;
  while (blocks.has(number)) number++;
  return last !== undefined && number > last ? undefined : number;
}

function joined({ header, blocks, bytes }: SplitRecord): ArchiveRecord {
  const pieces: Buffer[] = [];
  for (let block = blocks.get(1); block; block = blocks.get(pieces.length + 1)) pieces.push(block);
  return {
    position: 0,
    header: { ...header, segment: undefined },
    block: Buffer.concat(pieces),
    isOversized: bytes > MAX_BLOCK_BYTES,
  };
}

import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Task } from '../../runtime/task.js';
import { BlobWriter } from '../../store/blobs.js';
import { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import { JoinedSegments } from '../../text/joined-segments.js';
import { slotOf } from '../../text/postings.js';
import { BUCKETS, SegmentBuilder } from '../../text/segment.js';
import { eachTextOf, Snapshot } from '../load/index.js';
import { partFile, writePart } from './stored.js';

/** A segment is numbered by the place of its first page in the order of reading. */
export interface Segment {
  readonly number: number;
  readonly bytes: number;
  /** A slot and its number of terms, for each slot. */
  readonly lengths: Uint32Array;
}

/** A file in the work folder. Those of an attempt on another snapshot have another key. */
export const workFile = (work: string, key: string, name: string): string => join(work, `${key}-${name}`);

const segmentFile = (work: string, key: string, number: number) => workFile(work, key, `segment-${number}.bin`);

/** Inverts the pages from `from` to `to` in the order of reading. */
export const invert: Task<{ key: string; from: number; to: number }, Segment[]> = {
  name: 'index/invert',
  run({ key, from, to }, { run, work }) {
    const snapshot = run.view(Snapshot);
    // As a view, its buffers serve every task of this thread, and go when the stage ends.
    const builder = run.view(SegmentBuilder);
    const pages = new SectionFile(workFile(work, key, 'order.bin')).section('pages').uint32Range(from, to);
    const add = (about: number, field: number, text: Buffer) => builder.add(slotOf(about, field), text);
    const segments: Segment[] = [];
    for (let k = 0; k < pages.length; ) {
      const number = from + k;
      builder.clear();
      while (k < pages.length && !builder.isFull) eachTextOf(snapshot, pages[k++], add);
      if (builder.isEmpty) continue;
      const file = segmentFile(work, key, number);
      let lengths: Uint32Array = new Uint32Array();
      writeSections(file, (writer) => {
        const buckets = new BlobWriter(writer);
        lengths = builder.finish(number, (bytes, length) => buckets.add(bytes, length));
        buckets.end('buckets');
      });
      segments.push({ number, bytes: statSync(file).size, lengths });
    }
    return segments;
  },
};

/** Joins one part's buckets from every segment, and returns its number of terms. */
export const merge: Task<{ key: string; part: number; parts: number }, number> = {
  name: 'index/merge',
  run({ key, part, parts }, { work }) {
    const numbers = new SectionFile(workFile(work, key, 'segments.bin')).section('numbers').uint32();
    const joined = new JoinedSegments(
      Array.from(numbers, (number) => {
        const file = new SectionFile(segmentFile(work, key, number));
        const startOf = (index: number) => file.section('buckets.offsets').float64At((index * BUCKETS) / parts);
        return file.section('buckets.bytes').bytes(startOf(part), startOf(part + 1));
      }),
    );
    writePart(workFile(work, key, partFile(part)), joined);
    return joined.hashes.length;
  },
};

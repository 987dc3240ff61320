// Reads a WARC or ARC file, or the part of one between two cuts.
import type { Part, Reader, Source } from '../reader.js';
import type { Sink } from '../sink.js';
import { type Bytes, type FileBytes, withFile } from '../stream/bytes.js';
import { type Compression, openContent } from '../stream/content.js';
import { sniff } from '../stream/source.js';
import { CaptureReader } from './captures.js';
import { findCuts } from './cuts.js';
import { type Dialect, MAX_HEADER_BYTES } from './dialect.js';
import { RecordFinder } from './records.js';
import { declaresDecoding } from './wat.js';

/** The records that start in `[start, end)` of an archive. */
export interface Span {
  compression: Compression;
  start: number;
  end: number;
  /** It is a WAT file whose extractor is known to decode character references. */
  isDecodedWat?: boolean;
}

/** A file is cut in about this many parts, within sizes that are worth a task and do not leave one thread alone. */
const PARTS = 8;
const MIN_PART_BYTES = 8 << 20;
const MAX_PART_BYTES = 128 << 20;
/** Cutting a plain file means reading it twice, which is not worth it when there are files enough for all threads. */
const MANY_FILES = 32;

export const partBytesOf = (size: number): number => Math.min(MAX_PART_BYTES, Math.max(MIN_PART_BYTES, size / PARTS));

export async function spansOf(
  bytes: FileBytes,
  compression: Compression,
  dialect: Dialect,
  partBytes: number,
): Promise<Span[]> {
  const cuts = await findCuts(bytes, compression, dialect, partBytes);
  return cuts.map((start, k) => ({ compression, start, end: cuts[k + 1] ?? bytes.size }));
}

export async function readSpan(
  bytes: Bytes,
  dialect: Dialect,
  { compression, start, end, isDecodedWat }: Span,
  sink: Sink,
  onProblem: (place: string, cause: string) => void,
): Promise<void> {
  const content = await openContent(bytes, compression, start, (piece) => dialect.startsAt(piece, 0));
  const isPlain = compression === 'none';
  const report = (position: number, cause: string) => {
    if (isPlain || position === 0) onProblem(`byte ${content.start + position}`, cause);
    else onProblem(`byte ${position} of the ${compression} data at byte ${content.start}`, cause);
  };
  let position = 0;
  const captures = new CaptureReader({ sink, problem: (cause) => report(position, cause) }, isDecodedWat);
  const onDamage = (offset: number, cause: string) => onProblem(`byte ${offset}`, cause);
  // A damaged member can run over the cut, and what follows from that is this part's to report.
  const isPastEnd = () => content.start >= end && dialect.startsAt(content.view(0, MAX_HEADER_BYTES), 0);
  const limit = isPlain ? end - start : undefined;
  try {
    while (content.advance(onDamage) && !isPastEnd()) {
      const finder = new RecordFinder(content, dialect, report);
      for (let record = finder.next(limit); record; record = finder.next(limit)) {
        position = record.position;
        captures.read(record);
        sink.rest();
      }
    }
  } finally {
    content.close();
  }
}

/** A file whose first bytes are destroyed no longer shows how it is compressed, but its name still does. */
function compressionOf({ path, compression, head }: Source, dialect: Dialect): Compression {
  if (compression !== 'none' || dialect.find(head) >= 0) return compression;
  return /\.gz$/i.test(path) ? 'gzip' : /\.zstd?$/i.test(path) ? 'zstd' : 'none';
}

export function archiveReader(format: string, dialect: Dialect, recognises: (source: Source) => boolean): Reader<Span> {
  return {
    format,
    recognises,

    async plan(sources) {
      const parts: Part<Span>[] = [];
      for (const listed of sources) {
        // The plan keeps no heads of archives, which for a whole crawl's files would take gigabytes.
        const source = listed.head.length > 0 ? listed : await sniff(listed);
        const compression = compressionOf(source, dialect);
        const partBytes =
          compression === 'none' && sources.length >= MANY_FILES ? source.size : partBytesOf(source.size);
        for (const span of await withFile(source.path, (bytes) => spansOf(bytes, compression, dialect, partBytes))) {
          parts.push({
            format,
            files: [source.path],
            bytes: span.end - span.start,
            details: { ...span, ...(format === 'wat' && { isDecodedWat: declaresDecoding(source.head) }) },
          });
        }
      }
      return parts;
    },

    read: ({ files: [file], details }, sink) =>
      withFile(file, (bytes) =>
        readSpan(bytes, dialect, details, sink, (place, cause) => sink.problem(file, place, cause)),
      ),
  };
}

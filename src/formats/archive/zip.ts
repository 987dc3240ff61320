// The entries of a zip file that may itself lie inside another.
import type { Bytes } from '../stream/bytes.js';

export interface ZipEntry {
  name: string;
  /** Where its stored bytes lie, and how many they are once inflated. */
  offset: number;
  size: number;
  fullSize: number;
  isDeflated: boolean;
}

const DEFLATED = 8;

export const sliceOf = (bytes: Bytes, { offset, size }: { offset: number; size: number }): Bytes => ({
  view: (position, length) => bytes.view(offset + position, Math.max(0, Math.min(length, size - position))),
});

/** The entries whose names are wanted, in stored order. Throws if the directory cannot be read. */
export async function zipEntries(bytes: Bytes, size: number, isWanted: (name: string) => boolean): Promise<ZipEntry[]> {
  const { fromRandomAccessReaderPromise, RandomAccessReader } = await import('yauzl');
  class BytesReader extends RandomAccessReader {
    override read(into: Buffer, at: number, length: number, position: number, done: (error: Error | null) => void) {
      Promise.resolve()
        .then(() => {
          if (bytes.view(position, length).copy(into, at) < length) throw new Error('it ends early');
        })
        .then(() => done(null), done);
    }
  }
  const zip = await fromRandomAccessReaderPromise(new BytesReader(), size, { autoClose: false });
  try {
    const listed = [];
    for await (const entry of zip.eachEntry()) if (isWanted(entry.fileName)) listed.push(entry);
    // Going back in a deflated zip file means inflating it again.
    listed.sort((a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader);
    const entries: ZipEntry[] = [];
    for (const entry of listed) {
      entries.push({
        name: entry.fileName,
        offset: (await zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart,
        size: entry.compressedSize,
        fullSize: entry.uncompressedSize,
        isDeflated: entry.compressionMethod === DEFLATED,
      });
    }
    return entries;
  } finally {
    zip.close();
  }
}

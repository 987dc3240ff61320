// WACZ: a zip file whose `archive/` folder holds WARC files. Stored entries are read, and cut, where they lie.
import { messageOf, systemCode } from '../../core/errors.js';
import type { Part, Reader, Source } from '../reader.js';
import type { Sink } from '../sink.js';
import { type Bytes, type FileBytes, withFile } from '../stream/bytes.js';
import { Members } from '../stream/content.js';
import { Deflate } from '../stream/gzip.js';
import { sniffBytes } from '../stream/source.js';
import { arc } from './arc.js';
import { partBytesOf, readSpan, type Span, spansOf } from './archive.js';
import type { Dialect } from './dialect.js';
import { warc } from './warc.js';

interface Entry {
  name: string;
  offset: number;
  size: number;
  isDeflated: boolean;
}

/** A span of an entry; a whole entry that cannot be cut; or, for a zip file without its directory, the reason. */
type Details = { entry: Entry; span?: Span } | { fault: string };

const ARCHIVE_ENTRY = /^archive\/.*[^/]$|\.w?arc(?:\.gz|\.zstd?)?$/i;
const FIRST_ENTRY = /^(?:archive\/|indexes\/|pages\/|logs\/|datapackage)|\.w?arc(?:\.gz|\.zstd?)?$/i;
const LOCAL_HEADER = 0x04034b50;
const LOCAL_HEADER_BYTES = 30;
const DEFLATED = 8;

const dialectOf = ({ name }: Entry): Dialect => (/\.arc(?:\.\w+)?$/i.test(name) ? arc : warc);

function recognises({ path, head, compression }: Source): boolean {
  if (compression !== 'none' || head.length < LOCAL_HEADER_BYTES || head.readUInt32LE(0) !== LOCAL_HEADER) return false;
  const name = head.toString('utf8', LOCAL_HEADER_BYTES, LOCAL_HEADER_BYTES + head.readUInt16LE(26));
  return FIRST_ENTRY.test(name) || /\.wacz$/i.test(path);
}

async function entriesOf(path: string): Promise<Entry[]> {
  const { openPromise } = await import('yauzl');
  const zip = await openPromise(path, { autoClose: false });
  const entries: Entry[] = [];
  try {
    for await (const entry of zip.eachEntry()) {
      if (!ARCHIVE_ENTRY.test(entry.fileName) || entry.fileName.startsWith('__MACOSX/')) continue;
      const { fileDataStart: offset } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      entries.push({
        name: entry.fileName,
        offset,
        size: entry.compressedSize,
        isDeflated: entry.compressionMethod === DEFLATED,
      });
    }
  } finally {
    zip.close();
  }
  return entries;
}

async function partsOf({ path, size }: Source): Promise<Part<Details>[]> {
  const part = (bytes: number, details: Details) => ({ format: 'wacz', files: [path], bytes, details });
  let entries: Entry[];
  try {
    entries = await entriesOf(path);
  } catch (error) {
    if (systemCode(error)) throw error;
    return [part(size, { fault: `its zip directory cannot be read (${messageOf(error).split('.')[0]})` })];
  }
  const parts: Part<Details>[] = [];
  for (const entry of entries) {
    const cut = async (bytes: FileBytes) =>
      spansOf(bytes, (await sniffBytes(bytes)).compression, dialectOf(entry), partBytesOf(entry.size));
    if (entry.isDeflated) parts.push(part(entry.size, { entry }));
    else for (const span of await withFile(path, cut, entry)) parts.push(part(span.end - span.start, { entry, span }));
  }
  return parts.length > 0 ? parts : [part(size, { fault: 'it lists no WARC file' })];
}

async function readEntry(stored: Bytes, file: string, entry: Entry, span: Span | undefined, sink: Sink): Promise<void> {
  const onProblem = (place: string, cause: string) => sink.problem(file, `${entry.name}, ${place}`, cause);
  if (span) return readSpan(stored, dialectOf(entry), span, sink, onProblem);
  const inflated = new Members(stored, new Deflate(stored), 0, () => false);
  const onDamage = (offset: number, cause: string) => onProblem(`byte ${offset}`, cause);
  try {
    if (!inflated.advance(onDamage)) return;
    const { compression } = await sniffBytes(inflated);
    await readSpan(
      inflated,
      dialectOf(entry),
      { compression, start: 0, end: Number.POSITIVE_INFINITY },
      sink,
      onProblem,
    );
    inflated.advance(onDamage);
  } finally {
    inflated.close();
  }
}

export const waczReader: Reader<Details> = {
  format: 'wacz',
  recognises,

  async plan(sources) {
    const parts: Part<Details>[][] = [];
    for (const source of sources) parts.push(await partsOf(source));
    return parts.flat();
  },

  read({ files: [file], bytes: size, details }, sink) {
    if ('entry' in details)
      return withFile(file, (bytes) => readEntry(bytes, file, details.entry, details.span, sink), details.entry);
    // The directory comes last, so a download that broke off has none; the gzip members in it can still be found.
    sink.problem(file, `byte ${size}`, `${details.fault}, so the file is searched for records`);
    return withFile(file, (bytes) =>
      readSpan(bytes, warc, { compression: 'gzip', start: 0, end: size }, sink, () => {}),
    );
  },
};

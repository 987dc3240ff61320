// WACZ: a zip file whose `archive/` folder holds WARC files, or that holds other WACZ files, as a downloaded collection
// does. Stored entries are read, and cut, where they lie; a deflated entry is one part.
import { messageOf, systemCode } from '../../core/errors.js';
import type { Part, Reader, Source } from '../reader.js';
import type { Sink } from '../sink.js';
import { type Bytes, withFile } from '../stream/bytes.js';
import { Members } from '../stream/content.js';
import { Deflate } from '../stream/gzip.js';
import { sniffBytes } from '../stream/source.js';
import { arc } from './arc.js';
import { partBytesOf, readSpan, type Span, spansOf } from './archive.js';
import type { Dialect } from './dialect.js';
import { warc } from './warc.js';
import { sliceOf, type ZipEntry, zipEntries } from './zip.js';

/** An archive, a deflated zip file, or a zip file that cannot be listed. Its name has those of the files around it. */
interface Entry extends ZipEntry {
  /** How many zip files it lies in. */
  depth: number;
  /** Why it cannot be listed. */
  fault?: string;
}

interface Details {
  entry: Entry;
  /** Absent if the entry is read whole. */
  span?: Span;
}

const ARCHIVE_ENTRY = /^archive\/.*[^/]$|\.wacz$|\.w?arc(?:\.gz|\.zstd?)?$/i;
const FIRST_ENTRY = /^(?:archive\/|indexes\/|pages\/|logs\/|datapackage)|\.wacz$|\.w?arc(?:\.gz|\.zstd?)?$/i;
const LOCAL_HEADER = 0x04034b50;
const LOCAL_HEADER_BYTES = 30;
/** A zip file can be made to hold itself. */
const MAX_DEPTH = 5;

const dialectOf = ({ name }: Entry): Dialect => (/\.arc(?:\.\w+)?$/i.test(name) ? arc : warc);
const isZip = ({ name }: Entry): boolean => /\.(?:wacz|zip)$/i.test(name);

function recognises({ path, head, compression }: Source): boolean {
  if (compression !== 'none' || head.length < LOCAL_HEADER_BYTES || head.readUInt32LE(0) !== LOCAL_HEADER) return false;
  const name = head.toString('utf8', LOCAL_HEADER_BYTES, LOCAL_HEADER_BYTES + head.readUInt16LE(26));
  return FIRST_ENTRY.test(name) || /\.wacz$/i.test(path);
}

/** The entries of the zip file at `zip` in `bytes`, and of the stored zip files in it, with offsets in `bytes`. */
async function entriesOf(bytes: Bytes, zip: Entry): Promise<Entry[]> {
  if (zip.depth >= MAX_DEPTH) return [{ ...zip, fault: `it lies inside ${MAX_DEPTH} other zip files` }];
  let listed: ZipEntry[];
  try {
    const isWanted = (name: string) => ARCHIVE_ENTRY.test(name) && !name.startsWith('__MACOSX/');
    listed = await zipEntries(sliceOf(bytes, zip), zip.size, isWanted);
  } catch (error) {
    if (systemCode(error)) throw error;
    return [{ ...zip, fault: `its zip directory cannot be read (${messageOf(error).split('.')[0]})` }];
  }
  const entries: Entry[][] = [];
  for (const { name, offset, ...sizes } of listed) {
    const entry = {
      ...sizes,
      name: zip.name ? `${zip.name}/${name}` : name,
      offset: zip.offset + offset,
      depth: zip.depth + 1,
    };
    entries.push(isZip(entry) && !entry.isDeflated ? await entriesOf(bytes, entry) : [entry]);
  }
  return entries.length > 0 ? entries.flat() : [{ ...zip, fault: 'it lists no WARC file' }];
}

const wholeOf = (name: string, size: number, depth: number): Entry => ({
  name,
  offset: 0,
  size,
  fullSize: size,
  isDeflated: false,
  depth,
});

async function partsOf({ path, size }: Source): Promise<Part<Details>[]> {
  const parts: Part<Details>[] = [];
  const add = (bytes: number, details: Details) => parts.push({ format: 'wacz', files: [path], bytes, details });
  for (const entry of await withFile(path, (bytes) => entriesOf(bytes, wholeOf('', size, 0)))) {
    if (entry.isDeflated || entry.fault) {
      add(entry.size, { entry });
      continue;
    }
    const spans = await withFile(
      path,
      async (bytes) => spansOf(bytes, (await sniffBytes(bytes)).compression, dialectOf(entry), partBytesOf(entry.size)),
      entry,
    );
    for (const span of spans) add(span.end - span.start, { entry, span });
  }
  return parts;
}

async function readEntry(stored: Bytes, file: string, { entry, span }: Details, sink: Sink): Promise<void> {
  const onProblem = (place: string, cause: string) =>
    sink.problem(file, entry.name ? `${entry.name}, ${place}` : place, cause);
  const readWhole = async (bytes: Bytes) => {
    const { compression } = await sniffBytes(bytes);
    await readSpan(bytes, dialectOf(entry), { compression, start: 0, end: Number.POSITIVE_INFINITY }, sink, onProblem);
  };
  if (span) return readSpan(stored, dialectOf(entry), span, sink, onProblem);
  if (entry.fault) {
    // The directory comes last, so a download that broke off has none; the gzip members in it can still be found.
    onProblem(`byte ${entry.size}`, `${entry.fault}, so the file is searched for records`);
    return readSpan(stored, warc, { compression: 'gzip', start: 0, end: entry.size }, sink, () => {});
  }
  if (!entry.isDeflated) return readWhole(stored);
  const inflated = new Members(stored, new Deflate(stored), 0, () => false);
  const onDamage = (offset: number, cause: string) => onProblem(`byte ${offset}`, cause);
  try {
    if (!inflated.advance(onDamage)) return;
    if (!isZip(entry)) await readWhole(inflated);
    else {
      for (const inner of await entriesOf(inflated, wholeOf(entry.name, entry.fullSize, entry.depth)))
        await readEntry(sliceOf(inflated, inner), file, { entry: inner }, sink);
    }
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

  read: ({ files: [file], details }, sink) =>
    withFile(file, (bytes) => readEntry(bytes, file, details, sink), details.entry),
};

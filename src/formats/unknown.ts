// What to tell the user about a file that no reader knows.
import { isUtf8 } from 'node:buffer';
import type { Source } from './reader.js';
import { Refusal } from './table/survey.js';

const KIND = 'files of no known format';
const FORMATS =
  'Give WARC, ARC, WAT, WET, WACZ, a link table (two columns or more), JSON, Parquet, .xlsx, Matrix Market, GEXF, GraphML, GML or WebGraph BV';

/** Files that people do bring, by how they start. Some would pass for tables, and be misread. */
const NEAR_MISSES: [RegExp, string][] = [
  [/^PK\p{Cc}{2}/u, 'this is a zip file, or a spreadsheet that is not .xlsx. Unpack it, or save it as .xlsx or CSV'],
  [/^\xd0\xcf.\xe0/, 'this is an old or encrypted Office document. Save the sheet as .xlsx or CSV'],
  [/^(?:BZh\d1AY|\xfd7zXZ|7z\xbc\xaf)/, 'only gzip and zstd compression can be read. Unpack the file first'],
  [/^PAR1/, 'a Parquet file cannot be read through gzip or zstd. Unpack it first'],
  [/^.{257}ustar/s, 'this is a tar file. Unpack it, and give the folder'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the data. Fetch the data with git lfs pull'],
  [/^\s*\*(?:vertices|network)\b/i, 'Pajek files cannot be read. Save the graph as GEXF, GraphML or GML'],
  [/^ ?CDX [a-zA-Z] /, 'this is the index of an archive. Give the archive itself'],
  [/^(?:\s*<[?!][^>]*>)*\s*<RDF\b/, 'this is a directory dump. Give it with --labels'],
  [/^\s*<[?!a-z]/i, `this is XML or HTML of no known kind. ${FORMATS}`],
];

/** For a file that is no table either. */
export const unknownFormat = (text: string): Refusal =>
  new Refusal(
    KIND,
    /^\s*[[{]\s*["{[]/.test(text)
      ? 'this is JSON, but not an array or lines of records with a url, or with a source and a target. See docs/tables.md'
      : `the format is not known. ${FORMATS}`,
  );

export function nearMiss({ path, head }: Source, text: string): Refusal | undefined {
  if (path.endsWith('.graph') && !isUtf8(head.subarray(0, head.lastIndexOf(0x0a) + 1 || undefined))) {
    return new Refusal(KIND, 'a WebGraph graph needs its .properties file. Put that beside it');
  }
  const starts = [head.toString('latin1', 0, 512), text.slice(0, 512)];
  const cause = NEAR_MISSES.find(([pattern]) => starts.some((start) => pattern.test(start)))?.[1];
  return cause === undefined ? undefined : new Refusal(KIND, cause);
}

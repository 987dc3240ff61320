// A rough forecast of the memory and the disk that a job needs, for --dry-run. A loaded run gives the true counts;
// otherwise they are guessed from the inputs' sizes, which for an unusual snapshot may be off severalfold.
import { closeSync, existsSync, openSync, readSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { memoryBudget, memoryNeeded } from '../core/memory-budget.js';
import type { Fingerprint } from '../store/fingerprint.js';

export interface SnapshotSize {
  pages: number;
  links: number;
  /** What the names and the text of the pages take when stored. */
  contentBytes: number;
}

export interface Estimate {
  pages: number;
  links: number;
  /** Whether those counts are a guess, and not a loaded run's. */
  guessed: boolean;
  /** The least --memory that will do. */
  memoryBytes: number;
  budgetBytes: number;
  /** The most that the run folder holds at one time, with the work files. */
  diskBytes: number;
  freeDiskBytes: number;
}

const SAMPLE_BYTES = 1 << 16;
/** Web graphs and host graphs have 10 to 30 links a page. */
const LINKS_PER_PAGE = 16;
/** Tables and archives of pages shrink four- to fivefold under gzip. */
const COMPRESSION = 4.5;
/** In a crawl, for each link: the bytes of HTML, and the share of a page, since most targets are not captured. */
const ARCHIVE = { bytesPerLink: 700, pagesPerLink: 0.25, storedShare: 0.4 };
/** The peak comes during the trawl. These fit the billion-link benchmark; a real crawl's links pack tighter. */
const DISK_PER_LINK = 24;
const DISK_PER_PAGE = 40;

function sampleOf(path: string, position = 0): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const sample = Buffer.alloc(SAMPLE_BYTES);
    return sample.subarray(0, readSync(descriptor, sample, 0, sample.length, position));
  } finally {
    closeSync(descriptor);
  }
}

async function guessFile({ path, size }: Fingerprint): Promise<SnapshotSize> {
  const { constants, gunzipSync } = await import('node:zlib');
  let head = size > 0 ? sampleOf(path) : Buffer.alloc(0);
  let bytes = size;
  if (head[0] === 0x1f && head[1] === 0x8b) {
    try {
      const text = gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
      [bytes, head] = [(size * text.length) / head.length, text.subarray(0, SAMPLE_BYTES)];
    } catch {
      // The load will report the damage.
    }
  }
  const text = head.toString('latin1');
  const isArchive = /^(?:WARC\/|filedesc:|PK|\s*[<{])/.test(text) || /\.(?:warc|arc|wat|wacz)\b/i.test(path);
  const isBinary = head.includes(0);
  if (isArchive) {
    const plain = isBinary && bytes === size ? COMPRESSION * size : bytes;
    const links = plain / ARCHIVE.bytesPerLink;
    return { pages: links * ARCHIVE.pagesPerLink, links, contentBytes: plain * ARCHIVE.storedShare };
  }
  // A binary graph or a columnar table takes a few bytes a link; a text table, one line.
  if (isBinary) return { pages: size / 4 / LINKS_PER_PAGE, links: size / 4, contentBytes: 0 };
  // Sorted numbers make the first lines the shortest, so a file that is not compressed is sampled in the middle.
  const lines =
    bytes === size && size > 2 * SAMPLE_BYTES ? sampleOf(path, Math.floor(size / 2)).toString('latin1') : text;
  const links = (bytes * lines.split('\n').length) / Math.max(1, lines.length);
  return { pages: links / LINKS_PER_PAGE, links, contentBytes: bytes / 4 };
}

/** Many files are taken to be like this many of them, spread over the list. */
const SAMPLED_FILES = 64;

export async function guessSize(inputs: readonly Fingerprint[]): Promise<SnapshotSize> {
  const sample = inputs.filter((_, k) => k % Math.ceil(inputs.length / SAMPLED_FILES) === 0);
  const bytesOf = (files: readonly Fingerprint[]) => files.reduce((sum, { size }) => sum + size, 0);
  const sizes = await Promise.all(sample.map(guessFile));
  const total = (key: keyof SnapshotSize) =>
    Math.round((sizes.reduce((sum, size) => sum + size[key], 0) * bytesOf(inputs)) / Math.max(1, bytesOf(sample)));
  return { pages: total('pages'), links: total('links'), contentBytes: total('contentBytes') };
}

function freeDisk(folder: string): number {
  if (!existsSync(folder)) return freeDisk(dirname(folder));
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

export const estimateOf = ({ pages, links, contentBytes }: SnapshotSize, guessed: boolean, out: string): Estimate => ({
  pages,
  links,
  guessed,
  memoryBytes: memoryNeeded(pages),
  budgetBytes: memoryBudget().bytes,
  diskBytes: contentBytes + DISK_PER_LINK * links + DISK_PER_PAGE * pages,
  freeDiskBytes: freeDisk(resolve(out)),
});

// How a format joins the load: it recognises its files, cuts them into parts, and reads one part at a time.
import type { ReadSettings } from './settings.js';
import type { Sink } from './sink.js';

export interface InputFile {
  readonly path: string;
  /** The folder that was given as an input, if the file was found by walking it. */
  readonly folder?: string;
}

export interface Source extends InputFile {
  readonly size: number;
  readonly compression: 'none' | 'gzip' | 'zstd';
  /** The first 64 KB of the content, after decompression. */
  readonly head: Buffer;
}

/** One task's share of the inputs, as small plain JSON. The cut may depend on a file's size, never on threads. */
export interface Part<Details = unknown> {
  readonly format: string;
  /** Every file that is read for it: the part is parsed again when one of them changes. */
  readonly files: string[];
  /** How much of the files it covers, for progress. */
  readonly bytes: number;
  readonly details: Details;
  /** The size that a file states for itself, on its first part, so that what is too large is refused at once. */
  readonly stated?: { file: string; pages?: number; links?: number };
}

export interface Reader<Details = unknown> {
  readonly format: string;
  recognises(source: Source): boolean;
  /** Gets all the files it recognised, in order of path, so that it can join small ones as well as cut large ones. */
  plan(sources: Source[], settings: ReadSettings): Part<Details>[] | Promise<Part<Details>[]>;
  read(part: Part<Details>, sink: Sink, settings: ReadSettings): void | Promise<void>;
}

export interface Problem {
  file: string;
  place: string;
  cause: string;
}

export interface Plan {
  readonly parts: Part[];
  /** Files of each format. */
  readonly formats: Record<string, number>;
  /** Files that were left out by design, by kind. */
  readonly skipped: Record<string, number>;
  /** Files that should have been readable and are not, such as empty ones. */
  readonly problems: Problem[];
  /** Files that are loaded but need a warning, by kind. */
  readonly notices: Record<string, number>;
  readonly tables: TableReading[];
}

/** How one table, or several with the same columns, were understood. */
export interface TableReading {
  /** The first of the files. */
  file: string;
  files: number;
  /** `link table`, `vertex table`, `adjacency list` or `adjacency matrix`. */
  layout: string;
  /** For each column that was read, by its heading or number: what it was taken for. */
  columns: [column: string, role: string][];
  ignored: string[];
}

export const UNDATED_FILES = 'files with no dates, which --from and --until let pass whole';

/** Adds to one of a plan's counts. */
export function count(counts: Record<string, number>, what: string, number = 1): void {
  counts[what] = (counts[what] ?? 0) + number;
}

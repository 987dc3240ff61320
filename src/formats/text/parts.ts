// Cuts a large plain text file into parts that threads read side by side.
import { closeSync, openSync, readSync } from 'node:fs';
import type { Part, Source } from '../reader.js';
import type { TextFile } from './blocks.js';

/** Each part numbers its names anew, so parts are as large as keeps a few threads busy. */
const PARTS_WANTED = 8;
const MIN_PART_BYTES = 8 << 20;
const MAX_PART_BYTES = 128 << 20;
/** How far past the ideal place a cut is looked for. */
export const CUT_WINDOW_BYTES = 1 << 20;

export type TextDetails<Layout = undefined> = { file: TextFile; layout: Layout };

/** Given text from anywhere in a file (one character a byte): where a record surely starts in it, or 0. */
export type FindStart = (window: string) => number;

const afterLineEnd: FindStart = (window) => window.indexOf('\n') + 1;

export function textParts<Layout>(
  format: string,
  { path, size, compression }: Pick<Source, 'path' | 'size' | 'compression'>,
  encoding: string,
  layout: Layout,
  findStart = afterLineEnd,
): Part<TextDetails<Layout>>[] {
  const part = (bytes: number, range?: TextFile['range']) => ({
    format,
    files: [path],
    bytes,
    details: { file: { path, compression, encoding, range }, layout },
  });
  if (compression !== 'none' || encoding !== 'utf-8' || size < 2 * MIN_PART_BYTES) return [part(size)];
  const cuts = [0, ...cutsIn(path, size, findStart), size];
  return cuts.slice(1).map((end, k) => part(end - cuts[k], [cuts[k], end]));
}

function cutsIn(path: string, size: number, findStart: FindStart): number[] {
  const count = Math.max(Math.ceil(size / MAX_PART_BYTES), Math.min(PARTS_WANTED, Math.floor(size / MIN_PART_BYTES)));
  const window = Buffer.allocUnsafe(CUT_WINDOW_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    return Array.from({ length: count - 1 }, (_, k) => Math.floor(((k + 1) * size) / count)).flatMap((ideal) => {
      const start = findStart(window.toString('latin1', 0, readSync(descriptor, window, 0, window.length, ideal)));
      return start > 0 ? [ideal + start] : [];
    });
  } finally {
    closeSync(descriptor);
  }
}

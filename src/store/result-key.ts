// A result's key is RECIPE-CONTENT: a digest of all that the stage was given, then a digest of the bytes it wrote.
// The recipe says whether a stage must run again. Later stages record the whole key, so they are dropped when the same
// recipe gives other bytes, as it may under a time limit. A key of format 1 is the recipe alone.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from './digest.js';

/** A section file ends with its table's checksum and length, and the table has the checksum of every block. */
const TAIL_BYTES = 8;

export const recipeOf = (key: string): string => key.split('-')[0];

function sizeAndTail(path: string): [number, string] {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const tail = Buffer.alloc(Math.min(size, TAIL_BYTES));
    readSync(descriptor, tail, 0, tail.length, size - tail.length);
    return [size, tail.toString('hex')];
  } finally {
    closeSync(descriptor);
  }
}

export const resultKey = (recipe: string, folder: string, files: readonly string[]): string =>
  `${recipe}-${digest(files.map((file) => [file, ...sizeAndTail(join(folder, file))]))}`;

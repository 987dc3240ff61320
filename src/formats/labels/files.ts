// The files that a path to labels stands for. A folder is a Curlie dump, or the parts of one table.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { isUnderscored } from '../folders.js';
import { walk } from '../inputs.js';

const SITES = /-c\.tsv(?:\.gz)?$/;
/** Other files are not taken: a folder that holds both train.tsv and test.tsv is no set of labels. */
const TABLE_PART = /[\\/](?:part[-.][^\\/]*|[^\\/]*\.parquet|[^\\/=]+=[^\\/]*[\\/][^\\/]+)$/;
const CATEGORIES = /-s\.tsv(?:\.gz)?$/;

/** `categories` is empty unless this is a Curlie dump: its folder, or one of its `*-c.tsv` files. */
export function labelSources(path: string): { labels: string[]; categories: string[] } {
  const isFolder = statSync(path).isDirectory();
  if (!isFolder && !SITES.test(path)) return { labels: [path], categories: [] };
  const folder = isFolder ? path : dirname(path);
  const files = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
  const labels = isFolder ? files.filter((file) => SITES.test(file)) : [path];
  if (labels.length > 0) return { labels, categories: files.filter((file) => CATEGORIES.test(file)) };
  const parts = [...walk(path)].filter((file) => TABLE_PART.test(file) && !isUnderscored({ path: file, folder }));
  if (parts.length === 0) {
    const cause = 'is a folder with no Curlie dump (*-c.tsv), Parquet files or part-* files in it';
    throw new WebtrawlError('input', `${path} ${cause}. Give a file of labels`);
  }
  return { labels: parts, categories: [] };
}

/** Every file that is read for these labels, to tell when they have changed. */
export const labelFiles = (path: string): string[] => Object.values(labelSources(path)).flat();

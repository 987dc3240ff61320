// The files that a path to labels stands for. It is one file, except for a Curlie dump, which is a folder of them.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';

const SITES = /-c\.tsv(?:\.gz)?$/;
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
  if (labels.length === 0) {
    throw new WebtrawlError('input', `${path} is a folder with no Curlie dump (*-c.tsv) in it. Give a file of labels`);
  }
  return { labels, categories: files.filter((file) => CATEGORIES.test(file)) };
}

/** Every file that is read for these labels, to tell when they have changed. */
export const labelFiles = (path: string): string[] => Object.values(labelSources(path)).flat();

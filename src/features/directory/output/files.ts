import type { Directory } from '../directory.js';
import { bookmarks } from './bookmarks.js';
import { directoryCsv } from './csv.js';
import { opml } from './opml.js';
import { siteFiles } from './site.js';

const DOWNLOADS = [
  { label: 'JSON', file: 'directory.json', write: (directory: Directory) => `${JSON.stringify(directory, null, 1)}\n` },
  { label: 'CSV', file: 'directory.csv', write: directoryCsv },
  { label: 'Bookmarks', file: 'bookmarks.html', write: bookmarks },
  { label: 'OPML', file: 'directory.opml', write: opml },
];

/** The content of every file of a directory, by its path. */
export const directoryFiles = (directory: Directory): Map<string, string> =>
  new Map([
    ...siteFiles(directory, DOWNLOADS),
    ...DOWNLOADS.map(({ file, write }) => [file, write(directory)] as const),
  ]);

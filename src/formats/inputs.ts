// From what the user typed (files, folders, globs) to the files to read.
import { type Dirent, existsSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { systemCode, WebtrawlError } from '../core/errors.js';
import { bvFilesOf } from './graph/bv-files.js';
import type { InputFile } from './reader.js';

/** The markers and unfinished work of Spark and Hadoop. A shell's `out/*` names them too. */
const MARKER = /^(?:_SUCCESS|_temporary|_(?:common_|spark_)?metadata|_(?:started|committed)_\w+|.*_\$folder\$)$/;
/** Hidden files, and what Windows, macOS and Excel leave beside the data. */
const CLUTTER = /^(?:\.|~\$|__MACOSX$|Thumbs\.db$|desktop\.ini$)/;

/** The files that absolute paths stand for, each once, in order of path. A BV graph brings its companion files. */
export async function findInputs(inputs: string[]): Promise<InputFile[]> {
  const found = new Map<string, InputFile>();
  for (const input of inputs) {
    if (MARKER.test(basename(input)) && inputs.some((other) => !MARKER.test(basename(other)))) continue;
    const files = (await pathsOf(input)).flatMap(filesAt);
    if (files.length === 0) throw new WebtrawlError('input', `${input} holds no files to load. Check the path`);
    // A file that is both named and found in a folder counts as named.
    for (const file of files) if (!file.folder || !found.has(file.path)) found.set(file.path, file);
  }
  return [...found.keys()].sort().map((path) => found.get(path) as InputFile);
}

async function pathsOf(input: string): Promise<string[]> {
  if (existsSync(input) || bvFilesOf(input)) return [input];
  if (!/[*?[{]/.test(input)) throw new WebtrawlError('input', `${input}: no such file or folder. Check the path`);
  const { glob } = await import('tinyglobby');
  // The folders above the first wildcard are a plain path, whatever brackets their names have.
  const [, cwd, pattern] = /^([^*?[{]*[\\/])(.*)$/s.exec(input) as RegExpExecArray;
  const options = { cwd, absolute: true, onlyFiles: false, expandDirectories: false };
  const all = await glob(process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern, options);
  const matches = all.filter(
    (match) =>
      !match
        .slice(cwd.length)
        .split('/')
        .some((name) => MARKER.test(name)),
  );
  if (matches.length === 0) throw new WebtrawlError('input', `no file matches ${input}. Check the pattern`);
  return matches.map((match) => join(match));
}

function filesAt(path: string): InputFile[] {
  const stats = statsOf(path);
  if (!stats?.isDirectory()) {
    const graph = bvFilesOf(path);
    return (graph ? Object.values(graph) : [path]).map((file) => ({ path: file }));
  }
  if (isRun(path)) {
    throw new WebtrawlError('input', `${path} is a run, not an input. Load its inputs, or an export of its links`);
  }
  const folder = path.replace(/(?<=.)[\\/]$/, '');
  return Array.from(walk(folder), (file) => ({ path: file, folder }));
}

export function* walk(folder: string, seen = new Set<string>()): Generator<string> {
  const real = realpathSync(folder);
  if (seen.has(real) || isRun(folder)) return;
  seen.add(real);
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    if (CLUTTER.test(entry.name) || MARKER.test(entry.name)) continue;
    const path = join(folder, entry.name);
    const kind: Dirent | Stats | undefined = entry.isSymbolicLink() ? statsOf(path) : entry;
    if (kind?.isDirectory()) yield* walk(path, seen);
    else if (kind?.isFile()) yield path;
  }
}

const isRun = (folder: string): boolean => existsSync(join(folder, 'manifest.pb'));

/** Nothing for a missing file, or for a symbolic link that leads nowhere. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (systemCode(error) === 'ELOOP') return undefined;
    throw error;
  }
}

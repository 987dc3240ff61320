// Files that lie beside the data in other tools' folders, and could be mistaken for it.
import { basename, dirname, join, relative } from 'node:path';
import type { InputFile } from './reader.js';

/** WebGraph's transposed, renumbered and symmetrised copies of NAME, and its caches of offsets. */
const DERIVED_GRAPH = /(?:(?:-hc|-nat|-sym|-simple)(?:-t)?|-t)\.(?:graph|properties|offsets|urls(?:\.gz)?)$/;
const KONECT_COMPANION = /^(?:meta|ent|rel|README)\./;

/** Hadoop, Spark and pyarrow read no file or folder whose name starts with `_`, unless it is a partition. */
export const isUnderscored = ({ path, folder }: InputFile): boolean =>
  folder !== undefined &&
  relative(folder, path)
    .split(/[\\/]/)
    .some((name) => /^_[^=]*$/.test(name));

/** The paths that are not to be read, each with the kind under which it is counted. */
export function leftOutOfFolders(files: InputFile[]): Map<string, string> {
  const paths = new Set(files.map(({ path }) => path));
  const konectFolders = new Set(
    files.filter(({ path }) => basename(path).startsWith('out.')).map(({ path }) => dirname(path)),
  );
  const leftOut = new Map<string, string>();
  for (const file of files) {
    const { path } = file;
    const [folder, name] = [dirname(path), basename(path)];
    if (isUnderscored(file)) leftOut.set(path, 'files whose name, or whose folder, starts with _');
    else if (DERIVED_GRAPH.test(name) && paths.has(join(folder, name.replace(DERIVED_GRAPH, '.graph'))))
      leftOut.set(path, 'files of a transposed or renumbered copy of a graph');
    else if (konectFolders.has(folder) && KONECT_COMPANION.test(name) && !/\.(?:csv|tsv)\b/.test(name))
      leftOut.set(path, 'files that describe a KONECT graph');
  }
  return leftOut;
}

// Puts the cores of all parts in one order, most links first, without holding them in memory.
import { SectionFile } from '../../../store/section-file.js';
import { CoreWriter, writeCoreIndex } from '../stored.js';
import type { Found } from '../summary.js';

/** A file with the sections `offsets` and `pages` of a sorted `CoreList`. */
export interface SortedCores {
  readonly file: string;
  /** Its runs of cores with equally many links, as `links, cores, links, cores, ...`. */
  readonly runs: number[];
}

/** Merges the lists, up to `limit` cores, and writes them to `folder` if there is one. Ties keep the lists' order. */
export function mergeCores(
  lists: SortedCores[],
  limit: number,
  folder: string | undefined,
): Pick<Found, 'coreLinks' | 'largest'> {
  const cursors = lists.map(({ file, runs }) => ({ file: new SectionFile(file), runs, run: 0, core: 0 }));
  const writer = folder === undefined ? undefined : new CoreWriter(folder, 'disjoint');
  let largest: Found['largest'];
  let [room, coreLinks] = [limit, 0];
  while (room > 0) {
    const links = cursors.reduce((most, { runs, run }) => Math.max(most, runs[run] ?? 0), 0);
    if (links === 0) break;
    for (const cursor of cursors) {
      if (cursor.runs[cursor.run] !== links || room === 0) continue;
      const count = Math.min(room, cursor.runs[cursor.run + 1]);
      if (writer || !largest) {
        const offsets = cursor.file.section('offsets').uint32Range(2 * cursor.core, 2 * (cursor.core + count) + 1);
        largest ??= { fans: offsets[1] - offsets[0], centers: offsets[2] - offsets[1] };
        writer?.append(offsets, cursor.file.section('pages').uint32Range(offsets[0], offsets[2 * count]));
      }
      cursor.core += count;
      cursor.run += 2;
      room -= count;
      coreLinks += count * links;
    }
  }
  if (writer) writeCoreIndex(folder as string, writer.finish());
  return { coreLinks, largest: largest ?? { fans: 0, centers: 0 } };
}

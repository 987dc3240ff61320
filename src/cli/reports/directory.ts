import { join } from 'node:path';
import type { DirectorySummary } from '../../features/directory/build.js';
import { count, plural, shorten, table } from '../format.js';

const SHOWN = 20;
const SOURCES = {
  taxonomy: 'the taxonomy',
  categories: "the run's categories",
  themes: "the run's themes",
  communities: "the run's communities",
};

const some = (names: string[]) => shorten(names.join('; '), 200);

export function directoryLines(summary: DirectorySummary): string[] {
  const { out, source, topics, pages, branches, empty, emerging, unlisted, copied, taxonomyFile } = summary;
  const rows = branches.slice(0, SHOWN).map((branch) => [branch.pages, branch.topics, shorten(branch.name, 60)]);
  const lines = [
    `Listed ${plural(pages, 'page')} in ${plural(topics, 'topic')}, from ${SOURCES[source]}`,
    ...(rows.length > 0 ? table(rows, { head: ['pages', 'topics', 'branch'], indent: '  ' }) : []),
  ];
  if (branches.length > SHOWN) lines.push(`  and ${count(branches.length - SHOWN)} more`);
  if (unlisted > 0) lines.push(`  left out: ${plural(unlisted, 'community', 'communities')}; raise --communities`);
  if (summary.hasMoreThemes) lines.push('  left out: the smallest themes; raise --max-themes');
  if (copied > 0) lines.push(`  left out: ${plural(copied, 'community', 'communities')} whose hubs repeat one list`);
  if (empty.length > 0) lines.push(`  empty: ${some(empty)}`);
  if (emerging?.count === 0) lines.push('No emerging topics: every community fits a topic');
  if (emerging?.count) lines.push(`${plural(emerging.count, 'emerging topic')}: ${some(emerging.names)}`);
  lines.push('');
  if (taxonomyFile) lines.push(`Wrote ${taxonomyFile}. Edit it, and then give it as --taxonomy`);
  if (out) lines.push(`Open ${join(out, 'index.html')}; beside it are JSON, CSV, bookmarks and OPML`);
  return lines;
}

import { basename } from 'node:path';
import type { LoadSummary } from '../../features/load/summary.js';
import type { TableReading } from '../../formats/reader.js';
import { bytes, count, plural, table } from '../format.js';
import { platformLines } from './platforms.js';

const WARNED_PROBLEMS = 5;
const LISTED_TABLES = 5;
const LISTED_IGNORED = 6;

function tableLines(tables: TableReading[]): string[] {
  const lines = tables.slice(0, LISTED_TABLES).flatMap(({ file, files, layout, columns, ignored }) => {
    const taken = columns.map(([column, role]) => (column.toLowerCase() === role ? column : `${column} as ${role}`));
    const more = ignored.length - LISTED_IGNORED;
    return [
      `  ${basename(file)}${files > 1 ? ` and ${count(files - 1)} like it` : ''}: ${layout}${taken.length > 0 ? ` (${taken.join(', ')})` : ''}`,
      ...(ignored.length > 0
        ? [`    not read: ${ignored.slice(0, LISTED_IGNORED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`]
        : []),
    ];
  });
  const rest = tables.length - LISTED_TABLES;
  return rest > 0 ? [...lines, `  and ${plural(rest, 'more kind')} of table, which --json lists`] : lines;
}

export function loadLines(load: LoadSummary): string[] {
  const formats = Object.entries(load.formats).map(([format, files]) => `${count(files)} ${format}`);
  const leftOut = Object.entries({ 'self-links': load.selfLinks, 'repeated links': load.repeats, ...load.skipped })
    .filter(([, number]) => number > 0)
    .sort((a, b) => b[1] - a[1]);
  return [
    `Loaded ${plural(load.pages, 'page')} (${count(load.captured)} captured) on ${plural(load.sites, 'site')}, with ${plural(load.links, 'link')}`,
    `  from ${plural(load.files, 'file')}, ${bytes(load.bytes)}${formats.length > 0 ? ` (${formats.join(', ')})` : ''}`,
    ...tableLines(load.tables ?? []),
    ...platformLines(load.platforms),
    ...(leftOut.length > 0
      ? [
          '  left out:',
          ...table(
            leftOut.map(([what, number]) => [number, what]),
            { indent: '    ' },
          ),
        ]
      : []),
    ...(load.damaged > 0
      ? [`  damaged: ${plural(load.damaged, 'place')} in ${plural(load.damagedFiles, 'file')}`]
      : []),
  ];
}

export function loadWarnings({ problems, damaged, notices = {} }: LoadSummary, run: string): string[] {
  const noticed = Object.entries(notices).map(([what, number]) => `${what}: ${count(number)}`);
  const listed = problems.slice(0, WARNED_PROBLEMS).map(({ file, place, cause }) => `${file}, ${place}: ${cause}`);
  const rest = damaged - listed.length;
  return rest > 0
    ? [...noticed, ...listed, `${plural(rest, 'more damaged place')}. List them with: webtrawl export ${run} problems`]
    : [...noticed, ...listed];
}

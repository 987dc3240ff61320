import type { LoadSummary } from '../../features/load/summary.js';
import { bytes, count, plural, table } from '../format.js';

const WARNED_PROBLEMS = 5;

export function loadLines(load: LoadSummary): string[] {
  const formats = Object.entries(load.formats).map(([format, files]) => `${count(files)} ${format}`);
  const leftOut = Object.entries({ 'self-links': load.selfLinks, 'repeated links': load.repeats, ...load.skipped })
    .filter(([, number]) => number > 0)
    .sort((a, b) => b[1] - a[1]);
  return [
    `Loaded ${plural(load.pages, 'page')} (${count(load.captured)} captured) on ${plural(load.sites, 'site')}, with ${plural(load.links, 'link')}`,
    `  from ${plural(load.files, 'file')}, ${bytes(load.bytes)}${formats.length > 0 ? ` (${formats.join(', ')})` : ''}`,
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

export function loadWarnings({ problems, damaged }: LoadSummary, run: string): string[] {
  const listed = problems.slice(0, WARNED_PROBLEMS).map(({ file, place, cause }) => `${file}, ${place}: ${cause}`);
  const rest = damaged - listed.length;
  return rest > 0
    ? [...listed, `${plural(rest, 'more damaged place')}. List them with: webtrawl export ${run} problems`]
    : listed;
}

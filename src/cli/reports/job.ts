import { relative } from 'node:path';
import type { JobReport } from '../../job/report.js';
import { duration, table } from '../format.js';
import { paragraphs } from '../paragraphs.js';
import { stageLines } from './stats.js';
import { overviewLines } from './themes.js';

/** A path as it would be typed from the working folder. */
function typed(path: string): string {
  const near = relative('.', path) || '.';
  const shown = near.startsWith('..') ? path : near;
  return /^[\w./:\\@+-]+$/.test(shown) ? shown : `'${shown.replaceAll("'", "'\\''")}'`;
}

export function jobLines(report: JobReport): string[] {
  const { best, bestCopied, bestThemes, trawls, reused, outputs, seconds } = report;
  const run = typed(report.out);
  const { communities, themes } = overviewLines(report);
  const [first] = [...best, ...bestCopied];
  const next = [
    ...(bestThemes.length > 0 ? [[`webtrawl show ${run} T${bestThemes[0].id}`, 'open a theme']] : []),
    ...(first ? [[`webtrawl show ${run} ${first.id}`, 'read a community']] : []),
    [`webtrawl serve ${run}`, 'explore in a browser'],
    ...(first ? [[`webtrawl export ${run} communities`, 'take them away']] : []),
  ];
  const trawlRows = trawls.map(({ name, cores, communities, folder }) => [name, cores, communities, typed(folder)]);
  return paragraphs(
    stageLines(report, communities),
    themes,
    trawls.length > 1 ? table(trawlRows, { head: ['trawl', 'cores', 'communities', 'run folder'] }) : [],
    outputs.map((output) => `${output.reused ? 'Up to date:' : 'Wrote'} ${typed(output.out)}`),
    [
      `Done in ${duration(seconds)}${reused.length > 0 ? ` (already up to date: ${reused.join(', ')})` : ''}. Next:`,
      ...table(next, { indent: '  ' }),
    ],
  );
}

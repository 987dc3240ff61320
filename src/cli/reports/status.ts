import type { Status } from '../../features/inspect/status.js';
import { bytes, count, duration, plural, table } from '../format.js';
import { paragraphs } from '../paragraphs.js';
import { describeProgress } from '../progress.js';

/** The count that says most about each stage. */
const OUTCOMES: Record<string, [key: string, unit: string]> = {
  load: ['links', 'links'],
  prune: ['kept', 'links kept'],
  trawl: ['cores', 'cores'],
  expand: ['communities', 'communities'],
  classify: ['classified', 'pages'],
  index: ['terms', 'terms'],
};

export function statusLines({ state, writer, activity, stages, format }: Status): string[] {
  const doing = activity ? describeProgress(activity, 0) : 'between stages';
  const headline = {
    running: `Running in process ${writer?.pid} on ${writer?.host}. ${doing}${activity ? ` (for ${duration((Date.now() - activity.started) / 1000)})` : ''}`,
    interrupted: `Interrupted in ${doing}. Run the same command again to go on`,
    idle: stages.length > 0 ? 'Idle' : 'Idle, and nothing is loaded',
  }[state];
  const rows = stages.map(({ name, summary, seconds, peakBytes, storedBytes, finished }) => {
    const [key, unit] = OUTCOMES[name] ?? [];
    const outcome = typeof summary[key] === 'number' ? `${count(summary[key])} ${unit}` : '';
    return [
      name,
      outcome,
      duration(seconds),
      bytes(peakBytes),
      bytes(storedBytes),
      `${finished.slice(0, 19).replace('T', ' ')} UTC`,
    ];
  });
  const settings = stages.flatMap(({ name, settings, inputs }) => {
    const shown = Object.entries(settings).filter(
      ([key, value]) => key !== 'inputs' && value !== false && String(value) !== '',
    );
    const parts = [
      ...shown.map(([key, value]) => (value === true ? key : `${key} ${value}`)),
      ...(inputs.length > 0 ? [plural(inputs.length, 'input file')] : []),
    ];
    return parts.length > 0 ? [[name, parts.join(', ')]] : [];
  });
  const versions = [
    ...new Set(stages.map((stage) => `webtrawl ${stage.webtrawlVersion} on Node ${stage.nodeVersion}`)),
  ];
  return paragraphs(
    [headline],
    rows.length > 0 ? table(rows, { head: ['stage', 'result', 'time', 'peak memory', 'on disk', 'finished'] }) : [],
    table(settings),
    stages.flatMap(({ name, changedInputs }) =>
      changedInputs.map((path) => `${name} is out of date: ${path} has changed`),
    ),
    versions.length > 0 ? [`Format ${format}, made by ${versions.join(' and ')}`] : [],
  );
}

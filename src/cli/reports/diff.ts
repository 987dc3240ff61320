import type { ChangeRow, DiffedCommunity, RunDiff } from '../../features/community/queries/diff.js';
import { count, plural, shorten } from '../format.js';

const SHOWN = 10;

const named = (communities: DiffedCommunity[]): string =>
  communities.map(({ id, name, pages }) => `#${id} ${shorten(name, 48)} (${plural(pages, 'page')})`).join(' + ');

function changeLine({ before, after, joined, left }: ChangeRow): string {
  if (before.length === 0 || after.length === 0) return `  ${named([...before, ...after])}`;
  return `  ${named(before)} -> ${named(after)}: ${count(joined.length)} joined, ${count(left.length)} left`;
}

export function diffLines({ before, after, counts, changes }: RunDiff): string[] {
  const happened = Object.entries(counts).filter(([, number]) => number > 0);
  const summary = happened.map(([kind, number]) => `${count(number)} ${kind}`).join(', ');
  return [
    `${plural(before, 'community', 'communities')} before, ${count(after)} after${summary && `: ${summary}`}`,
    ...happened
      .filter(([kind]) => kind !== 'stayed')
      .flatMap(([kind, number]) => [
        '',
        kind[0].toUpperCase() + kind.slice(1),
        ...changes
          .filter(({ change }) => change === kind)
          .slice(0, SHOWN)
          .map(changeLine),
        ...(number > SHOWN ? [`  and ${count(number - SHOWN)} more; --json lists them all`] : []),
      ]),
  ];
}

import type { TrawlResult } from '../../features/trawl/summary.js';
import { count, plural, table } from '../format.js';

export function trawlLines(result: TrawlResult): string[] {
  const { pruning, left, cores, partial, coreLinks } = result;
  const funnel = [
    [pruning.loaded, 'links loaded'],
    ...removals(result).map(({ links, what }) => [`-${count(links)}`, what]),
    [left.links, `links trawled, from ${plural(left.fans, 'fan')} to ${plural(left.centers, 'center')}`],
    ...(coreLinks ? [[coreLinks, 'links in cores']] : []),
  ];
  return [
    headline(result),
    ...table(funnel, { indent: '  ' }),
    ...oneSiteLines(result),
    ...(partial ? [partialLine(result)] : []),
    ...(cores === 0 && !partial ? adviceLines(result) : []),
  ];
}

export const oneSiteLines = ({ oneSite }: Pick<TrawlResult, 'oneSite'>): string[] =>
  oneSite
    ? [
        `Nearly all links come from ${oneSite.join(' and ')}, so links inside a site count, pages are taken as independent, and site-wide menus are left out`,
      ]
    : [];

function headline({ cores, fans, centers, all, largest, partial }: TrawlResult): string {
  const kind = `${all ? 'maximal' : 'link-disjoint'} (${fans},${centers}) core`;
  if (cores === 0) return `Found no (${fans},${centers}) cores${partial ? ' so far' : ''}`;
  const size = largest
    ? `; the largest has ${plural(largest.fans, 'fan')} and ${plural(largest.centers, 'center')}`
    : '';
  return `Found ${plural(cores, kind)}${partial ? ' so far' : ''}${size}`;
}

function partialLine({ stoppedBy, cores }: TrawlResult): string {
  if (stoppedBy === 'timeout') return 'This is partial: the time ran out. Raise or drop --timeout for the rest';
  return cores === Number.MAX_SAFE_INTEGER
    ? 'This is partial: there are more than can be counted exactly. Raise --fans and --centers, or set --max-indegree'
    : 'This is partial: there are more than the limit. Raise or drop --limit for the rest';
}

/** The steps that took links away, in order. */
function removals({ pruning, peeled, fans, centers }: TrawlResult) {
  const what = `links of fans with under ${plural(centers, 'center')} and centers with under ${plural(fans, 'fan')}`;
  return [...pruning.rules, { links: peeled.links, what }].filter(({ links }) => links > 0);
}

function adviceLines({ advice, pruning }: TrawlResult): string[] {
  if (advice) return [`${advice.cause}. There are cores with ${advice.flags}`];
  return pruning.loaded === 0 ? ['The snapshot has no links'] : [];
}

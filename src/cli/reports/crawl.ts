import type { CrawlSummary } from '../../features/crawl/crawl.js';
import { count, percent, plural, table } from '../format.js';

const ENDINGS: Record<CrawlSummary['ended'], string> = {
  'max-pages': 'To go on, run this again with a higher --max-pages',
  'max-time': 'The time is up. To go on, run this again',
  postponed: 'Their hosts asked for a long wait. To go on, run this again later',
  exhausted: '',
};

export function crawlLines(summary: CrawlSummary): string[] {
  const { out, pages, resumed, relevant, truncated, outcomes, passedOver, waiting, ended, focus, log } = summary;
  const counts: [number, string][] = [
    [relevant, `on topic (${percent(relevant / (pages || 1))}): ${focus}`],
    [truncated, 'cut short by --max-bytes, --timeout or the server'],
    [outcomes.redirect, 'redirects'],
    [passedOver.tooManyRedirects, 'redirects past --max-redirects'],
    [outcomes['not-html'], 'not HTML, and not kept'],
    [outcomes.error, 'answered with an error, such as 404'],
    [outcomes.failed + outcomes.busy, 'could not be fetched; the next run tries them again'],
    [outcomes.disallowed, 'forbidden by robots.txt'],
    [outcomes.refused, 'not at public addresses; see --allow-private'],
    [passedOver.traps, 'links not followed: their paths repeat, as in a crawler trap'],
    [passedOver.frontierFull, 'links dropped, as the frontier was full'],
  ];
  return [
    `Fetched ${plural(pages, 'page')} into ${out}${resumed > 0 ? `, ${count(resumed)} of them in earlier runs` : ''}`,
    ...table(
      counts.filter(([value], k) => value > 0 || k === 0),
      { indent: '  ' },
    ),
    waiting > 0 ? `${plural(waiting, 'URL waits', 'URLs wait')}. ${ENDINGS[ended]}` : 'No link is left to follow',
    '',
    `Every URL is in ${log}. Next:`,
    `  webtrawl run ${out} --out RUN`,
  ];
}

// crawl: fetches pages from the seeds on, the most promising first, into WARC files.
import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { explain, WebtrawlError } from '../../core/errors.js';
import { type Options, resolveSettings } from '../../core/settings.js';
import { readSeeds, type Seed } from '../../formats/seeds.js';
import type { Control } from '../../runtime/control.js';
import { Fetcher } from './fetcher.js';
import { focusOf } from './focus.js';
import { CrawlFolder, type Outcome } from './folder.js';
import { OutcomeCounts } from './outcomes.js';
import { type CrawlSettings, crawlSettings } from './settings.js';
import { Visitor } from './visitor.js';
import { KnownWeb, type Target } from './web.js';

export interface CrawlSummary {
  out: string;
  files: string[];
  log: string;
  /** What a wanted page is, as in "about cheese". */
  focus: string;
  /** The pages in the folder; those that earlier runs fetched; those on the topic; those that were cut short. */
  pages: number;
  resumed: number;
  relevant: number;
  truncated: number;
  /** How many URLs came to each end. */
  outcomes: Record<Outcome, number>;
  passedOver: KnownWeb['passedOver'];
  /** URLs on the frontier. */
  waiting: number;
  /** `postponed`: all that waits is on hosts that asked for a long wait. */
  ended: 'max-pages' | 'max-time' | 'exhausted' | 'postponed';
}

interface Crawl {
  readonly settings: CrawlSettings;
  readonly control: Control;
  readonly web: KnownWeb;
  readonly visitor: Visitor;
  readonly counts: OutcomeCounts;
}

/** With nothing else to do, the crawl waits this long for a host, beyond its own delay. */
const LONGEST_IDLE = 10 * 60 * 1000;

async function resume({ visitor, control }: Crawl, { earlier }: CrawlFolder): Promise<void> {
  let lost = 0;
  for (const [done, entry] of earlier.entries()) {
    if (!visitor.recall(entry)) lost++;
    if (done % 64 !== 0) continue;
    control.onProgress?.({
      stage: 'crawl',
      step: 'reading the crawl so far',
      done,
      total: earlier.length,
      unit: 'URLs',
    });
    await setImmediate();
    control.signal?.throwIfAborted();
  }
  if (lost > 0)
    control.onWarning?.(`${lost} logged responses are no longer in their WARC files, and count as not fetched`);
}

/** Keeps the connections busy until a limit is reached or nothing is left. Requests that are out then are dropped. */
async function fetchAll({
  settings,
  control,
  web: { frontier },
  visitor,
  counts,
}: Crawl): Promise<CrawlSummary['ended']> {
  const { maxPages, maxTime = Number.POSITIVE_INFINITY, connections, delay } = settings;
  const deadline = Date.now() + 1000 * maxTime;
  const stop = new AbortController();
  const out = new Set<Promise<void>>();
  let wake = () => {};
  const halt = (reason?: unknown) => {
    stop.abort(reason);
    wake();
  };
  const start = (target: Target) => {
    const turn = visitor
      .visit(target, stop.signal)
      .then((rest) => frontier.release(target.host, Date.now(), rest))
      .catch((error) => {
        frontier.put(target);
        halt(error);
      })
      .finally(() => {
        out.delete(turn);
        wake();
      });
    out.add(turn);
  };
  const onAbort = () => halt(control.signal?.reason);
  control.signal?.throwIfAborted();
  control.signal?.addEventListener('abort', onAbort);
  setMaxListeners(2 * connections, stop.signal);
  try {
    for (;;) {
      stop.signal.throwIfAborted();
      const [now, pages] = [Date.now(), counts.outcomes.page];
      const step = `fetching (${counts.relevant} on topic)`;
      control.onProgress?.({ stage: 'crawl', step, done: pages, total: maxPages, unit: 'pages' });
      if (pages >= maxPages) return 'max-pages';
      if (now >= deadline) return 'max-time';
      const hasRoom = out.size < Math.min(connections, maxPages - pages);
      const target = hasRoom ? frontier.take(now) : undefined;
      if (target) {
        start(target);
        continue;
      }
      const idle = hasRoom ? frontier.nextChance(now) - now : Number.POSITIVE_INFINITY;
      if (out.size === 0 && idle > LONGEST_IDLE + 1000 * delay) return 'exhausted';
      const timer = setTimeout(() => wake(), Math.min(idle, deadline - now, LONGEST_IDLE));
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
      clearTimeout(timer);
    }
  } finally {
    control.signal?.removeEventListener('abort', onAbort);
    halt();
    await Promise.all(out);
  }
}

const ADVICE: Partial<Record<Outcome, string>> = {
  refused: 'To crawl your own network, add --allow-private',
  busy: 'Run this again later',
};
const CAUSES: Partial<Record<Outcome, string>> = { disallowed: 'robots.txt forbids it', 'not-html': 'it is not HTML' };

function nothingFetched({ lastFailure }: OutcomeCounts): WebtrawlError {
  const cause = lastFailure
    ? `${lastFailure.url}: ${lastFailure.reason ?? CAUSES[lastFailure.outcome]}`
    : 'the seeds only redirect, in a circle, too often, or to what is no page';
  return new WebtrawlError(
    'input',
    `no page was fetched (${cause}). ${(lastFailure && ADVICE[lastFailure.outcome]) ?? 'Check the seeds'}`,
  );
}

/** Each of `given` is a URL, a file of URLs, or a seed with its label. A crawl that gets no page at all is an error. */
export async function crawl(
  given: readonly (string | Seed)[],
  options: Options<typeof crawlSettings>,
  control: Control = {},
): Promise<CrawlSummary> {
  const settings = resolveSettings(crawlSettings, options);
  const { out } = settings;
  if (out === undefined || out === '-')
    throw new WebtrawlError('usage', 'a crawl needs a folder for its WARC files. Give --out DIR');
  let folder: CrawlFolder | undefined;
  try {
    const seeds = await readSeeds(given, (message) => control.onWarning?.(message));
    const [focus, fetcher, counts] = [focusOf(settings, seeds), new Fetcher(settings), new OutcomeCounts()];
    const web = new KnownWeb(settings, focus, seeds);
    folder = new CrawlFolder(out, fetcher.userAgent);
    const state = { settings, control, web, counts, visitor: new Visitor(settings, fetcher, web, folder, counts) };
    await resume(state, folder);
    const resumed = counts.outcomes.page;
    const ended = await fetchAll(state);
    const { outcomes, relevant, truncated } = counts;
    const { waiting, passedOver } = web;
    if (outcomes.page === 0 && ended !== 'max-time') throw nothingFetched(counts);
    return {
      out,
      files: folder.files,
      log: folder.log,
      focus: focus.description,
      pages: outcomes.page,
      resumed,
      relevant,
      truncated,
      outcomes,
      passedOver,
      waiting,
      ended: ended === 'exhausted' && waiting > 0 ? 'postponed' : ended,
    };
  } catch (error) {
    throw explain(error);
  } finally {
    folder?.close();
  }
}

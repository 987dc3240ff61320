// One turn at a host: its robots.txt if that is not known, or else one URL; and what to make of the answer.
import type { IncomingMessage } from 'node:http';
import { isHtmlType } from '../../formats/html/parse.js';
import { bareHost } from './addresses.js';
import type { Exchange, Fetcher, FetchFailure } from './fetcher.js';
import type { CrawlFolder, LogEntry } from './folder.js';
import type { OutcomeCounts } from './outcomes.js';
import type { StoredResponse } from './response.js';
import { fetchRobots, Robots } from './robots.js';
import type { CrawlSettings } from './settings.js';
import type { KnownWeb, Target } from './web.js';

type AttemptResult = Omit<LogEntry, 'url' | 'time'>;

/** What is known of a scheme, host and port. A FetchFailure stands for every URL there. */
interface Origin {
  access?: Robots | FetchFailure;
  checkedAt: number;
  /** Requests in a row that got no answer, or a "busy" one. */
  failures: number;
}

const ATTEMPTS = 3;
/** After so many failures in a row, the rest of a server's URLs are left for another run. */
const MAX_FAILURES = 8;
const ROBOTS_LIFE = 24 * 3600 * 1000;
/** A Retry-After of centuries is no date that can be written down. */
const LONGEST_WAIT = 365 * ROBOTS_LIFE;
const BUSY = new Set([429, 502, 503, 504]);

export class Visitor {
  private readonly settings: CrawlSettings;
  private readonly fetcher: Fetcher;
  private readonly web: KnownWeb;
  private readonly folder: CrawlFolder;
  private readonly counts: OutcomeCounts;
  private readonly origins = new Map<string, Origin>();
  private readonly attempts = new Map<Target, number>();

  constructor(settings: CrawlSettings, fetcher: Fetcher, web: KnownWeb, folder: CrawlFolder, counts: OutcomeCounts) {
    this.settings = settings;
    this.fetcher = fetcher;
    this.web = web;
    this.folder = folder;
    this.counts = counts;
  }

  /**
   * Goes through what an earlier run got, as if it had just arrived. What got no proper answer stays on the
   * frontier. Returns false if the record is lost.
   */
  recall(entry: LogEntry): boolean {
    const { url, time, outcome, notBefore, file } = entry;
    const response = file === undefined ? undefined : this.folder.responseOf(entry);
    if (file !== undefined && !response) return false;
    if (!response) this.counts.add(entry);
    else if (!this.counts.isSettled(url)) {
      const cookies = this.fetcher.cookies.headerFor(url);
      this.fetcher.cookies.store(url, response, new Date(time));
      this.counts.add({ ...entry, ...this.interpret(this.web.recall(url), response, cookies) });
    }
    if (outcome === 'not-html') this.web.recall(url);
    const readyAt = Math.max(Date.parse(time) + 1000 * this.settings.delay, notBefore ? Date.parse(notBefore) : 0);
    if (readyAt > Date.now()) this.web.frontier.release(bareHost(new URL(url)), Date.now(), readyAt - Date.now());
    return true;
  }

  /** Resolves to the milliseconds for which the host must then be left alone. */
  async visit(target: Target, signal: AbortSignal): Promise<number> {
    const url = new URL(target.url);
    const origin = this.origins.get(url.origin) ?? { checkedAt: 0, failures: 0 };
    this.origins.set(url.origin, origin);
    const { access } = origin;
    if (!access || Date.now() > origin.checkedAt + ROBOTS_LIFE) return this.checkRobots(target, origin, signal);
    if (!(access instanceof Robots)) this.note(target, { outcome: access.miss, reason: access.reason });
    else if (!access.allows(url)) this.note(target, { outcome: 'disallowed' });
    else return Math.max(await this.fetch(target, origin, signal), this.pause(access));
    return 0;
  }

  private pause(robots?: Robots): number {
    return 1000 * Math.max(this.settings.delay, robots?.delay ?? 0);
  }

  private backOff({ failures }: Origin): number {
    return Math.max(this.pause(), 250) * 2 ** Math.min(failures, 5);
  }

  private async checkRobots(target: Target, origin: Origin, signal: AbortSignal): Promise<number> {
    const found = await fetchRobots(this.fetcher, target.url, this.pause(), signal);
    this.web.frontier.put(target);
    if (found instanceof Robots) {
      Object.assign(origin, { access: found, checkedAt: Date.now(), failures: 0 });
      return this.pause(found);
    }
    if (found.wait !== undefined && ++origin.failures < ATTEMPTS) {
      const wait = found.wait || this.backOff(origin);
      this.note(target, { outcome: 'busy', reason: found.reason, ...notBefore(wait) });
      return Math.max(wait, this.pause());
    }
    Object.assign(origin, { access: found, checkedAt: Date.now() });
    return found.wait ?? 0;
  }

  private async fetch(target: Target, origin: Origin, signal: AbortSignal): Promise<number> {
    const limitOf = ({ statusCode, headers }: IncomingMessage) =>
      statusCode === 200 && isHtmlType(headers['content-type'] ?? '') === false ? 0 : this.settings.maxBytes;
    const exchange = await this.fetcher.get(new URL(target.url), limitOf, signal);
    if ('miss' in exchange) {
      this.note(target, { outcome: exchange.miss, reason: exchange.reason });
      this.countFailure(origin, exchange.reason);
      return 0;
    }
    const { response, truncated } = exchange;
    const { status } = response;
    const asked = status >= 300 ? response.retryAfter(Date.now()) : undefined;
    if (BUSY.has(status)) {
      const attempts = (this.attempts.get(target) ?? 0) + 1;
      const reason = `the server answered ${status}`;
      this.attempts.set(target, attempts);
      this.countFailure(origin, reason);
      const wait = asked ?? this.backOff(origin);
      if (attempts < ATTEMPTS) this.web.frontier.put(target);
      this.note(target, { outcome: attempts < ATTEMPTS ? 'busy' : 'failed', status, reason, ...notBefore(wait) });
      return wait;
    }
    origin.failures = 0;
    const result = this.interpret(target, response, exchange.cookies);
    if (result.outcome === 'not-html') this.note(target, result);
    else this.note(target, { ...result, truncated, ...(asked && notBefore(asked)) }, exchange);
    return asked ?? 0;
  }

  private countFailure(origin: Origin, reason: string): void {
    if (++origin.failures >= MAX_FAILURES) origin.access = { miss: 'failed', reason: `not asked, as ${reason} before` };
  }

  /** `cookies` were sent with the request. */
  private interpret(target: Target, response: StoredResponse, cookies: string): AttemptResult {
    const { status } = response;
    const page = response.page(target.url);
    const refresh = page?.refresh?.kind === 'link' ? undefined : page?.refresh;
    const location = response.redirect(target.url) ?? refresh?.url;
    const isRedirect = location !== undefined && refresh?.kind !== 'forward';
    target.redirectedWith = isRedirect ? cookies : undefined;
    if (location) this.web.addRedirect(target, location, (url) => this.fetcher.cookies.headerFor(url));
    if (isRedirect) return { outcome: 'redirect', status };
    if (status !== 200) return { outcome: 'error', status, reason: `the server answered ${status}` };
    if (!page) return { outcome: 'not-html', status };
    const { relevance, category } = this.web.addPage(target, page);
    return { outcome: 'page', status, relevance: Math.round(relevance * 1e4) / 1e4, category };
  }

  private note({ url }: Target, result: AttemptResult, exchange?: Exchange): void {
    const entry = { url, time: new Date().toISOString(), ...result };
    this.folder.add(entry, exchange);
    this.counts.add(entry);
  }
}

const notBefore = (wait: number) => ({ notBefore: new Date(Date.now() + Math.min(wait, LONGEST_WAIT)).toISOString() });

// One turn at a host: its robots.txt if that is not known, or else one URL; and what to make of the answer.
import type { IncomingMessage } from 'node:http';
import { isHtmlType } from '../../formats/html/parse.js';
import { bareHost } from './addresses.js';
import type { Exchange, Fetcher, Miss } from './fetcher.js';
import type { CrawlFolder, LogEntry } from './folder.js';
import type { StoredResponse } from './response.js';
import { fetchRobots, Robots } from './robots.js';
import type { CrawlSettings } from './settings.js';
import type { Tally } from './tally.js';
import type { KnownWeb, Target } from './web.js';

type Findings = Omit<LogEntry, 'url' | 'time'>;

/** What is known of a scheme, host and port. A Miss stands for every URL there. */
interface Origin {
  access?: Robots | Miss;
  checkedAt: number;
  /** Requests in a row that got no answer, or a "busy" one. */
  setbacks: number;
}

const ATTEMPTS = 3;
/** After so many setbacks in a row, the rest of a server's URLs are left for another sitting. */
const MAX_SETBACKS = 8;
const ROBOTS_LIFE = 24 * 3600 * 1000;
/** A Retry-After of centuries is no date that can be written down. */
const LONGEST_WAIT = 365 * ROBOTS_LIFE;
const BUSY = new Set([429, 502, 503, 504]);

export class Visitor {
  private readonly settings: CrawlSettings;
  private readonly fetcher: Fetcher;
  private readonly web: KnownWeb;
  private readonly folder: CrawlFolder;
  private readonly tally: Tally;
  private readonly origins = new Map<string, Origin>();
  private readonly attempts = new Map<Target, number>();

  constructor(settings: CrawlSettings, fetcher: Fetcher, web: KnownWeb, folder: CrawlFolder, tally: Tally) {
    this.settings = settings;
    this.fetcher = fetcher;
    this.web = web;
    this.folder = folder;
    this.tally = tally;
  }

  /**
   * Goes through what an earlier sitting got, as if it had just arrived. What got no proper answer stays on the
   * frontier. Returns false if the record is lost.
   */
  recall(entry: LogEntry): boolean {
    const { url, time, outcome, notBefore, file } = entry;
    const response = file === undefined ? undefined : this.folder.responseOf(entry);
    if (file !== undefined && !response) return false;
    if (response && !this.tally.isSettled(url))
      this.tally.add({ ...entry, ...this.digest(this.web.recall(url), response) });
    else if (!response) this.tally.add(entry);
    if (outcome === 'not-html') this.web.recall(url);
    const readyAt = Math.max(Date.parse(time) + 1000 * this.settings.delay, notBefore ? Date.parse(notBefore) : 0);
    if (readyAt > Date.now()) this.web.frontier.release(bareHost(new URL(url)), Date.now(), readyAt - Date.now());
    return true;
  }

  /** Resolves to the milliseconds for which the host must then be left alone. */
  async visit(target: Target, signal: AbortSignal): Promise<number> {
    const url = new URL(target.url);
    const origin = this.origins.get(url.origin) ?? { checkedAt: 0, setbacks: 0 };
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

  private backOff({ setbacks }: Origin): number {
    return Math.max(this.pause(), 250) * 2 ** Math.min(setbacks, 5);
  }

  private async checkRobots(target: Target, origin: Origin, signal: AbortSignal): Promise<number> {
    const found = await fetchRobots(this.fetcher, target.url, this.pause(), signal);
    this.web.frontier.put(target);
    if (found instanceof Robots) {
      Object.assign(origin, { access: found, checkedAt: Date.now(), setbacks: 0 });
      return this.pause(found);
    }
    if (found.wait !== undefined && ++origin.setbacks < ATTEMPTS) {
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
      this.setBack(origin, exchange.reason);
      return 0;
    }
    const { response, truncated } = exchange;
    const { status } = response;
    const asked = status >= 300 ? response.retryAfter(Date.now()) : undefined;
    if (BUSY.has(status)) {
      const attempts = (this.attempts.get(target) ?? 0) + 1;
      const reason = `the server answered ${status}`;
      this.attempts.set(target, attempts);
      this.setBack(origin, reason);
      const wait = asked ?? this.backOff(origin);
      if (attempts < ATTEMPTS) this.web.frontier.put(target);
      this.note(target, { outcome: attempts < ATTEMPTS ? 'busy' : 'failed', status, reason, ...notBefore(wait) });
      return wait;
    }
    origin.setbacks = 0;
    const findings = this.digest(target, response);
    if (findings.outcome === 'not-html') this.note(target, findings);
    else this.note(target, { ...findings, truncated, ...(asked && notBefore(asked)) }, exchange);
    return asked ?? 0;
  }

  private setBack(origin: Origin, reason: string): void {
    if (++origin.setbacks >= MAX_SETBACKS) origin.access = { miss: 'failed', reason: `not asked, as ${reason} before` };
  }

  private digest(target: Target, response: StoredResponse): Findings {
    const { status } = response;
    const location = response.redirect(target.url);
    if (location) {
      this.web.addRedirect(target, location);
      return { outcome: 'redirect', status };
    }
    const page = response.page(target.url);
    if (status !== 200) return { outcome: 'error', status, reason: `the server answered ${status}` };
    if (!page) return { outcome: 'not-html', status };
    const { relevance, category } = this.web.addPage(target, page);
    return { outcome: 'page', status, relevance: Math.round(relevance * 1e4) / 1e4, category };
  }

  private note({ url }: Target, findings: Findings, exchange?: Exchange): void {
    const entry = { url, time: new Date().toISOString(), ...findings };
    this.folder.add(entry, exchange);
    this.tally.add(entry);
  }
}

const notBefore = (wait: number) => ({ notBefore: new Date(Date.now() + Math.min(wait, LONGEST_WAIT)).toISOString() });

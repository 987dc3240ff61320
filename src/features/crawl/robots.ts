// robots.txt, as RFC 9309 has it. robots-parser matches the rules. It is given text that is first corrected where it
// departs from the RFC: it tells %7E from ~ and %3A from :, lets any other line separate two user-agent lines, and
// overlooks a last group that has no rules.
import { setTimeout } from 'node:timers/promises';
import { ROBOT_NAME } from '../../formats/html/robots-directives.js';
import { decodeLoosely } from '../../formats/text/typed.js';
import { lazyDependency } from '../../package.js';
import type { Fetcher, FetchFailure } from './fetcher.js';

type Parse = (
  url: string,
  text: string,
) => {
  isAllowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
};
const parser = lazyDependency<Parse>('robots-parser');

/** The RFC asks for at least 500 KiB and five redirects. */
const MAX_BYTES = 512 << 10;
const MAX_REDIRECTS = 5;
const ORIGIN = 'http://robots.invalid';

const EMPTY_RULE = '\ndisallow:';

const withEscapedSlashes = (text: string, from: number): string =>
  from < 0 ? text : text.slice(0, from) + text.slice(from).replaceAll('/', '%2F');

/**
 * One spelling for a path and query (section 2.2.2): unreserved characters are bare, and all others are escaped except
 * the path's slashes, the query's separators, and the `*` and `$` of a rule.
 */
function canonical(path: string): string {
  const spelt = path
    .replace(/%[\da-f]{2}/gi, (code) => {
      const character = String.fromCharCode(Number.parseInt(code.slice(1), 16));
      return /[\w.~-]/.test(character) ? character : code;
    })
    .replace(/[^\w.~/?&=*$%-]/gu, (character) => Buffer.from(character).toString('hex').replace(/../g, '%$&'));
  return withEscapedSlashes(spelt, spelt.indexOf('?'));
}

function rulesOnly(text: string): string {
  const lines = text.split('\n').flatMap((line) => {
    const [, key = '', value = ''] = /^\s*(user-agent|allow|disallow)\s*:([^#]*)/i.exec(line) ?? [];
    if (key === '') return [];
    if (key.toLowerCase() === 'user-agent') return `${key}: ${/^(?:\*|[\w-]*)/.exec(value.trim())?.[0]}`;
    // Only a last $ is special.
    const rule = canonical(value.trim()).replace(/\$(?!$)/g, '%24');
    // What follows a wildcard may lie in the query.
    const inQuery = rule.includes('?') || !rule.includes('=') ? rule : withEscapedSlashes(rule, rule.indexOf('*'));
    return [...new Set([rule, inQuery])].map((pattern) => `${key}: ${pattern}`);
  });
  return lines.join('\n');
}

export class Robots {
  /** Seconds. Crawl-delay is not in the RFC, but many sites rely on it. */
  readonly delay: number;
  private readonly rules: ReturnType<Parse>;

  constructor(text: string) {
    this.rules = parser()(ORIGIN, rulesOnly(text) + EMPTY_RULE);
    this.delay = parser()(ORIGIN, text + EMPTY_RULE).getCrawlDelay(ROBOT_NAME) ?? 0;
  }

  allows({ pathname, search }: URL): boolean {
    const path = canonical(pathname + search)
      .replaceAll('*', '%2A')
      .replaceAll('$', '%24');
    return pathname === '/robots.txt' || this.rules.isAllowed(ORIGIN + path, ROBOT_NAME) === true;
  }
}

/** While robots.txt is unreachable, nothing may be fetched. With `wait`, the server may answer later. */
export type Unreachable = FetchFailure & { wait?: number };

/** A robots.txt that is absent or forbidden allows everything. `pause` is the milliseconds between redirects. */
export async function fetchRobots(
  fetcher: Fetcher,
  origin: string,
  pause: number,
  signal: AbortSignal,
): Promise<Robots | Unreachable> {
  let url = new URL('/robots.txt', origin);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const exchange = await fetcher.get(url, () => MAX_BYTES, signal);
    if ('miss' in exchange) return exchange;
    const { response, truncated } = exchange;
    const { status } = response;
    if (status >= 500 || status === 429)
      return { miss: 'failed', reason: `robots.txt answered ${status}`, wait: response.retryAfter(Date.now()) ?? 0 };
    if (status < 300) {
      const content = response.content();
      if (!content || (truncated && truncated !== 'length'))
        return { miss: 'failed', reason: 'robots.txt could not be read whole', wait: 0 };
      const text = decodeLoosely(content.subarray(0, MAX_BYTES));
      // Half a rule would say something else.
      return new Robots(truncated || content.length > MAX_BYTES ? text.slice(0, text.lastIndexOf('\n') + 1) : text);
    }
    const next = response.redirect(url.href);
    if (!next?.startsWith('http')) break;
    url = new URL(next);
    await setTimeout(pause, undefined, { signal });
  }
  return new Robots('');
}

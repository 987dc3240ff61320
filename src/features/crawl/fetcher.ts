// One GET, bounded in time and size, with no redirect followed. It uses node:http and not fetch, since an archive
// needs the status line, the headers and the body as they came.
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import http, { type IncomingMessage, type RequestOptions } from 'node:http';
import { connect, isIP, type LookupFunction, type Socket } from 'node:net';
import { unescape as percentDecode } from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { messageOf, systemCode, WebtrawlError } from '../../core/errors.js';
import { ROBOT_NAME } from '../../formats/html/robots-directives.js';
import { version } from '../../package.js';
import { parseUrl } from '../../url/normalise.js';
import { bareHost, refusalAfterLookup, refusalOf } from './addresses.js';
import { CleanHeadConnection, MAX_HEAD_BYTES } from './clean-head.js';
import { Cookies } from './cookies.js';
import { StoredResponse } from './response.js';
import type { CrawlSettings } from './settings.js';

export interface Exchange {
  readonly request: string;
  /** The Cookie header that was sent, or ''. */
  readonly cookies: string;
  readonly response: StoredResponse;
  /** The server's address; unknown behind a proxy. */
  readonly address?: string;
  /** Why the body is not whole, in the words of WARC-Truncated. */
  readonly truncated?: 'length' | 'time' | 'disconnect';
}

/** `refused`: by the address rule. */
export interface FetchFailure {
  readonly miss: 'refused' | 'failed';
  readonly reason: string;
}

type FetchSettings = Pick<CrawlSettings, 'timeout' | 'proxy' | 'allowPrivate' | 'contact'>;

class Refusal extends Error {}

/** A network that is reached only through a proxy may never answer a look-up. */
const LOOKUP_MILLISECONDS = 5000;
const CAUSES: Record<string, string> = {
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the name could not be looked up',
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was closed early',
};
const causeOf = (error: unknown): string => CAUSES[systemCode(error) ?? ''] ?? messageOf(error).trim();

function parseProxy(typed: string): URL {
  const proxy = parseUrl(typed.includes('://') ? typed : `http://${typed}`);
  if (proxy?.protocol === 'http:') return proxy;
  throw new WebtrawlError('usage', '--proxy must be an http URL, as in http://proxy.example:3128');
}

/** Headers that no longer describe the stored body are renamed, as Common Crawl does. */
function headOf({ httpVersion, statusCode, statusMessage, rawHeaders }: IncomingMessage, isCut: boolean): string {
  const outdated = isCut ? /^(?:transfer-encoding|content-length)$/i : /^transfer-encoding$/i;
  const lines = rawHeaders.map((field, k) =>
    k % 2 === 1 ? `${field}\r\n` : `${outdated.test(field) ? 'X-Crawler-' : ''}${field}: `,
  );
  return `HTTP/${httpVersion} ${statusCode} ${statusMessage}\r\n${lines.join('')}\r\n`;
}

async function readBody(message: IncomingMessage, limit: number, signal: AbortSignal) {
  const chunks: Buffer[] = [];
  let size = 0;
  let truncated: Exchange['truncated'];
  try {
    for await (const chunk of limit > 0 ? message : []) {
      size += chunk.length;
      chunks.push(chunk);
      if (size > limit) break;
    }
    if (size > limit || limit === 0) truncated = 'length';
    else if (signal.aborted) truncated = 'time';
  } catch {
    truncated = signal.aborted ? 'time' : 'disconnect';
  }
  message.destroy();
  return { body: Buffer.concat(chunks).subarray(0, limit), truncated };
}

export class Fetcher {
  readonly userAgent: string;
  readonly cookies = new Cookies();
  private readonly settings: FetchSettings;
  private readonly proxy: URL | undefined;
  /** Behind a proxy: why each host is refused, if it is. */
  private readonly refusals = new Map<string, Promise<string | undefined>>();

  constructor(settings: FetchSettings) {
    const { contact, proxy } = settings;
    if (contact !== undefined && !/^[ -~]+$/.test(contact))
      throw new WebtrawlError('usage', '--contact goes into a header, so it must be one line of ASCII');
    this.userAgent = `${ROBOT_NAME}/${version()} (${contact ? `+${contact}` : 'focused crawler'})`;
    this.settings = settings;
    this.proxy = proxy === undefined ? undefined : parseProxy(proxy);
  }

  /** `limitOf` says how many bytes to take of a response. Rejects only if `stop` aborts or the proxy cannot be used. */
  async get(
    url: URL,
    limitOf: (message: IncomingMessage) => number,
    stop: AbortSignal,
  ): Promise<Exchange | FetchFailure> {
    const { timeout, allowPrivate } = this.settings;
    const refusal = allowPrivate ? undefined : (refusalOf(url) ?? (await this.refusalBehindProxy(bareHost(url))));
    if (refusal) return { miss: 'refused', reason: refusal };
    stop.throwIfAborted();
    const ending = new AbortController();
    const end = () => ending.abort();
    const timer = setTimeout(end, 1000 * timeout);
    stop.addEventListener('abort', end);
    try {
      const exchange = await this.exchange(url, limitOf, ending.signal);
      stop.throwIfAborted();
      return exchange;
    } catch (error) {
      stop.throwIfAborted();
      if (error instanceof WebtrawlError) throw error;
      const reason = ending.signal.aborted ? `no answer within ${timeout} s` : causeOf(error);
      return { miss: error instanceof Refusal ? 'refused' : 'failed', reason };
    } finally {
      clearTimeout(timer);
      stop.removeEventListener('abort', end);
    }
  }

  /** A proxy looks names up itself, so this is only a check ahead of it. A name that is unknown here is left to it. */
  private refusalBehindProxy(host: string): Promise<string | undefined> | undefined {
    if (this.proxy && !this.refusals.has(host)) {
      const refusal = lookup(host, { all: true }).then((found) => refusalAfterLookup(host, found));
      const tooSlow = sleep(LOOKUP_MILLISECONDS, undefined, { ref: false });
      this.refusals.set(host, Promise.race([refusal.catch(() => undefined), tooSlow]));
    }
    return this.refusals.get(host);
  }

  private async exchange(url: URL, limitOf: (message: IncomingMessage) => number, signal: AbortSignal) {
    const cookies = this.cookies.headerFor(url.href);
    const headers = {
      Host: url.host,
      'User-Agent': this.userAgent,
      Accept: 'text/html,application/xhtml+xml,*/*;q=0.1',
      'Accept-Encoding': 'gzip',
      ...(cookies && { Cookie: cookies }),
      Connection: 'close',
    };
    const path = url.pathname + url.search;
    // A lenient parser is a danger only where a connection carries several requests.
    const parsing = { maxHeaderSize: MAX_HEAD_BYTES, insecureHTTPParser: true };
    const message = await this.send(url, { path, headers, signal, ...parsing });
    const address = this.proxy ? undefined : message.socket.remoteAddress;
    const { body, truncated } = await readBody(message, limitOf(message), signal);
    const fields = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const response = new StoredResponse(headOf(message, truncated !== undefined), body);
    this.cookies.store(url.href, response);
    return { request: `GET ${path} HTTP/1.1\r\n${fields.join('')}\r\n`, cookies, response, address, truncated };
  }

  private async send(url: URL, options: RequestOptions): Promise<IncomingMessage> {
    const [host, isSecure] = [bareHost(url), url.protocol === 'https:'];
    const secure = { host, servername: isIP(host) ? undefined : host };
    const requestOver = async (open: () => Socket) => {
      const request = http.request({ ...options, createConnection: () => new CleanHeadConnection(open()) });
      // An error after the head has come reaches the reader of the body too.
      const [message] = await once(request.on('error', () => {}).end(), 'response', { signal: options.signal });
      return message;
    };
    if (!this.proxy) {
      const direct = { host, port: Number(url.port) || (isSecure ? 443 : 80), lookup: this.checkedLookup };
      return requestOver(() => (isSecure ? tls.connect({ ...direct, ...secure }) : connect(direct)));
    }
    if (!isSecure) return (await this.askProxy({ ...options, path: url.origin + options.path }, 'response'))[0];
    const path = `${url.hostname}:${url.port || 443}`;
    const tunnel = { method: 'CONNECT', path, headers: { Host: path }, signal: options.signal };
    const [{ statusCode }, socket] = await this.askProxy(tunnel, 'connect');
    if (statusCode !== 200) {
      socket.destroy();
      throw new Error(`the proxy answered ${statusCode}`);
    }
    return requestOver(() => tls.connect({ socket, ...secure }));
  }

  /** A proxy that is down or wants a password would fail every URL, so that ends the crawl. */
  private async askProxy(options: RequestOptions, event: 'response' | 'connect'): Promise<[IncomingMessage, Socket]> {
    const proxy = this.proxy as URL;
    const secret = Buffer.from(percentDecode(`${proxy.username}:${proxy.password}`)).toString('base64');
    const headers = { ...options.headers, ...(proxy.username && { 'Proxy-Authorization': `Basic ${secret}` }) };
    const open = () => connect({ host: bareHost(proxy), port: Number(proxy.port) || 80 });
    const createConnection = event === 'connect' ? open : () => new CleanHeadConnection(open());
    const request = http.request({ ...options, headers, createConnection });
    const unusable = (cause: string) =>
      new WebtrawlError(
        'resources',
        `the proxy ${proxy.host} cannot be used: ${cause}. Check --proxy, then run this again`,
      );
    const [message, socket] = await once(request.on('error', () => {}).end(), event, { signal: options.signal }).catch(
      (error) => {
        throw ['connect', 'getaddrinfo'].includes((error.errors?.[0] ?? error).syscall)
          ? unusable(causeOf(error))
          : error;
      },
    );
    if (message.statusCode !== 407) return [message, socket];
    (socket ?? message).destroy();
    throw unusable('it wants a user and a password, or other ones');
  }

  /** The socket connects to the very addresses that were checked, so a name cannot change its answer in between. */
  private readonly checkedLookup: LookupFunction = (host, { all }, done) => {
    lookup(host, { all: true }).then(
      (found) => {
        const refusal = this.settings.allowPrivate ? undefined : refusalAfterLookup(host, found);
        if (refusal) done(new Refusal(refusal), '');
        else if (all) done(null, found);
        else done(null, found[0].address, found[0].family);
      },
      (error) => done(error, ''),
    );
  };
}

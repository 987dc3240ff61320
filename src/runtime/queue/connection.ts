// Connections to the queue's Redis. The URL's password goes into them and nowhere else.
import { isIP } from 'node:net';
import { Redis, type RedisOptions } from 'ioredis';
import { messageOf, WebtrawlError } from '../../core/errors.js';
import { parseUrl } from '../../url/normalise.js';

const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Whether Redis will not run a command, however often it is asked. */
export const isRefusal = (error: unknown): boolean =>
  /\b(?:NOPERM|NOAUTH|WRONGPASS|WRONGTYPE|READONLY|EXECABORT|ACL)\b|unknown (?:Redis )?command|can't (?:run|access) /i.test(
    messageOf(error),
  );

export class RedisServer {
  /** For messages: no user and no password. */
  readonly name: string;
  private readonly options: RedisOptions;
  private readonly clients: Redis[] = [];
  private allowsInfo = true;

  constructor(address: string) {
    const url = parseUrl(address);
    const database = /^\/?(\d*)$/.exec(url?.pathname ?? '');
    if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !database || url.search || url.hash) {
      throw new WebtrawlError(
        'usage',
        '--queue must look like redis://HOST:PORT, or rediss:// for TLS. A password goes before the host as :PASSWORD@, percent-encoded',
      );
    }
    const host = url.hostname.replace(/^\[|\]$/g, '');
    this.name = `${url.protocol}//${url.host}`;
    this.options = {
      host,
      port: Number(url.port || 6379),
      db: Number(database[1]),
      username: decoded(url.username) || undefined,
      password: decoded(url.password) || process.env.WEBTRAWL_QUEUE_PASSWORD || undefined,
      tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
      connectTimeout: CONNECT_MILLISECONDS,
      // It needs INFO, which managed servers often forbid.
      enableReadyCheck: false,
      disconnectTimeout: 100,
      retryStrategy: () => RETRY_MILLISECONDS,
      // BullMQ requires this: commands wait for Redis to come back. Our own checks say so meanwhile, and give up.
      maxRetriesPerRequest: null,
    };
  }

  /** A first connection must succeed at once; after that it is retried for as long as the caller waits. */
  async connect(): Promise<Redis> {
    const client = new Redis(this.options);
    this.clients.push(client);
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        client.once('ready', () => this.probe(client).then(resolve, reject)).on('error', reject);
        timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error('it does not answer'));
      });
      return client;
    } catch (error) {
      this.disconnect();
      throw this.failure(error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** BullMQ reads the server's version from INFO; without it, it takes the server for the oldest that it supports. */
  optionsFor(connection: Redis): { connection: Redis; skipVersionCheck: boolean } {
    return { connection, skipVersionCheck: !this.allowsInfo };
  }

  failure(error: unknown): WebtrawlError {
    const cause = messageOf(error) || String((error as NodeJS.ErrnoException).code);
    const next = /NOAUTH|WRONGPASS|AUTH/.test(cause)
      ? 'Check the password in --queue'
      : isRefusal(error)
        ? 'The queue needs a server that takes writes, and a user with +@all -@dangerous on all keys'
        : 'Check that it is running, and the address in --queue';
    return new WebtrawlError('queue', `cannot use Redis at ${this.name} (${cause.replace(/\.$/, '')}). ${next}`);
  }

  /** All of BullMQ's work is done by scripts. */
  private async probe(client: Redis): Promise<void> {
    await client.eval('return 1', 0);
    await client.info('server').catch(() => {
      this.allowsInfo = false;
    });
  }

  disconnect(): void {
    for (const client of this.clients.splice(0)) client.disconnect();
  }
}

/** Waits for work that needs Redis, but only so long, and whether or not it succeeds. */
export async function waitAtMost(work: Promise<unknown>, milliseconds = 1000): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await Promise.race([work.catch(() => {}), late]);
  clearTimeout(timer);
}

// Rewrites the head of a response as browsers read it, before node:http sees it. Even with `insecureHTTPParser`, that
// refuses a line without a colon, a space in a name, or a repeated Content-Length, all of which real servers send.
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

/** As in Chromium. */
export const MAX_HEAD_BYTES = 1 << 18;
const STATUS_LINE = /^\s*HTTP(?:\/(\d)(?:\.(\d))?)?[ \t]+(\d{3})(?!\d)[ \t]*(.*)/i;
const FIELD = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/s;
const HEAD_END = /\n\r*\n/;

const withoutControls = (text: string): string =>
  text.replace(/[^\t -~\x80-\xff]/g, ' ').replace(/^[ \t]+|[ \t]+$/g, '');

/** `head` has a character for each byte. Nothing if it has no status line. */
function cleanHead(head: string): { text: string; status: number } | undefined {
  const [first, ...lines] = head
    .trimStart()
    .replace(/\r*\n[ \t]+/g, ' ')
    .split(/\r*\n/);
  const [, major, minor, status, reason] = STATUS_LINE.exec(first) ?? [];
  if (!status) return undefined;
  const fields = lines.flatMap((line) => {
    const field = FIELD.exec(line);
    return field ? { name: field[1], value: withoutControls(field[2]) } : [];
  });
  const isLength = ({ name }: { name: string }) => name.toLowerCase() === 'content-length';
  const lengths = new Set(fields.filter(isLength).flatMap(({ value }) => value.split(/ *, */)));
  const [length] = lengths;
  const isChunked = fields.some(({ name, value }) => /^transfer-encoding$/i.test(name) && /chunked/i.test(value));
  // Without a length that can be believed, the body runs to its last chunk or the end of the connection.
  const hasLength = lengths.size === 1 && /^\d{1,15}$/.test(length) && !isChunked;
  const firstLength = fields.find(isLength);
  const written = fields.map((field) => {
    if (hasLength && field === firstLength) return `${field.name}: ${length}\r\n`;
    return `${isLength(field) ? 'X-Crawler-' : ''}${field.name}: ${field.value}\r\n`;
  });
  const version = major === undefined || major === '0' || (major === '1' && minor === '0') ? '1.0' : '1.1';
  return {
    text: `HTTP/${version} ${status} ${withoutControls(reason)}\r\n${written.join('')}\r\n`,
    status: Number(status),
  };
}

/** A connection for one request, which passes on everything as it is except the heads of the responses. */
export class CleanHeadConnection extends Duplex {
  private readonly socket: Socket;
  /** What has come of the head; undefined once the body has begun. */
  private pending: string | undefined = '';

  constructor(socket: Socket) {
    super();
    this.socket = socket;
    socket.on('data', (chunk: Buffer) => {
      if (this.pending !== undefined) this.readHead(this.pending + chunk.toString('latin1'));
      else if (!this.push(chunk)) socket.pause();
    });
    socket.on('end', () => {
      if (this.pending) this.push(this.pending, 'latin1');
      this.push(null);
    });
    socket.on('error', (error) => this.destroy(error));
  }

  get remoteAddress(): string | undefined {
    return this.socket.remoteAddress;
  }

  override _read(): void {
    this.socket.resume();
  }

  override _write(chunk: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    // The socket reports a failure itself, with its cause.
    this.socket.write(chunk, () => done());
  }

  override _final(done: () => void): void {
    this.socket.end();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    done(error);
  }

  private readHead(received: string): void {
    let rest = received;
    for (let isInterim = true; isInterim; ) {
      rest = rest.replace(/^[\r\n]+/, '');
      const end = HEAD_END.exec(rest);
      if (!end && rest.length <= MAX_HEAD_BYTES) {
        this.pending = rest;
        return;
      }
      const head = end ? cleanHead(rest.slice(0, end.index + 1)) : undefined;
      if (!end || !head) break;
      rest = rest.slice(end.index + end[0].length);
      isInterim = head.status < 200;
      if (!isInterim) rest = head.text + rest;
    }
    this.pending = undefined;
    this.push(rest, 'latin1');
  }
}

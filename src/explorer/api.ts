// The JSON API over HTTP: requests are checked here, and answered on the threads of their lanes.
import { createReadStream, rm, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { type Context, type Handler, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { WebtrawlError } from '../core/errors.js';
import { checkArguments, type Endpoint, typedQuery } from './endpoint.js';
import { changes, downloads, questions } from './endpoints.js';
import { refuse } from './failure.js';
import type { Lanes } from './lanes.js';

const MAX_BODY_BYTES = 1 << 20;

async function bodyOf(c: Context): Promise<object> {
  // A form on another site cannot send this type.
  const isJson = /^application\/json\b/i.test(c.req.header('content-type') ?? '');
  const body: unknown = isJson ? await c.req.json().catch(() => undefined) : undefined;
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body;
  throw new WebtrawlError('usage', 'a change must be a JSON object, sent as application/json');
}

const sendJson = (c: Context, json: string) => c.body(json, 200, { 'Content-Type': 'application/json' });

function sendFile(c: Context, json: string): Response {
  const { file, name } = JSON.parse(json);
  const headers = {
    'Content-Type': 'application/octet-stream',
    'Content-Length': String(statSync(file).size),
    'Content-Disposition': `attachment; filename="${name}"`,
  };
  const stream = createReadStream(file).on('close', () => rm(file, () => {}));
  if (c.req.method === 'HEAD' || c.req.raw.signal.aborted) {
    stream.destroy();
    return c.body(null, 200, headers);
  }
  return c.body(Readable.toWeb(stream) as ReadableStream, 200, headers);
}

/** Leads to a page's capture, so that a list of pages need not look up each one's date. */
export const replayRedirect =
  (lanes: Lanes): Handler =>
  async (c) => {
    const given = typedQuery(questions.page, c.req.queries());
    checkArguments(questions.page, given);
    const reply = await lanes.ask('quick', { name: 'page', given }, c.req.raw.signal);
    if ('failure' in reply) return refuse(c, reply.failure);
    const { replay } = JSON.parse(reply.json);
    if (replay) return c.redirect(new URL(replay).href);
    return refuse(c, {
      code: 'not-found',
      message: 'a capture needs a server with --replay, and a page that is a URL',
    });
  };

export function api(lanes: Lanes, readOnly: boolean): Hono {
  const app = new Hono();
  app.use(async (c, next) => {
    c.header('Cache-Control', 'no-store');
    if (!readOnly || c.req.method === 'GET' || c.req.method === 'HEAD') return next();
    return refuse(c, { code: 'read-only', message: 'this server forbids changes. Start it without --read-only' });
  });
  const tooLarge = { code: 'too-large', message: `a change may have at most ${MAX_BODY_BYTES} bytes` } as const;
  app.use(bodyLimit({ maxSize: MAX_BODY_BYTES, onError: (c) => refuse(c, tooLarge) }));

  const route = (method: 'GET' | 'POST', endpoints: Record<string, Endpoint>, send: typeof sendFile) => {
    for (const [name, target] of Object.entries(endpoints)) {
      app.on(method, `/${name}`, async (c) => {
        const given = method === 'GET' ? typedQuery(target, c.req.queries()) : await bodyOf(c);
        checkArguments(target, given);
        const call = { name, given, expectedVersion: c.req.header('run-version') };
        // A change is saved even if its sender has left.
        const reply = await lanes.ask(target.lane, call, method === 'GET' ? c.req.raw.signal : undefined);
        if ('failure' in reply) return refuse(c, reply.failure);
        c.header('Run-Version', reply.version);
        return send(c, reply.json);
      });
      app.all(`/${name}`, (c) => {
        c.header('Allow', method);
        return refuse(c, { code: 'method', message: `${name} answers only to ${method}` });
      });
    }
  };
  route('GET', questions, sendJson);
  route('GET', downloads, sendFile);
  route('POST', changes, sendJson);

  const names = Object.keys({ ...questions, ...downloads, ...changes }).join(', ');
  return app.all('*', (c) =>
    refuse(c, { code: 'not-found', message: `there is no such endpoint. There are: ${names}` }),
  );
}

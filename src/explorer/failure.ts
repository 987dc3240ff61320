// How the server says no.
import type { Context } from 'hono';
import { explain, messageOf, WebtrawlError } from '../core/errors.js';

const STATUS = {
  usage: 400,
  token: 401,
  forbidden: 403,
  'read-only': 403,
  'not-found': 404,
  method: 405,
  run: 409,
  redone: 412,
  'too-large': 413,
  input: 422,
  damaged: 500,
  fault: 500,
  queue: 503,
  resources: 503,
} as const;

export interface Failure {
  code: keyof typeof STATUS;
  message: string;
}

export function failureOf(thrown: unknown): Failure {
  const error = explain(thrown);
  return { code: error instanceof WebtrawlError ? error.code : 'fault', message: messageOf(error) };
}

/** JSON for the API; plain text for a person who has typed an address. */
export const refuse = (c: Context, error: Failure): Response =>
  c.req.path.startsWith('/api/')
    ? c.json({ error }, STATUS[error.code])
    : c.text(`webtrawl: ${error.message}\n`, STATUS[error.code]);

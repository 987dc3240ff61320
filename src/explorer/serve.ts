// Opens a run in the explorer: a browser app and its JSON API, on one port.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { systemCode, WebtrawlError } from '../core/errors.js';
import { requireMemory } from '../core/memory-budget.js';
import { type Options, resolveSettings } from '../core/settings.js';
import { stats } from '../features/inspect/stats.js';
import type { Control } from '../runtime/control.js';
import { StoredRun } from '../store/run.js';
import { parseReplayPattern } from '../url/replay.js';
import { api, replayRedirect } from './api.js';
import { appFiles } from './app-files.js';
import { failureOf, refuse } from './failure.js';
import { isLoopback, sameSiteOnly, strictHeaders, tokenOnly } from './guards.js';
import { Lanes } from './lanes.js';
import { DEFAULT_PORT, serveSettings } from './settings.js';

export interface Explorer {
  /** The address to open. It has the token, if there is one. */
  url: string;
  /** Stops the server and its threads. */
  close(): Promise<void>;
}

/** The address is given when the first screen is ready, or after this long. */
const PREPARING_MILLISECONDS = 1000;

const LISTENING_TROUBLE: Record<string, string> = {
  EADDRINUSE: 'the port is taken. Choose another with --port, or let --port 0 pick one',
  EACCES: 'permission denied. Choose a --port above 1023',
};

async function listen(host: string, port: number | undefined): Promise<Server> {
  const server = createServer().listen(port ?? DEFAULT_PORT, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    const code = systemCode(error) ?? '';
    if (port === undefined && code === 'EADDRINUSE') return listen(host, 0);
    const trouble = LISTENING_TROUBLE[code] ?? `this machine has no such address (${code}). Check --host`;
    throw new WebtrawlError('resources', `cannot listen on ${host}, port ${port ?? DEFAULT_PORT}: ${trouble}`);
  }
}

function addressToOpen({ address, port }: AddressInfo, token: string | undefined): string {
  const name = address === '0.0.0.0' || address === '::' ? hostname() : address;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${port}/${token ? `?token=${encodeURIComponent(token)}` : ''}`;
}

/** Starts each lane's thread on what a browser asks of it first. What fails is told when it is asked for again. */
const prepareFirstScreen = (lanes: Lanes, hasThemes: boolean) =>
  Promise.allSettled([
    lanes.ask('quick', { name: 'run', given: {} }),
    lanes.ask('quick', { name: 'community', given: { id: 1 } }),
    lanes.ask('list', { name: hasThemes ? 'themes' : 'communities', given: {} }),
    lanes.ask('map', { name: hasThemes ? 'theme-map' : 'map', given: {} }),
  ]);

export async function serve(
  folder: string,
  options: Options<typeof serveSettings> = {},
  control: Control = {},
): Promise<Explorer> {
  const { host = '127.0.0.1', allowHost, readOnly, replay, ...settings } = resolveSettings(serveSettings, options);
  if (replay) parseReplayPattern(replay);
  const run = new StoredRun(folder);
  const { pages, themes } = stats(run);
  requireMemory(pages);
  const files = appFiles();
  const lanes = new Lanes(folder, pages, { readOnly, replay }, control);
  const server = await listen(host, settings.port).catch(async (error) => {
    await lanes.close();
    throw error;
  });
  const bound = server.address() as AddressInfo;
  const isPublic = !isLoopback(bound.address);
  const token =
    settings.token ?? (isPublic || allowHost.length > 0 ? randomBytes(24).toString('base64url') : undefined);

  const app = new Hono().onError((error, c) => refuse(c, failureOf(error)));
  app.use(strictHeaders(), sameSiteOnly(isPublic ? [...allowHost, host, hostname()] : allowHost, isPublic));
  if (token) app.use(tokenOnly(token, bound.port));
  app.route('/api', api(lanes, readOnly)).get('/replay', replayRedirect(lanes)).route('/', files);
  server.on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));

  await Promise.race([
    prepareFirstScreen(lanes, themes > 0),
    setTimeout(PREPARING_MILLISECONDS, undefined, { ref: false }),
  ]);

  let closing: Promise<void> | undefined;
  const close = async () => {
    server.close().closeAllConnections();
    await lanes.close();
  };
  return { url: addressToOpen(bound, token), close: () => (closing ??= close()) };
}

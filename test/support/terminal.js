// The built command under a pseudo-terminal, by way of util-linux's `script`. The package check uses it too.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { CLI, freePort, startRedis, watch } from './children.js';

export const hasTerminal = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

const quoted = (word) => `'${String(word).replaceAll("'", `'\\''`)}'`;

/** All that the command writes comes as `stdout`. With 0 columns, the terminal has no size. */
export function startInTerminal(args, { cli = CLI, columns = 100, cwd } = {}) {
  const line = `stty cols ${columns} rows ${columns && 30}; exec ${[process.execPath, cli, ...args].map(quoted).join(' ')}`;
  const env = { ...process.env, TERM: 'xterm', SHELL: '/bin/sh' };
  return watch('script', ['-qefc', line, '/dev/null'], { stdio: 'pipe', cwd, env });
}

/** What stays on the screen, given that a line is only ever redrawn whole. */
export const screenOf = (output) =>
  output
    .split('\r\n')
    .map((line) => line.split('\x1b[0K').at(-1))
    .join('\n')
    .replaceAll(/\p{Cc}\[[\d?]*[Ghl]/gu, '');

const SPINNER = /[\u2800-\u28ff]/;

/** Runs every command in `cwd`, an empty folder. Returns each one's name and, if anything was wrong, its output. */
export async function everyCommandInTerminal(cli, cwd) {
  const results = [];
  const check = async ([name, ...args], stopAfter) => {
    const child = startInTerminal([name, ...args], { cli, cwd });
    if (stopAfter) await child.said(stopAfter).then(() => child.type('\x03'), Boolean);
    const status = await child.ended;
    const screen = screenOf(child.stdout);
    const isWell = status === 0 && screen.trim() !== '' && !SPINNER.test(screen) && !/^error:/m.test(screen);
    results.push({ name, ...(!isWell && { status, output: child.stdout }) });
    return screen;
  };
  const data = (file) => join(cli, '../../data', file);
  await Promise.all([check(['demo', '--out', 'run']), check(['load', data('demo.warc.gz'), '--out', 'steps'])]);
  const { url } = JSON.parse(await check(['show', 'run', '1', '--json'])).authorities[0];

  const site = createServer((_, response) =>
    response.setHeader('content-type', 'text/html').end('<title>Home</title>'),
  );
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const port = await freePort();
  const redis = await startRedis('--port', port);
  const stages = async () => {
    for (const name of ['trawl', 'expand', 'index']) await check([name, 'steps']);
    await check(['classify', 'steps', '--labels', data('demo-labels.tsv')]);
    await check(['run', data('demo.warc.gz'), '--out', 'steps']);
    await check(['diff', 'run', 'steps']);
    await check(['serve', 'run', '--port', '0'], /Ctrl-C/);
    await check(['worker', '--queue', `redis://127.0.0.1:${port}`], /waiting for tasks/);
  };
  const questions = async () => {
    for (const name of ['stats', 'status', 'verify', 'rank']) await check([name, 'run']);
    for (const name of ['similar', 'known-for']) await check([name, 'run', url]);
    await check(['search', 'run', 'cheese']);
    await check(['export', 'run', 'pages', '--out', 'pages.parquet']);
    await check(['directory', 'run', '--out', 'site']);
    await check(['init']);
    const seed = `http://127.0.0.1:${site.address().port}/`;
    await check(['crawl', seed, '--allow-private', '--delay', '0', '--contact', 'a@example.org', '--out', 'crawl']);
  };
  try {
    await Promise.all([stages(), questions()]);
  } finally {
    site.close();
    await redis.kill();
  }
  return results;
}

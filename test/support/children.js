// The built command and Redis as child processes that can be watched and killed. The checks and benchmarks use it too.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const children = new Set();

export const killChildren = () => Promise.all([...children].map((child) => child.kill()));

export function watch(program, args, options) {
  const process = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const child = {
    stdout: '',
    stderr: '',
    /** Resolves to the exit code, or the signal that ended it. */
    ended: once(process, 'close').then(([code, signal]) => code ?? signal),
    pid: process.pid,
    type: (keys) => process.stdin.write(keys),
    kill(signal = 'SIGKILL') {
      process.kill(signal);
      return child.ended;
    },
    /** Resolves when the process has printed something that matches, and rejects if it ends first. */
    said(pattern) {
      return new Promise((resolve, reject) => {
        const check = () => pattern.test(child.stdout + child.stderr) && resolve();
        for (const stream of [process.stdout, process.stderr]) stream.on('data', check);
        child.ended.then(() => reject(new Error(`it ended without saying ${pattern}: ${child.stderr}`)));
        check();
      });
    },
  };
  for (const name of ['stdout', 'stderr']) {
    process[name].setEncoding('utf8').on('data', (text) => {
      child[name] += text;
    });
  }
  children.add(child);
  child.ended.then(() => children.delete(child));
  return child;
}

export const startWebtrawl = (args, { cli = CLI, ...options } = {}) => watch(process.execPath, [cli, ...args], options);

export const hasProgram = (name, flag = '--version') => spawnSync(name, [flag]).status === 0;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A Redis on loopback that saves nothing. */
export async function startRedis(...flags) {
  const redis = watch('redis-server', [
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    tmpdir(),
    '--dbfilename',
    `webtrawl-none-${process.pid}.rdb`,
    ...flags.map(String),
  ]);
  await redis.said(/Ready to accept connections/);
  return redis;
}

export async function startWorker(queue, options) {
  const worker = startWebtrawl(['worker', '--queue', queue, '--threads', '1'], options);
  await worker.said(/is waiting for tasks/);
  return worker;
}

/** `serve` on a free port. The child has the `url` that it printed. */
export async function startExplorer(run, ...flags) {
  const explorer = startWebtrawl(['serve', run, '--port', '0', ...flags]);
  await explorer.said(/Ctrl-C/);
  return Object.assign(explorer, { url: /http:\S+/.exec(explorer.stdout)[0] });
}

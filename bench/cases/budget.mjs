// A whole run within --memory, on threads and through a queue, beside one with all the memory that it wants.
// The exports must be the same. Then the commands that read a run, in that budget.
// The queue's row needs redis-server and Linux.
//   PAGES=5e6 MEMORY=600M npm run bench -- budget
import { readFileSync, rmSync } from 'node:fs';
import { scratch } from '../../eval/support.mjs';
import { freePort, hasProgram, killChildren, startRedis, startWebtrawl } from '../../test/support/children.js';
import { measureExports, setting, topicsTable } from '../graphs.mjs';
import { measureWebtrawl, printTable } from '../measure.mjs';

const peakMegabytes = (pid) => (1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1e6;

/** Calls `use` with the address of a queue that has two workers of one thread, and adds their peak memory. */
async function withQueue(memory, use) {
  try {
    const port = await freePort();
    const queue = `redis://127.0.0.1:${port}`;
    await startRedis('--port', port);
    const workers = [0, 1].map(() => startWebtrawl(['worker', '--queue', queue, '--threads', '1', '--memory', memory]));
    await Promise.all(workers.map((worker) => worker.said(/is waiting for tasks/)));
    const row = await use(queue);
    return { ...row, "workers' peak MB": workers.map(({ pid }) => Math.round(peakMegabytes(pid))).join(', ') };
  } finally {
    await killChildren();
  }
}

/** The explorer's first screens: the run, the themes and their map, the list and its map, a community, and a page. */
const SCREENS = ['run', 'degrees', 'themes', 'theme-map', 'communities', 'map', 'community?id=1', 'page?url=1'];

async function measureServe(run, flags) {
  const started = performance.now();
  const server = startWebtrawl(['serve', run, '--port', String(await freePort()), ...flags]);
  try {
    await server.said(/Ctrl-C/);
    const [address] = /http:\/\/[\d.:]+/.exec(server.stdout);
    for (const screen of SCREENS) {
      const response = await fetch(`${address}/api/${screen}`);
      const answer = await response.text();
      if (!response.ok) throw new Error(`/api/${screen} failed: ${answer}`);
    }
    return { seconds: (performance.now() - started) / 1000, megabytes: peakMegabytes(server.pid) };
  } finally {
    await server.kill();
  }
}

/** The commands that read a run, within the same budget. */
async function readerRows(run, flags, exports) {
  const costs = Object.entries(exports).map(([what, cost]) => [`export ${what}`, cost]);
  for (const [name, ...more] of [['verify'], ['rank', '--method', 'pagerank'], ['rank', '--method', 'hits']])
    costs.push([[name, ...more].join(' '), measureWebtrawl([name, run, ...more, ...flags], { runs: 1 })]);
  if (process.platform === 'linux') costs.push(['serve', await measureServe(run, flags)]);
  return costs.map(([command, { seconds, megabytes }]) => ({
    [flags.join(' ')]: command,
    seconds,
    'peak MB': megabytes,
  }));
}

export default async function bench() {
  const memory = process.env.MEMORY ?? '600M';
  const bounded = ['--memory', memory];
  const { name, table } = topicsTable(setting('PAGES', 5e6), { ids: true });
  const run = scratch('budget');
  let unbounded;
  let exports;
  const rowOf = async (how, flags, ...more) => {
    rmSync(run, { recursive: true, force: true });
    const command = ['run', table, '--out', run, '--json', ...flags, ...more];
    const { seconds, megabytes, stdout } = measureWebtrawl(command, { runs: 1 });
    exports = await measureExports(run, flags);
    unbounded ??= { seconds, exports };
    const differing = Object.keys(exports).filter((what) => exports[what].digest !== unbounded.exports[what].digest);
    return {
      [name]: how,
      links: JSON.parse(stdout).links,
      seconds,
      'to unbounded': seconds / unbounded.seconds,
      'peak MB': megabytes,
      "workers' peak MB": '',
      exports:
        differing.length > 0 ? `DIFFER: ${differing.join(', ')}` : `same (communities ${exports.communities.digest})`,
    };
  };
  const rows = [await rowOf('unbounded', []), await rowOf(bounded.join(' '), bounded)];
  if (process.platform === 'linux' && hasProgram('redis-server'))
    rows.push(await withQueue(memory, (queue) => rowOf('the same, by two workers', bounded, '--queue', queue)));
  printTable(rows);
  if (rows.some(({ exports }) => exports.startsWith('DIFFER'))) throw new Error('the exports depend on the budget');
  printTable(await readerRows(run, bounded, exports));
}

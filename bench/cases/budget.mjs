// A whole run within --memory, on threads and through a queue, beside one with all the memory that it wants.
// The exports must be the same. The queue's row needs redis-server and Linux.
//   PAGES=5e6 MEMORY=600M npm run bench -- budget
import { readFileSync, rmSync } from 'node:fs';
import { scratch } from '../../eval/support.mjs';
import { freePort, hasProgram, killChildren, startRedis, startWebtrawl } from '../../test/support/children.js';
import { exportDigests, setting, topicsTable } from '../graphs.mjs';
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

export default async function bench() {
  const memory = process.env.MEMORY ?? '600M';
  const { name, table } = topicsTable(setting('PAGES', 5e6), { ids: true });
  const run = scratch('budget');
  let unbounded;
  const rowOf = async (how, ...flags) => {
    rmSync(run, { recursive: true, force: true });
    const { seconds, megabytes, stdout } = measureWebtrawl(['run', table, '--out', run, '--json', ...flags], {
      runs: 1,
    });
    const digests = await exportDigests(run);
    unbounded ??= { seconds, digests };
    const differing = Object.keys(digests).filter((what) => digests[what] !== unbounded.digests[what]);
    return {
      [name]: how,
      links: JSON.parse(stdout).links,
      seconds,
      'to unbounded': seconds / unbounded.seconds,
      'peak MB': megabytes,
      "workers' peak MB": '',
      exports: differing.length > 0 ? `DIFFER: ${differing.join(', ')}` : `same (communities ${digests.communities})`,
    };
  };
  const rows = [await rowOf('unbounded'), await rowOf(`--memory ${memory}`, '--memory', memory)];
  if (process.platform === 'linux' && hasProgram('redis-server'))
    rows.push(
      await withQueue(memory, (queue) => rowOf('the same, by two workers', '--memory', memory, '--queue', queue)),
    );
  printTable(rows);
  if (rows.some(({ exports }) => exports.startsWith('DIFFER'))) throw new Error('the exports depend on the budget');
}

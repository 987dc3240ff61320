// A billion links, from file to themes, within --memory: each stage's time, peak memory and disk.
// The table takes 18 GB in the temporary folder. TABLE names a link table to use instead of making one.
//   PAGES=5e7 MEMORY=4G npm run bench -- billion
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { generate, scratch, webtrawlJson } from '../../eval/support.mjs';
import { startWebtrawl } from '../../test/support/children.js';
import { diskBytes, setting } from '../graphs.mjs';
import { printTable } from '../measure.mjs';

const SAMPLE_MILLISECONDS = 1000;

function stageAtWork(run) {
  try {
    return JSON.parse(readFileSync(join(run, 'activity.json'), 'utf8')).stage;
  } catch {
    return undefined;
  }
}

export default async function bench() {
  const memory = process.env.MEMORY ?? '4G';
  const table =
    process.env.TABLE ?? join(generate({ pages: setting('PAGES', 5e7), degree: 20, ids: true }), 'links.tsv');
  const run = scratch('billion');
  const peakDisk = new Map();
  const sampler = setInterval(() => {
    const stage = stageAtWork(run);
    peakDisk.set(stage, Math.max(peakDisk.get(stage) ?? 0, diskBytes(run)));
  }, SAMPLE_MILLISECONDS);
  const started = performance.now();
  const job = startWebtrawl(['run', table, '--out', run, '--memory', memory, '--json']);
  const code = await job.ended.finally(() => clearInterval(sampler));
  const seconds = (performance.now() - started) / 1000;
  if (code !== 0) throw new Error(`the run ended with ${code}: ${job.stderr}`);

  process.stderr.write(job.stderr);
  const { pages, links, communities } = JSON.parse(job.stdout);
  const counts = [pages, links, communities].map((count) => count.toLocaleString('en'));
  const gigabytes = (statSync(table).size / 1e9).toFixed(1);
  console.log(
    `${counts[0]} pages and ${counts[1]} links in ${gigabytes} GB; ${counts[2]} communities; --memory ${memory}\n`,
  );
  let stored = 0;
  const rows = webtrawlJson('status', run).stages.map(({ name, seconds, peakBytes, storedBytes }) => {
    stored += storedBytes;
    return {
      stage: name,
      seconds,
      'peak MB': peakBytes / 1e6,
      'stored MB': storedBytes / 1e6,
      'peak disk MB': Math.max(stored, peakDisk.get(name) ?? 0) / 1e6,
    };
  });
  const most = (column) => Math.max(...rows.map((row) => row[column]));
  printTable([
    ...rows,
    {
      stage: 'whole run',
      seconds,
      'peak MB': most('peak MB'),
      'stored MB': stored / 1e6,
      'peak disk MB': most('peak disk MB'),
    },
  ]);
}

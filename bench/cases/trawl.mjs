// Pruning and the default trawl together, from a loaded run: what a second thread gains, and what a budget costs.
import { join } from 'node:path';
import { data, generate, scratch, webtrawl, withData } from '../../eval/support.mjs';
import { measureWebtrawl, printTable } from '../measure.mjs';

const BUDGET = '300M';

function rowFor(snapshot, input) {
  const run = scratch('trawl');
  webtrawl('load', input, '--out', run, '--force');
  const trawl = (...flags) => measureWebtrawl(['trawl', run, '--force', '--json', ...flags]);
  const [one, two, bounded] = [trawl('--threads', 1), trawl('--threads', 2), trawl('--threads', 2, '--memory', BUDGET)];
  if (one.stdout !== two.stdout || one.stdout !== bounded.stdout) throw new Error(`${snapshot}: the results differ`);
  const { cores, pruning } = JSON.parse(one.stdout);
  return {
    snapshot,
    links: pruning.loaded,
    cores,
    '1 thread, s': one.seconds,
    '2 threads, s': two.seconds,
    'speed-up': one.seconds / two.seconds,
    'peak MB': two.megabytes,
    [`within ${BUDGET}, s`]: bounded.seconds,
    'its peak MB': bounded.megabytes,
  };
}

export default async function bench() {
  const generated = (options) => join(generate(options), 'links.tsv');
  const real = await withData('in-2004', () => rowFor('in-2004', data('in-2004/links.tsv.gz')));
  printTable([
    rowFor('500,000 URLs', generated({ pages: 500_000, degree: 20 })),
    rowFor('100,000 URLs, dense', generated({ pages: 100_000, degree: 100 })),
    ...(real ? [real] : []),
  ]);
}

// The whole run, themes included, beside sort of the same file, and what a second thread gains.
//   PAGES=500000 RUNS=3 npm run bench -- scale
import { rmSync } from 'node:fs';
import { scratch, withData } from '../../eval/support.mjs';
import { setting, topicsTable, unpackedIn2004 } from '../graphs.mjs';
import { measureInTurn, measureWebtrawl, printTable, webtrawlCommand } from '../measure.mjs';

function compare(graph, table) {
  const run = scratch('scale');
  const before = () => rmSync(run, { recursive: true, force: true });
  const ours = (threads) => webtrawlCommand(['run', table, '--out', run, '--threads', threads, '--json'], { before });
  const [sort, one, two] = measureInTurn(
    [['sh', ['-c', 'sort -k2 -S4G --parallel=2 "$0" > /dev/null', table], { env: { LC_ALL: 'C' } }], ours(1), ours(2)],
    setting('RUNS', 3),
  );
  const { stages } = JSON.parse(measureWebtrawl(['status', run, '--json'], { runs: 1 }).stdout);
  return {
    graph,
    links: JSON.parse(two.stdout).links,
    'sort, s': sort.seconds,
    '1 thread, s': one.seconds,
    '2 threads, s': two.seconds,
    'to sort': two.seconds / sort.seconds,
    'speed-up': one.seconds / two.seconds,
    'peak MB': two.megabytes,
    'stages on 2 threads, s': stages.map(({ name, seconds }) => `${name} ${seconds.toFixed(1)}`).join(', '),
  };
}

export default async function bench() {
  const pages = setting('PAGES', 500_000);
  const { name, table } = topicsTable(pages);
  const rows = [compare(`${name}, ${pages.toLocaleString('en')} URLs`, table)];
  await withData('in-2004', async () => rows.push(compare('in-2004', await unpackedIn2004())));
  printTable(rows);
}

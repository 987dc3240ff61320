// Loading and exporting 10 million links, beside gzip -dc of the same table.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generate, scratch } from '../../eval/support.mjs';
import { measure, measureWebtrawl, printTable } from '../measure.mjs';

const PAGES = 1_000_000;

function rowsFor(names, table) {
  const [run, compressed] = [scratch('tables-run'), scratch('links.tsv.gz')];
  writeFileSync(compressed, gzipSync(readFileSync(table), { level: 1 }));
  const peer = measure('sh', ['-c', 'gzip -dc "$0" > /dev/null', compressed]);
  const load = (input) =>
    measureWebtrawl(['load', input, '--out', run], { before: () => rmSync(run, { recursive: true, force: true }) });
  const results = {
    'load, plain': load(table),
    'load, gzip': load(compressed),
    'export links, JSON Lines': measureWebtrawl(['export', run, 'links', '--out', '/dev/null']),
  };
  return Object.entries(results).map(([job, { seconds, megabytes }]) => ({
    names,
    'table MB': statSync(table).size / 1e6,
    job,
    seconds,
    'times gzip -dc': seconds / peer.seconds,
    'peak MB': megabytes,
  }));
}

export default function bench() {
  const tableOf = (ids) => join(generate({ pages: PAGES, ids }), 'links.tsv');
  printTable([...rowsFor('URLs', tableOf(false)), ...rowsFor('numbers', tableOf(true))]);
}

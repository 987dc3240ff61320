// Our table reader beside csv-parse, on one thread. Both read a whole file and count its rows; nothing is stored.
import { createReadStream, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse';
import { build } from 'esbuild';
import { generate, ROOT, scratch } from '../../eval/support.mjs';
import { printTable } from '../measure.mjs';

const PAGES = 50_000;

/** The reader is no part of the library's interface, so it is bundled from the source. */
async function importReader() {
  const outfile = join(ROOT, 'dist/table-reader.bench.mjs');
  const entryPoints = [join(ROOT, 'src/formats/plan.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', packages: 'external' });
  return import(pathToFileURL(outfile)).finally(() => rmSync(outfile));
}

async function ours({ planInputs, readPart }, path) {
  let rows = 0;
  const ignore = () => 0;
  const sink = {
    numberLinks: (pairs) => (rows += pairs.length / 2),
    linksAt: (_, bounds) => (rows += bounds.length / 4),
    link: () => rows++,
    linkWithAnchor: () => rows++,
    ...Object.fromEntries(['nameAt', 'describe', 'skip', 'rest'].map((method) => [method, ignore])),
  };
  for (const part of (await planInputs([{ path }], {})).parts) await readPart(part, sink, {});
  return rows;
}

function theirs(path, delimiter) {
  let rows = 0;
  return new Promise((resolve, reject) =>
    createReadStream(path)
      .pipe(parse({ delimiter }))
      .on('data', () => rows++)
      .on('error', reject)
      .on('end', () => resolve(rows - 1)),
  );
}

async function timed(read) {
  const before = process.cpuUsage();
  const rows = await read();
  const { user, system } = process.cpuUsage(before);
  return { rows, seconds: (user + system) / 1e6 };
}

export default async function bench() {
  const reader = await importReader();
  const [urls, numbers] = [false, true].map((ids) => join(generate({ pages: PAGES, ids }), 'links.tsv'));
  const quoted = scratch('quoted.csv');
  const lines = readFileSync(urls, 'latin1').replace(/^(.+)\t(.+)$/gm, '"$1","$2","Read ""this"", now"');
  writeFileSync(quoted, lines.replace(/.*/, 'source,target,anchor'));
  const rows = [];
  for (const [table, path, delimiter] of [
    ['numbers', numbers, '\t'],
    ['URLs', urls, '\t'],
    ['quoted URLs and anchors', quoted, ','],
  ]) {
    await ours(reader, path);
    const [own, peer] = [await timed(() => ours(reader, path)), await timed(() => theirs(path, delimiter))];
    if (own.rows !== peer.rows) throw new Error(`${table}: we read ${own.rows} rows, and csv-parse ${peer.rows}`);
    rows.push({
      table,
      rows: own.rows,
      MB: statSync(path).size / 1e6,
      'ours, CPU s': own.seconds,
      'csv-parse, CPU s': peer.seconds,
      'times as fast': peer.seconds / own.seconds,
    });
  }
  printTable(rows);
}

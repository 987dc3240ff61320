// The graphs of the benchmarks of scale, and a whole run's costs.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { data, generate, hasData, scratch, tool } from '../eval/support.mjs';
import { measureWebtrawl } from './measure.mjs';

/** A number from the environment, such as PAGES=2e6. */
export const setting = (name, usual) => Number(process.env[name] ?? usual);

/** A link table of about 20 links a page: from make-topics if the evaluation data is there, else from generate.mjs. */
export function topicsTable(pages, { ids = false } = {}) {
  if (!hasData) return { name: 'generate.mjs', table: join(generate({ pages, degree: 20, ids }), 'links.tsv') };
  const out = scratch(`topics-${pages}${ids ? '-ids' : ''}`);
  const flags = ['--pages', String(pages), '--out', out, ...(ids ? ['--ids'] : [])];
  if (!existsSync(out)) execFileSync(process.execPath, [tool('make-topics.mjs'), ...flags], { stdio: 'ignore' });
  return { name: 'make-topics', table: join(out, 'links.tsv') };
}

export async function unpackedIn2004() {
  const table = scratch('in-2004.tsv');
  await pipeline(createReadStream(data('in-2004/links.tsv.gz')), createGunzip(), createWriteStream(table));
  return table;
}

/** The bytes of a folder's files, each counted once however many hard links it has. */
export function diskBytes(folder) {
  const sizes = new Map();
  try {
    for (const name of readdirSync(folder, { recursive: true })) {
      const file = statSync(join(folder, name), { throwIfNoEntry: false });
      if (file?.isFile()) sizes.set(file.ino, file.size);
    }
  } catch (error) {
    // A running job removes folders.
    if (error.code !== 'ENOENT') throw error;
  }
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

/** A digest of each export, and what it cost. They go through a file, as they can be larger than any string. */
export async function measureExports(run, flags) {
  const exports = {};
  for (const what of ['pages', 'links', 'cores', 'communities', 'themes', 'memberships']) {
    const file = scratch('export.jsonl');
    const cost = measureWebtrawl(['export', run, what, '--out', file, ...flags], { runs: 1 });
    const hash = createHash('sha256');
    await pipeline(createReadStream(file), hash);
    rmSync(file);
    exports[what] = { ...cost, digest: hash.digest('hex').slice(0, 12) };
  }
  return exports;
}

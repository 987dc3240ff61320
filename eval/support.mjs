// What the checks and benchmarks share: the evaluation data, its tools, and the built command.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');
const SHARED = resolve(process.env.WEBTRAWL_SHARED ?? join(ROOT, '../shared'));

export const hasData = existsSync(join(SHARED, 'data'));

if (process.env.WEBTRAWL_SHARED && !hasData) {
  console.error(`WEBTRAWL_SHARED is ${SHARED}, but there is no data/ in that folder. See docs/data.md.`);
  process.exit(1);
}

class MissingData extends Error {}

/** A path in the evaluation data's folder. If there is no such folder, whatever asks for a path is skipped. */
function shared(path) {
  if (!hasData) throw new MissingData(`it needs the evaluation data, which is not in ${SHARED} (see docs/data.md)`);
  return join(SHARED, path);
}

export const skipped = [];

/** Runs a check or a part of one. If that asks for data and there is none, says so and returns undefined. */
export async function withData(name, part) {
  try {
    return await part();
  } catch (error) {
    if (!(error instanceof MissingData)) throw error;
    skipped.push(name);
    console.log(`  skipped ${name}: ${error.message}`);
  }
}

const folder = mkdtempSync(join(tmpdir(), 'webtrawl-eval-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const data = (path) => shared(join('data', path));
export const cases = (path) => shared(join('cases', path));
export const tool = (name) => shared(join('tools', name));
/** A path in a folder that is removed at exit. */
export const scratch = (name) => join(folder, name);

/** Without the data it is the use of this list that skips a check, not its import. */
export const WEBKB = hasData
  ? [0, 1, 2, 3].map((k) => data(`webkb/webkb-${k}.warc.gz`))
  : new Proxy([], { get: () => data('webkb') });

const node = (args) => execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 29, stdio: 'pipe' });

/** Runs the command, and returns its stdout. */
export const webtrawl = (...args) => node([CLI, ...args.map(String)]);
export const webtrawlJson = (...args) => JSON.parse(webtrawl(...args, '--json'));

export const exported = (run, what) =>
  webtrawl('export', run, what)
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Scores one of a run's exports: `score('accuracy', run, 'categories', truthFile)`. */
export function score(measure, run, what, truth) {
  const file = `${run}.${what}.jsonl`;
  webtrawl('export', run, what, '--out', file);
  return JSON.parse(node([tool('score.mjs'), measure, file, truth]));
}

/** Writes a graph with the evaluation data's own generator, once, and returns the folder with its links.tsv and truth.jsonl. */
export function makeWeb({ pages, seed = 1, ids = false }) {
  const out = scratch(`web-${pages}-${seed}${ids ? '-ids' : ''}`);
  const flags = ['--pages', String(pages), '--seed', String(seed), '--out', out, ...(ids ? ['--ids'] : [])];
  if (!existsSync(out)) node([tool('make-web.mjs'), ...flags]);
  return out;
}

/** Writes a graph with bench/generate.mjs, once, and returns the folder with its links.tsv. It needs no data. */
export function generate({ pages, degree = 10, seed = 1, ids = false }) {
  const out = scratch(`generated-${pages}-${degree}-${seed}${ids ? '-ids' : ''}`);
  const flags = ['--pages', pages, '--degree', degree, '--seed', seed, '--out', out, ...(ids ? ['--ids'] : [])];
  if (!existsSync(out)) node([join(ROOT, 'bench/generate.mjs'), ...flags.map(String)]);
  return out;
}

/** One digest of everything that a run exports. */
export function digestOfExports(run, kinds = ['pages', 'links', 'cores', 'communities', 'rejected', 'categories']) {
  const hash = createHash('sha256');
  for (const what of kinds) hash.update(webtrawl('export', run, what));
  return hash.digest('hex');
}

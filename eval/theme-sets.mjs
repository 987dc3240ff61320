// The labelled sets on which themes are scored, for the check and the benchmark.
import { execFileSync } from 'node:child_process';
import { data, scratch, tool, webtrawl } from './support.mjs';

/** `peer` is the best F1 of Leiden and Infomap, as `npm run bench -- themes` measures it. */
export const THEME_SETS = {
  wikispeedia: { inputs: ['pages.jsonl.gz'], truth: 'tree.tsv', peer: 0.356 },
  simplewiki: { inputs: ['links.tsv.gz', 'pages.jsonl.gz'], truth: 'groups.tsv.gz', peer: 0.307 },
  eurosis: { inputs: ['links.tsv.gz'], truth: 'groups.tsv.gz', peer: 0.863 },
  topics: { inputs: ['links.tsv', 'pages.jsonl'], truth: 'truth.tsv', peer: 0.653 },
  awesome: { inputs: ['links.tsv.gz', 'pages.jsonl.gz'], truth: 'groups.tsv.gz', peer: 0.325 },
};

const node = (...args) => execFileSync(process.execPath, args.map(String), { encoding: 'utf8', stdio: 'pipe' });

export const match = (memberships, truth, ...flags) =>
  JSON.parse(node(tool('score.mjs'), 'match', memberships, truth, ...flags));

/** Runs the stages up to expand with the defaults. `levels` leaves out level 0, the communities. */
function scoreRun(name, inputs, ...truth) {
  const run = scratch(`themes-${name}`);
  webtrawl('load', ...inputs, '--out', run);
  webtrawl('trawl', run);
  webtrawl('expand', run);
  webtrawl('export', run, 'memberships', '--out', `${run}.jsonl`);
  const levels = match(`${run}.jsonl`, ...truth).levels.filter(({ level }) => level > 0);
  return { run, truth, levels, f1: Math.max(0, ...levels.map(({ f1 }) => f1)) };
}

export const scoreSet = (name, { inputs, truth } = THEME_SETS[name]) =>
  scoreRun(
    name,
    inputs.map((file) => data(`${name}/${file}`)),
    data(`${name}/${truth}`),
  );

export function scoreMadeTopics(pages, seed) {
  const out = scratch(`made-topics-${pages}-${seed}`);
  node(tool('make-topics.mjs'), '--pages', pages, '--seed', seed, '--out', out);
  return scoreRun(`made-${pages}-${seed}`, [`${out}/links.tsv`], `${out}/themes.tsv`, '--complete');
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

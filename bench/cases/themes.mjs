// Best-match F1 of our best level against the best of Leiden at five resolutions and Infomap. The peers need
// /usr/bin/python3 with igraph.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { tool, webtrawl } from '../../eval/support.mjs';
import { geometricMean, match, scoreMadeTopics, scoreSet, THEME_SETS } from '../../eval/theme-sets.mjs';
import { printTable } from '../measure.mjs';

/** Sets beyond the five on which the weights were chosen. */
const FURTHER_SETS = {
  polblogs: { inputs: ['links.tsv'], truth: 'truth.tsv' },
  cora: { inputs: ['pages.jsonl'], truth: 'train.tsv' },
  webkb: { inputs: [0, 1, 2, 3].map((k) => `webkb-${k}.warc.gz`), truth: 'train.tsv' },
};

const best = (levels) => levels.reduce((a, b) => (b.f1 > a.f1 ? b : a), { f1: 0 });

function row([name, set]) {
  const { run, truth, levels } = scoreSet(name, set);
  webtrawl('export', run, 'links', '--out', `${run}.links.jsonl`);
  const input = readFileSync(`${run}.links.jsonl`);
  writeFileSync(`${run}.peers.jsonl`, execFileSync(tool('peers.py'), { input, maxBuffer: 2 ** 30 }));
  const [ours, peer] = [best(levels), best(match(`${run}.peers.jsonl`, ...truth).levels)];
  return {
    set: name,
    webtrawl: ours.f1.toFixed(3),
    level: ours.level,
    'best peer': peer.f1.toFixed(3),
    method: peer.level,
    ratio: ours.f1 / peer.f1,
  };
}

export default function () {
  const rows = Object.entries(THEME_SETS).map(row);
  const mean = { set: 'geometric mean', ratio: geometricMean(rows.map(({ ratio }) => ratio)) };
  printTable([...rows, mean, ...Object.entries(FURTHER_SETS).map(row)]);
  printTable(
    [1, 2].map((seed) => ({
      'make-topics, 300,000 pages': `seed ${seed}`,
      F1: scoreMadeTopics(300_000, seed).f1.toFixed(3),
    })),
  );
}

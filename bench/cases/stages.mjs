// Each stage as a command of its own: time, peak memory, and what a second thread gains.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { data, generate, scratch, WEBKB, withData } from '../../eval/support.mjs';
import { measure, measureWebtrawl, printTable } from '../measure.mjs';

function rowsFor(snapshot, stages) {
  return Object.entries(stages).map(([stage, args]) => {
    const [one, two] = [1, 2].map((threads) => measureWebtrawl([...args, '--threads', threads]));
    return {
      snapshot,
      stage,
      '1 thread, s': one.seconds,
      '2 threads, s': two.seconds,
      'speed-up': one.seconds / two.seconds,
      'peak MB': two.megabytes,
    };
  });
}

export default async function bench() {
  const run = scratch('stages');
  const graphStages = (inputs) => ({
    load: ['load', ...inputs, '--out', run, '--force'],
    'prune and trawl': ['trawl', run, '--force'],
    expand: ['expand', run, '--force'],
  });
  const webkb = await withData('WebKB', () =>
    rowsFor('WebKB', {
      ...graphStages(WEBKB),
      classify: ['classify', run, '--labels', data('webkb/train.tsv'), '--force'],
      index: ['index', run, '--force'],
    }),
  );
  rmSync(run, { recursive: true, force: true });
  printTable([
    ...(webkb ?? []),
    ...rowsFor('10 million links', graphStages([join(generate({ pages: 1_000_000 }), 'links.tsv')])),
  ]);

  const repeat = ['run', join(generate({ pages: 1_000_000 }), 'links.tsv'), '--out', run];
  measureWebtrawl(repeat, { runs: 1 });
  printTable([
    { command: 'node, with nothing to run', ms: 1000 * measure(process.execPath, ['-e', ''], { runs: 11 }).seconds },
    { command: 'webtrawl --help', ms: 1000 * measureWebtrawl(['--help'], { runs: 11 }).seconds },
    { command: 'a finished run, repeated', ms: 1000 * measureWebtrawl(repeat, { runs: 11 }).seconds },
  ]);
}

// `expand` against `load` of the same graph: with URLs, where it finds hundreds of communities, and with bare numbers,
// where every site is one. Each at two sizes, to show that time grows as the links do.
import { generate, scratch, webtrawl } from '../../eval/support.mjs';
import { measureWebtrawl, printTable } from '../measure.mjs';

function row(pages, ids) {
  const run = scratch(`communities-${pages}-${ids}`);
  const load = measureWebtrawl(['load', `${generate({ pages, ids })}/links.tsv`, '--out', run, '--force']);
  webtrawl('trawl', run);
  const expand = measureWebtrawl(['expand', run, '--force', '--json']);
  const { cores, communities } = JSON.parse(expand.stdout);
  return {
    graph: `${pages.toLocaleString('en')} pages, ${ids ? 'numbers' : 'URLs'}`,
    cores,
    communities,
    'expand, s': expand.seconds,
    'peak MB': expand.megabytes,
    'expand / load': expand.seconds / load.seconds,
  };
}

export default function () {
  printTable([false, true].flatMap((ids) => [row(200_000, ids), row(1_000_000, ids)]));
}

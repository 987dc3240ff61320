// Pruning leaves a core in true communities and none in copies, and a snapshot of one site gives cores.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cases, data, exported, scratch, tool, webtrawl, webtrawlJson } from '../support.mjs';

function trawled(name, input) {
  const run = scratch(`pruning-${name}`);
  webtrawl('load', input, '--out', run);
  return { run, summary: webtrawlJson('trawl', run) };
}

/** The share of a table's groups that have three fans and three centers of some core. */
function shareWithCore(cores, table) {
  const groupsOf = new Map();
  for (const line of readFileSync(table, 'utf8').trim().split('\n').slice(1)) {
    const [url, group] = line.split('\t');
    groupsOf.set(url, [...(groupsOf.get(url) ?? []), group]);
  }
  const holding = (pages) => {
    const groups = pages.flatMap((url) => groupsOf.get(url) ?? []);
    return groups.filter((group) => groups.filter((other) => other === group).length >= 3);
  };
  const held = cores.flatMap(({ fans, centers }) => holding(fans).filter((group) => holding(centers).includes(group)));
  return new Set(held).size / new Set([...groupsOf.values()].flat()).size;
}

function topics(expect, pages, degree, atLeast) {
  const folder = scratch(`pruning-topics-${degree}`);
  const flags = ['--pages', pages, '--degree', degree, '--seed', 2, '--out', folder].map(String);
  execFileSync(process.execPath, [tool('make-topics.mjs'), ...flags], { stdio: 'ignore' });
  const cores = exported(trawled(`degree-${degree}`, `${folder}/links.tsv`).run, 'cores');
  expect(`degree ${degree}: topics with a core`, shareWithCore(cores, `${folder}/groups.tsv`), { atLeast });
  expect(`degree ${degree}: decoys with a core`, shareWithCore(cores, `${folder}/decoys.tsv`), { atMost: 0.02 });
}

export default function pruning(expect) {
  const wiki = trawled('simplewiki', data('simplewiki/links.tsv.gz')).summary;
  expect('simplewiki: sites that it is said to be', wiki.oneSite?.length, { equals: 1 });
  expect('simplewiki: cores', wiki.cores, { atLeast: 1000 });

  const { run, summary } = trawled('lookalike', cases('mirror-beside-lookalike'));
  const copies = exported(run, 'rejected').map(({ pages }) => pages.filter((url) => url.includes('//copy')).length);
  expect('mirror beside a lookalike: copies in one group', Math.max(0, ...copies), { equals: 5 });
  expect('mirror beside a lookalike: cores', summary.cores, { equals: 0 });

  topics(expect, 60_000, 20, 0.95);
  topics(expect, 25_000, 100, 0.85);
}

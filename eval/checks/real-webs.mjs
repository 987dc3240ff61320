// With the defaults, communities are found on today's Web, none is invented, and link schemes are told from topics.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { data, exported, scratch, tool, webtrawl, webtrawlJson } from '../support.mjs';

const topicsOf = (communities) => communities.filter(({ kind }) => kind === 'topic');

function runOf(name, ...inputs) {
  const run = scratch(`real-${name}`);
  webtrawl('load', ...inputs, '--out', run);
  webtrawl('trawl', run);
  return { run, summary: webtrawlJson('expand', run) };
}

function shuffled(expect, path) {
  const bytes = readFileSync(data(path));
  const name = `shuffled-${path.split('/')[0]}`;
  const input = path.endsWith('.gz') ? gunzipSync(bytes) : bytes;
  writeFileSync(
    scratch(`${name}.tsv`),
    execFileSync(process.execPath, [tool('shuffle.mjs')], { input, maxBuffer: 2 ** 28 }),
  );
  const { run, summary } = runOf(name, scratch(`${name}.tsv`));
  expect(`${name}: share of pages in a community`, summary.pages / webtrawlJson('stats', run).pages, { atMost: 0.003 });
}

function schemes(expect) {
  const { run } = runOf('schemes', data('link-schemes/links.tsv.gz'));
  const communities = exported(run, 'communities');
  const rows = readFileSync(data('link-schemes/schemes.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  for (const scheme of ['clique', 'casino', 'directories']) {
    const hosts = rows.filter(([, name]) => name.includes(scheme)).map(([url]) => new URL(url).host);
    const isTheirs = (urls) => 2 * urls.filter((url) => hosts.includes(new URL(url).host)).length > urls.length;
    const theirs = communities.filter(({ hubs }) => isTheirs(hubs.map(({ url }) => url)));
    const groups = exported(run, 'rejected').filter(({ pages }) => isTheirs(pages));
    expect(`link-schemes: topics of the ${scheme} domains`, topicsOf(theirs).length, { equals: 0 });
    expect(`link-schemes: reports of the ${scheme} domains`, theirs.length + groups.length, { atLeast: 1 });
  }
}

export default function (expect) {
  for (const [name, atLeast] of [
    ['awesome', 40],
    ['simplewiki', 300],
  ]) {
    const { summary } = runOf(name, data(`${name}/links.tsv.gz`));
    expect(`${name}: topics`, summary.communities - summary.copied, { atLeast });
  }
  for (const path of [
    'topics/links.tsv',
    'blogrolls/links.tsv',
    'uk-hosts-1996/links.tsv.gz',
    'friend-links/links.tsv.gz',
  ])
    shuffled(expect, path);
  schemes(expect);
  const { summary } = runOf('wikispeedia', data('wikispeedia/pages.jsonl.gz'));
  expect('wikispeedia: share of communities called copied', summary.copied / summary.communities, { atMost: 0.1 });
}

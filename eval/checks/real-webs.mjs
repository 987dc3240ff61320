// With the defaults, communities are found on today's Web, none is invented, and link schemes are told from topics.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { data, exported, score, scratch, tool, webtrawl, webtrawlJson } from '../support.mjs';
import { THEME_SETS } from '../theme-sets.mjs';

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
  const [awesome, simplewiki] = ['awesome', 'simplewiki'].map((name) =>
    runOf(name, data(`${name}/links.tsv.gz`), data(`${name}/pages.jsonl.gz`)),
  );
  const topicCount = ({ summary }) => summary.communities - summary.copied;
  expect('awesome: topics', topicCount(awesome), { atLeast: 40 });
  expect('simplewiki: topics', topicCount(simplewiki), { atLeast: 300 });
  const { agreeing } = score('names', simplewiki.run, 'communities', data('simplewiki/groups.tsv.gz'));
  expect('simplewiki: names like those of the matching categories', agreeing, { atLeast: 0.65 });
  for (const [name, { run }] of Object.entries({ awesome, simplewiki })) {
    const { f1 } = score('match', run, 'memberships', data(`${name}/groups.tsv.gz`));
    expect(`${name}: the best level's F1 over the best peer's`, f1 / THEME_SETS[name].peer, { atLeast: 0.97 });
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

// Whether platforms are told from single sites, on real link tables.
import { readFileSync, writeFileSync } from 'node:fs';
import { data, scratch, webtrawlJson } from '../support.mjs';

const loaded = (name, input) => webtrawlJson('load', input, '--out', scratch(`sites-${name}`));
const recognised = ({ platforms }) => platforms.filter(({ listed }) => !listed);

export default function check(expect) {
  const renamed = scratch('sites-renamed.tsv');
  writeFileSync(
    renamed,
    readFileSync(data('blogrolls/links.tsv'), 'utf8').replaceAll('wordpress.com', 'blogs.example'),
  );
  const found = recognised(loaded('blogrolls', renamed)).find(({ pattern }) => pattern === '*.blogs.example');
  expect('blogrolls with wordpress.com under an unknown name, its sites', found?.sites ?? 0, { atLeast: 400 });

  for (const input of ['simplewiki/links.tsv.gz', 'stanford-cs/wb-cs.stanford.graph']) {
    const [name] = input.split('/');
    expect(`${name}, platforms recognised`, recognised(loaded(name, data(input))).length, { equals: 0 });
  }
}

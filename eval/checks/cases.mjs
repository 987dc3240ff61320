// Small tables and folders that are easy to misread give their known right values.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { cases, exported, ROOT, scratch, webtrawl, webtrawlJson } from '../support.mjs';

/** For each folder: its flags, and what `load` must count. */
const COUNTS = {
  'seo-target-column': [[], { links: 9, pages: 6 }],
  'seo-resource-rows': [[], { links: 3 }],
  'seo-nofollow-column': [[], { links: 9, markedLinks: 9 }],
  'adjacency-list': [[], { links: 20 }],
  'adjacency-list-even': [[], { links: 12 }],
  'adjacency-matrix': [[], { links: 4, pages: 3 }],
  'konect-bipartite': [[], { links: 9, pages: 6 }],
  'gephi-tables': [[], { links: 3, pages: 3 }],
  'short-dates': [['--until', 2010], { links: 1 }],
  'no-scheme': [[], { links: 1, pages: 2 }],
  'idn-hosts': [['--grain', 'host'], { pages: 4 }],
  'cc-transpose': [[], { links: 9, pages: 6 }],
  'cc-histogram': [[], { links: 9 }],
  'parquet-partition-date': [['--from', 2009], { links: 1 }],
  'parquet-vertices': [[], { links: 9, pages: 6 }],
  'parquet-temporary': [[], { links: 1 }],
  'parquet-binary-ids': [[], { links: 2, pages: 4 }],
  'blog-hosts': [[], { sites: 30 }],
  'mirror-beside-lookalike': [[], {}],
};

const pagesOf = (name) => exported(scratch(name), 'pages');

function communitiesOf(name) {
  for (const stage of ['trawl', 'expand']) webtrawl(stage, scratch(name));
  return exported(scratch(name), 'communities');
}

function checkLabels(expect) {
  const run = scratch('demo');
  webtrawl('load', join(ROOT, 'data/demo.warc.gz'), '--out', run);
  for (const file of readdirSync(cases('demo-labels'))) {
    const { labels } = webtrawlJson('classify', run, '--labels', cases(`demo-labels/${file}`), '--text-only');
    expect(`demo-labels/${file}: labelled pages, unreadable rows`, `${labels.pages}, ${labels.skipped}`, {
      equals: '12, 0',
    });
  }
}

export default function check(expect) {
  for (const [name, [flags, counts]] of Object.entries(COUNTS)) {
    const summary = webtrawlJson('load', cases(name), '--out', scratch(name), '--strict', ...flags);
    for (const [what, equals] of Object.entries(counts)) expect(`${name}: ${what}`, summary[what], { equals });
  }
  const titles = pagesOf('gephi-tables').map(({ title }) => title);
  expect('gephi-tables: titles', titles.sort().join(), { equals: 'Brie Blog,Cheese Guild,Star Club' });
  expect('idn-hosts: most in-links', Math.max(...pagesOf('idn-hosts').map(({ inDegree }) => inDegree)), { equals: 3 });
  for (const name of ['cc-transpose', 'parquet-vertices']) {
    const fans = pagesOf(name).filter(({ url, outDegree }) => /^fan-.\.com$/.test(url) && outDegree === 3);
    expect(`${name}: fans named as hosts, with 3 links each`, fans.length, { equals: 3 });
  }
  expect('blog-hosts: communities', communitiesOf('blog-hosts').length, { equals: 5 });
  expect('mirror-beside-lookalike: communities', communitiesOf('mirror-beside-lookalike').length, { equals: 0 });
  const mirrors = exported(scratch('mirror-beside-lookalike'), 'rejected').filter(({ kind }) => kind === 'mirror');
  const copies = mirrors.map(({ pages }) => pages.filter((url) => url.includes('//copy')).length).filter(Boolean);
  expect('mirror-beside-lookalike: copies in each mirror group', copies.join(), { equals: '5' });
  checkLabels(expect);
}

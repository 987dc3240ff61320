// Small archives that readers get wrong, each with its right result.
import { isDeepStrictEqual } from 'node:util';
import { load } from 'webtrawl';
import { cases, scratch, webtrawlJson } from '../support.mjs';

const DAILY_NEWS = ({ page, targets }) => [page('http://news.example.org/').title, targets.length];

/** The folder, its options, what is looked at, and what that must be. */
const CASES = [
  ['head-response', {}, DAILY_NEWS, ['Daily News', 2]],
  ['not-modified-revisit', {}, DAILY_NEWS, ['Daily News', 2]],
  ['warc-revisit-from', { from: '2024' }, ({ titles, targets }) => [titles, targets.length], [['Real page'], 2]],
  ['warc-segmented', { strict: true }, ({ targets }) => targets, ['http://one.example/', 'http://two.example/']],
  ['warc-two-1xx', {}, ({ titles }) => titles, ['1', '2']],
  ['meta-refresh', {}, ({ targets }) => targets, ['http://new.example.com/site']],
  ['wrong-charset-header', {}, ({ titles }) => titles, Array(2).fill('Rødgrød med fløde på Ærø')],
  ['nested-wacz', { strict: true }, ({ titles, stats }) => [titles.length, stats.damaged], [2, 0]],
  ['wat-decoded-twice', {}, ({ targets }) => targets, ['http://b.example/list?x=1&sect_id=4&reg_id=7']],
  ['html-shadow-dom', {}, ({ targets }) => targets, ['http://t.example/dsd']],
  ['html-svg-xlink', {}, ({ targets }) => targets, ['http://t.example/xlink']],
];

export default async function checkArchiveCases(expect) {
  for (const [name, options, look, right] of CASES) {
    const run = await load([cases(name)], { out: scratch(name), threads: 1, ...options });
    const found = look({
      page: (url) => run.page(url),
      stats: run.stats(),
      titles: [...run.rows('pages')].filter(({ captured }) => captured).map(({ title }) => title),
      targets: [...run.rows('links')].map(({ target }) => target),
    });
    expect(`${name} gives ${JSON.stringify(found)}`, isDeepStrictEqual(found, right), { equals: true });
  }
  const out = scratch('login-redirect');
  webtrawlJson('run', cases('login-redirect'), '--out', out);
  const { links, communities } = webtrawlJson('stats', out);
  expect('login-redirect: links', links, { equals: 9 });
  expect('login-redirect: communities', communities, { equals: 0 });
}

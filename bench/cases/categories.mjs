// Time and memory of classify as the categories grow, on 5,000 synthetic pages. A directory has about a thousand.
import { writeFileSync } from 'node:fs';
import { scratch, webtrawl } from '../../eval/support.mjs';
import { measureWebtrawl, printTable } from '../measure.mjs';

const PAGES = 5000;
const WORDS = 20_000;

/** A page has common words and a few of its category's, and links mostly within its category. Four in five are labelled. */
function writeDirectory(categories) {
  let state = 1;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const below = (limit) => Math.floor(random() * limit);
  const url = (page) => `http://site${page}.example/`;
  const word = (category) =>
    `w${random() < 0.05 ? (category * 17 + below(20)) % WORDS : Math.floor(WORDS ** random())}`;
  const neighbour = (page) => (random() < 0.5 ? (page + categories * below(PAGES)) % PAGES : below(PAGES));
  const pages = Array.from({ length: PAGES }, (_, page) => page);
  const record = (page) =>
    JSON.stringify({
      url: url(page),
      text: Array.from({ length: 120 }, () => word(page % categories)).join(' '),
      links: Array.from({ length: 5 }, () => url(neighbour(page))),
    });
  const labels = (some) => some.map((page) => `${url(page)}\tT${page % 20}/C${page % categories}\n`).join('');
  writeFileSync(scratch('pages.jsonl'), pages.map(record).join('\n'));
  writeFileSync(scratch('train.tsv'), `url\tcategory\n${labels(pages.slice(0, 0.8 * PAGES))}`);
  writeFileSync(scratch('test.tsv'), `url\tcategory\n${labels(pages.slice(0.8 * PAGES))}`);
}

function row(categories) {
  const run = scratch(`categories-${categories}`);
  writeDirectory(categories);
  webtrawl('load', scratch('pages.jsonl'), '--out', run);
  const flags = ['--labels', scratch('train.tsv'), '--test', scratch('test.tsv'), '--threads', 2, '--json'];
  const { seconds, megabytes, stdout } = measureWebtrawl(['classify', run, ...flags], { runs: 1 });
  return { categories, seconds, 'peak MB': megabytes, accuracy: JSON.parse(stdout).test.linked.accuracy };
}

export default function bench() {
  printTable([20, 100, 1000].map(row));
}

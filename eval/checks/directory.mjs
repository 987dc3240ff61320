// Whether a directory's topics list the right pages: from categories, from labelled pages, and from queries.
import { readFileSync, writeFileSync } from 'node:fs';
import { data, exported, scratch, webtrawl } from '../support.mjs';

const rowsOf = (file) =>
  readFileSync(data(file), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'));

function groupsOf(pairs) {
  const groups = new Map();
  for (const [key, value] of pairs) groups.set(key, [...(groups.get(key) ?? []), value]);
  return groups;
}

const shareOf = (items, holds) => Math.round((1000 * items.filter(holds).length) / items.length) / 1000;
const allTopics = (topics) => topics.flatMap((topic) => [topic, ...allTopics(topic.topics)]);
const placesOf = (topics, lists) =>
  topics.flatMap((topic) => lists.flatMap((list) => topic[list].map(({ url }) => ({ url, path: topic.path }))));

function directoryOf(run, name, topics) {
  const [out, taxonomy] = [scratch(`directory-${name}`), scratch(`directory-${name}.yaml`)];
  writeFileSync(taxonomy, JSON.stringify({ topics }));
  webtrawl('directory', run, '--out', out, '--communities', 1000, ...(topics ? ['--taxonomy', taxonomy] : []));
  return JSON.parse(readFileSync(`${out}/directory.json`, 'utf8'));
}

function wikispeedia(expect) {
  const [run, labels] = [scratch('directory-wikispeedia'), scratch('directory-half.tsv')];
  const rows = rowsOf('wikispeedia/tree.tsv');
  const truth = groupsOf(rows);
  const half = new Set([...truth.keys()].filter((_, k) => k % 2 === 0));
  const given = rows.filter(([url]) => half.has(url));
  writeFileSync(labels, [['url', 'category'], ...given].map((row) => row.join('\t')).join('\n'));
  webtrawl('load', data('wikispeedia/pages.jsonl.gz'), '--out', run);
  webtrawl('classify', run, '--labels', labels);
  const isIn = (url, path) => truth.get(url).some((category) => `${category}/`.startsWith(`${path}/`));
  const listed = (topics, known) =>
    placesOf(topics, ['authorities', 'pages']).filter(({ url }) => truth.has(url) && !known.has(url));

  const places = listed(allTopics(directoryOf(run, 'tree').topics), half);
  const what = `wikispeedia from half its tree, ${places.length} listings of unlabelled pages`;
  expect(
    `${what}, in the right topic`,
    shareOf(places, ({ url, path }) => isIn(url, path)),
    { atLeast: 0.8 },
  );
  expect(
    '  in the right branch',
    shareOf(places, ({ url, path }) => isIn(url, path.split('/')[0])),
    { atLeast: 0.9 },
  );

  const largest = [...groupsOf(given.map(([url, path]) => [path, url]))].sort(([, a], [, b]) => b.length - a.length);
  const topics = largest.slice(0, 10).map(([, pages], k) => ({ name: String(k), pages: pages.slice(0, 5) }));
  const learned = listed(directoryOf(run, 'pages', topics).topics, new Set(topics.flatMap(({ pages }) => pages)));
  expect('its ten largest categories from five pages each, further pages listed', learned.length, { atLeast: 250 });
  expect(
    '  in the right topic',
    shareOf(learned, ({ url, path }) => isIn(url, largest[path][0])),
    { atLeast: 0.7 },
  );
}

/** The taxonomy has three of the snapshot's four subjects, so the communities on cars should emerge. */
function queries(expect) {
  const run = scratch('directory-topics');
  webtrawl('run', data('topics/links.tsv'), data('topics/pages.jsonl'), '--out', run);
  const front = directoryOf(run, 'themes').topics.map(({ name }) => name);
  const subjects = [/movie|film/i, /cheese/i, /\bcars?\b/i, /algorithm/i].filter((word) =>
    front.some((name) => word.test(name)),
  );
  expect('topics with no taxonomy, entries on the front page', front.length, { atMost: 20 });
  expect('  of its four subjects, named there', subjects.length, { equals: 4 });
  const plain = (url) => url.toLowerCase().replace(/^https?:\/\/(www\.)?|\/(index\.html?)?$/g, '');
  const truth = groupsOf(rowsOf('topics/truth.tsv').map(([url, subject]) => [plain(url), subject]));
  const isOn = (url, subject) => truth.get(plain(url))?.some((each) => each.includes(subject)) ?? false;
  const { topics, emerging } = directoryOf(run, 'queries', [
    { name: 'movies', query: 'movies', topics: ['Reviews', 'Festivals'] },
    { name: 'cheese', query: 'cheese', topics: ['Recipes'] },
    { name: 'algorithms', query: 'randomized algorithms' },
  ]);
  const places = placesOf(allTopics(topics), ['authorities', 'hubs']);
  expect('topics from six queries, hubs and authorities listed', places.length, { atLeast: 100 });
  expect(
    "  on their branch's subject",
    shareOf(places, ({ url, path }) => isOn(url, path.split('/')[0])),
    { atLeast: 0.9 },
  );

  const emerged = new Set(emerging.map(({ communities }) => communities[0].id));
  const communities = exported(run, 'communities').filter(({ kind }) => kind !== 'copied');
  const onCars = ({ hubs, authorities }) => shareOf([...hubs, ...authorities], ({ url }) => isOn(url, 'cars')) > 0.5;
  const cars = communities.filter(onCars);
  expect(
    `  of ${cars.length} communities on cars, emerging`,
    shareOf(cars, ({ id }) => emerged.has(id)),
    { atLeast: 0.9 },
  );
  const named = communities.filter(({ name }) => /cheese|movie|film/i.test(name));
  expect(
    `  of ${named.length} named for cheese or films, placed`,
    shareOf(named, ({ id }) => !emerged.has(id)),
    { atLeast: 0.6 },
  );
}

export default function check(expect) {
  wikispeedia(expect);
  queries(expect);
}

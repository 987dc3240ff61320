import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { labelFiles } from '../../../src/formats/labels/files.js';
import { eachLabel } from '../../../src/formats/labels/labels.js';
import { folderWith, jsonLines } from '../../support/runs.js';

const [A, B] = ['http://a.example/', 'http://b.example/'];
const LABELS = [
  [A, 'Arts/Música'],
  [A, 'News'],
  [B, 'News'],
];
const rows = (line) => LABELS.map((label, k) => `${line(...label, k)}\n`).join('');
const CLEAN = `url\tcategory\n${rows((url, category) => `${url}\t${category}`)}`;

async function readLabels(path, options = {}) {
  const found = [];
  return { ...(await eachLabel(path, options, (label) => found.push(label))), rows: found };
}

const read = (content, options) => readLabels(join(folderWith({ labels: content }), 'labels'), options);
const pairs = (labels) => labels.rows.map(({ url, category }) => [url, category]);

test.each(
  Object.entries({
    'a clean table': CLEAN,
    'gzipped UTF-16': gzipSync(iconv.encode(CLEAN, 'utf-16')),
    'a title, semicolons and other names': `My labels\n\nTopic;Notes;Address\n${rows((url, category) => `"${category}";;${url}`)}`,
    'no header': rows((url, category) => `${url},${category}`),
    'no header, reversed': rows((url, category) => `${category},${url}`),
    'an unknown header': `osoite,luokka\n${rows((url, category) => `${url},${category}`)}`,
    'an id beside the URL': `id,website,label\n${rows((url, category, k) => `${k},${url},${category}`)}`,
    'untidy categories': `url,category\n${A}, Arts / Mu\u0301sica/\n${A},News\n${B},NEWS.\n`,
    'JSON Lines': jsonLines([
      { url: A, category: ['Arts/Música', 'News'] },
      { url: B, category: 'News' },
    ]),
    'DMOZ RDF': `<?xml version="1.0"?><RDF><Topic r:id="Top/Arts/M&#250;sica"><link1 r:resource="${A}"/></Topic>
    <ExternalPage about="${A}"><topic>Top/Arts/Música</topic></ExternalPage>
    <Topic r:id="Top/News"><link r:resource="${A}"></link></Topic>
    <ExternalPage about="${B}"><d:Title>B</d:Title><topic>Top/News</topic></ExternalPage></RDF>`,
  }),
)('labels are read from %s', async (_, content) => {
  const labels = await read(content);
  expect([pairs(labels), labels.problems]).toEqual([LABELS, []]);
});

test('pages may be words or numbers, and so may categories', async () => {
  expect(pairs(await read('Zebra,Animals\nParis,Places\n'))).toEqual([
    ['Zebra', 'Animals'],
    ['Paris', 'Places'],
  ]);
  expect(pairs(await read('7 0\n8 1\n'))).toEqual([
    ['7', '0'],
    ['8', '1'],
  ]);
  expect(pairs(await read('label,node\n0,7\n'))).toEqual([['7', '0']]);
});

test('a Curlie dump is given by its folder or by a file of sites', async () => {
  const folder = folderWith({
    'rdf-Top-c.tsv': `${A}\t"A\tAbout a\t1\n${A}\tA\t2\n${B}\tB\t\t2\n${B}\tB\tGone\t3\n`,
    'rdf-Top-s.tsv': '1\tArts/Música\t1\tAll "music\n2\tNews\t2\n',
  });
  for (const path of [folder, join(folder, 'rdf-Top-c.tsv')]) {
    const labels = await readLabels(path);
    expect(pairs(labels)).toEqual(LABELS);
    expect(labels.problems).toMatchObject([{ place: 'line 4', cause: 'category 3 is in no -s.tsv file' }]);
    expect(labelFiles(path)).toHaveLength(2);
  }
});

test('rows without a page or a category are counted', async () => {
  const { rows: kept, skipped, problems } = await read(`url,category\n${A},\n,News\n${B},News\n`);
  expect([kept, skipped]).toEqual([[{ url: B, category: 'News', line: 4 }], 2]);
  expect(problems[0]).toMatchObject({ place: 'line 2', cause: 'the row has no category' });
});

test.each([
  ['', 'holds no labels'],
  ['url,category\n', 'holds no labels'],
  [`source,target\n${A},${B}\n`, 'a table of links'],
  [`${A},Home,News\n${B},Bee,Arts\n`, '--category-column'],
  [`${A}\tHome\tAbout\t12\n`, '-s.tsv'],
])('%j is refused', (content, message) => expect(read(content)).rejects.toThrow(message));

test('flags settle columns and code pages', async () => {
  const content = iconv.encode(`${A},Home,Новости\n`, 'windows-1251');
  expect(pairs(await read(content, { categoryColumn: '3', labelsEncoding: 'cp1251' }))).toEqual([[A, 'Новости']]);
  expect((await read(content, { categoryColumn: '3' })).problems[0].cause).toContain('--labels-encoding');
});

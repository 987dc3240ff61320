import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { curationFile, readCuration, updateCuration } from '../../../src/features/curation/stored.js';
import { folderWith } from '../../support/runs.js';

const member = { url: 'http://a.example/', verdict: 'in' };

test.each([
  ['[]', /the file must be a mapping/],
  ['null', /the file must be a mapping/],
  ['42', /the file must be a mapping/],
  ['"text"', /the file must be a mapping/],
  ['', /end of JSON/],
  ['{\n  "communities": [],\n}', /line 3, column 1/],
  [{ comunities: [] }, /comunities is not a key here\. Did you mean communities\? Mend/],
  [{ categories: {} }, /categories must be a list/],
  [{ communities: [{ urls: [], members: [], verdcit: 'out' }] }, /communities\.0\.verdcit is not a key/],
  [
    { communities: [{ urls: [], members: [member, { ...member, verdict: 'no' }] }] },
    /communities\.0\.members\.1\.verdict must be one of in, out/,
  ],
  [{ themes: [{ name: 'Cheese', urls: [], level: 1 }] }, /themes\.0\.pages is missing/],
])('%j is an error that names the file and the place, and is left as it is', (content, place) => {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  const folder = folderWith({ 'curation.json': text });
  expect(() => readCuration(folder)).toThrow(curationFile(folder));
  expect(() => updateCuration(folder, () => {})).toThrow(place);
  expect(readFileSync(curationFile(folder), 'utf8')).toBe(text);
});

test('a list that is left out is empty, and a byte-order mark does no harm', () => {
  const categories = [{ url: member.url, category: 'Food' }];
  const folder = folderWith({ 'curation.json': `\uFEFF${JSON.stringify({ categories })}` });
  expect(readCuration(folder)).toEqual({ communities: [], themes: [], categories, directory: [] });
});

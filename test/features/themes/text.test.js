import { expect, test } from 'vitest';
import { identity } from '../../../src/features/themes/labels.js';
import { nearestEdges, postingsOf, reweighLinks, trustOf } from '../../../src/features/themes/text/similarity.js';
import { VectorBuilder } from '../../../src/features/themes/text/vectors.js';
import { vocabularyOf } from '../../../src/features/themes/text/vocabulary.js';
import { randomFrom, range } from '../community/support.js';
import { graphOf } from './support.js';

function vectorsOf(strings, mostTerms = 128) {
  const texts = strings.map((text) => ({ title: Buffer.from(text), body: Buffer.alloc(0) }));
  const vocabulary = vocabularyOf(texts);
  const builder = new VectorBuilder(vocabulary, mostTerms);
  for (const text of texts) {
    builder.addPage(text);
    builder.endNode();
  }
  return { vectors: builder.vectors(), termCount: vocabulary.hashes.length };
}

function cosine({ offsets, terms, weights }, a, b) {
  let sum = 0;
  for (let i = offsets[a]; i < offsets[a + 1]; i++)
    for (let j = offsets[b]; j < offsets[b + 1]; j++) if (terms[i] === terms[j]) sum += weights[i] * weights[j];
  return sum;
}

const random = randomFrom(1);
const texts = range(60, () => range(12, () => `word${Math.floor(40 * random())}`).join(' '));

test('plurals are one term; stop words, rare words and stock titles are none', () => {
  const { vectors } = vectorsOf([
    'the violin',
    'the Violins',
    'the violin unheard',
    ...range(12, () => 'Nameless Thing'),
  ]);
  expect([...vectors.offsets]).toEqual([0, 1, 2, ...range(13, () => 3)]);
  expect(cosine(vectors, 0, 1)).toBeCloseTo(1);
});

test('a vector that is cut short has unit length', () => {
  const { vectors } = vectorsOf(texts, 4);
  expect(vectors.terms.length).toBe(4 * 60);
  for (let v = 0; v < 60; v++) expect(cosine(vectors, v, v)).toBeCloseTo(1);
});

test('the nearest neighbours are those of a full search, less the same site', () => {
  const { vectors, termCount } = vectorsOf(texts);
  const siteOf = identity(60).map((v) => v % 6);
  const { ends, weights } = nearestEdges(vectors, postingsOf(vectors, termCount), siteOf, 3, { from: 0, to: 60 });
  expect(weights.length).toBe(180);
  for (let k = 0; k < 180; k++) {
    const [v, u] = ends.subarray(2 * k);
    const all = range(60, (other) => (siteOf[other] === siteOf[v] ? 0 : cosine(vectors, v, other))).sort(
      (a, b) => b - a,
    );
    expect(weights[k] / trustOf(vectors, v) / trustOf(vectors, u)).toBeCloseTo(all[k % 3], 5);
  }
});

test('a link weighs more the more alike its ends are', () => {
  const { vectors, termCount } = vectorsOf(texts);
  const { ends, weights } = reweighLinks(vectors, termCount, graphOf(60, [[3, 9, 2]]), { from: 0, to: 60 });
  expect([...ends]).toEqual([9, 3]);
  expect(weights[0]).toBeCloseTo(2 * (0.2 + cosine(vectors, 3, 9)));
});

import { expect, test } from 'vitest';
import { Bag, PARTS, partOf } from '../../../../src/features/classify/text/bag.js';

function wordsOf(bag, url, title, text) {
  bag.spellings = new Map();
  bag.fill(url, Buffer.from(title), Buffer.from(text));
  const words = {};
  for (const [k, key] of bag.keys.subarray(0, bag.size).entries()) {
    const part = PARTS[partOf(key)];
    words[part] = { ...words[part], [bag.spellings.get(key)]: bag.counts[k] };
  }
  return words;
}

test('each part of a page is counted by itself', () => {
  expect(wordsOf(new Bag(), 'http://a.edu/~ann/cv.html', 'Ann', 'Ann and ANN')).toEqual({
    url: { http: 1, a: 1, edu: 1, ann: 1, cv: 1, html: 1 },
    shape: { '/~x/x.html': 1, '…/cv.html': 1 },
    title: { ann: 1 },
    opening: { ann: 2, and: 1 },
    text: { ann: 2, and: 1 },
  });
});

test('a bag forgets the page before, even one that filled it', () => {
  const bag = new Bag();
  const many = Array.from({ length: 9000 }, (_, k) => k.toString(36)).join(' ');
  bag.fill('x', Buffer.from(many), Buffer.from(many));
  expect(bag.size).toBe(bag.keys.length);
  expect(wordsOf(bag, 'Caf%C3%A9', '', '')).toEqual({ url: { cafe: 1 } });
  expect(bag.hasText).toBe(false);
});

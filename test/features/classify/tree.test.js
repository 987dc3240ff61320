import { expect, test } from 'vitest';
import { CategoryTree, groupCategories, OTHERS } from '../../../src/features/classify/tree.js';
import { beliefsOf } from './support.js';

const CATEGORIES = ['Arts/Film', 'Arts/Music/Folk', 'Arts/Music/Jazz', 'Arts and crafts'];

test('a parent comes just before its children', () => {
  expect(new CategoryTree(CATEGORIES).nodes).toEqual([
    'Arts',
    'Arts/Film',
    'Arts/Music',
    'Arts/Music/Folk',
    'Arts/Music/Jazz',
    'Arts and crafts',
  ]);
});

test.each([
  [[0.1, 0.7, 0.1, 0.1], 0.5, 'Arts/Music/Folk', 0.7],
  [[0.1, 0.45, 0.35, 0.1], 0.5, 'Arts/Music', 0.8],
  [[0.1, 0.45, 0.35, 0.1], 0.85, 'Arts', 0.9],
  [[0.1, 0.45, 0.35, 0.1], 0, 'Arts/Music/Folk', 0.45],
  [[0.2, 0.2, 0.2, 0.4], 0.5, 'Arts', 0.6],
  [[0.1, 0.1, 0.1, 0.7], 0.99, 'Arts and crafts', 0.7],
])('%j, wanting %d, is filed under %s', (shares, wanted, node, confidence) => {
  const tree = new CategoryTree(CATEGORIES);
  for (const _again of [1, 2]) {
    expect(tree.nodes[tree.file(beliefsOf([shares]), 0, [1, 0], wanted)]).toBe(node);
    expect(tree.confidence).toBeCloseTo(confidence, 3);
  }
});

test('groups are the deepest level that fits, or the commonest branches', () => {
  const groups = (categories, limit) => {
    const { names, groupOf } = groupCategories(categories, [1, 9, 5, 2], limit);
    return Array.from(groupOf, (group) => names[group]);
  };
  expect(groups(CATEGORIES, 4)).toEqual(CATEGORIES);
  expect(groups(CATEGORIES, 3)).toEqual(['Arts/Film', 'Arts/Music', 'Arts/Music', 'Arts and crafts']);
  expect(groups(['a', 'b', 'c', 'd'], 3)).toEqual([OTHERS, 'b', 'c', OTHERS]);
});

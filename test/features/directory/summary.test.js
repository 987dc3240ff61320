import { expect, test } from 'vitest';
import { summaryOf } from '../../../src/features/directory/summary.js';

const PROSE = 'Cheddar is a hard cheese that is made from the milk of cows.';

test.each([
  ['prose from its start', 'Cheddar', PROSE, PROSE],
  ['no repeated title', 'Our dairy', `Our dairy\n${PROSE}`, PROSE],
  ['no menu', 'Cheddar cheese', `Home | Shop | About us | Contact | Log in | Basket (0) | Help ${PROSE}`, PROSE],
  ['the start of a page without prose', 'Links', 'Brie Feta Gouda', 'Brie Feta Gouda'],
  ['whole words', '', 'Brie '.repeat(99), `${'Brie '.repeat(36).trim()}…`],
  ['whole characters', '', '𠮷'.repeat(200), `${'𠮷'.repeat(180)}…`],
  ['nothing of nothing', 'Title', 'Title', ''],
])('a summary has %s', (_, title, text, summary) => {
  expect(summaryOf(title, text)).toBe(summary);
});

test('the dash between a title and its description goes too', () => {
  expect(summaryOf('Keras', 'Keras - A library.')).toBe('A library.');
});

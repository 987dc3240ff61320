import { expect, test } from 'vitest';
import { Choice } from '../../src/url/choice.js';

const choice = (rules) => new Choice({ domain: [], include: [], exclude: [], ...rules });

test('--until takes in the whole of its period', () => {
  const spring = choice({ from: '2009-03', until: '2009-05' });
  const dates = ['2009-02-28T23:59:59Z', '2009-03-01T00:00:00Z', '2009-05-31T23:59:59Z', '2009-06-01T00:00:00Z'];
  expect(dates.map((date) => spring.takesDate(Date.parse(date)))).toEqual([false, true, true, false]);
  expect(spring.takesDate(undefined)).toBe(true);
});

test.each(['March', '2009-13', '2009-02-30', '01/02/2009'])('%s is no date', (from) => {
  expect(() => choice({ from })).toThrow(/is not a date/);
});

test('a domain takes its subdomains, and no look-alikes', () => {
  const names = ['http://uni.edu/', 'http://cs.uni.edu/a', 'http://alumniuni.edu/', 'http://uni.edu.example/', 'Zebra'];
  expect(names.map((name) => choice({ domain: ['Uni.edu'] }).reads(name))).toEqual([true, true, false, false, false]);
});

test('patterns match in order, anywhere, and exclusion wins', () => {
  const blogs = choice({ include: ['/blog/*.html'], exclude: ['?replytocom'] });
  const names = ['http://a.com/Blog/1.html', 'http://a.com/1.html/blog/', 'http://a.com/blog/1.html?replytocom=2'];
  expect(names.map((name) => blogs.reads(name))).toEqual([true, false, false]);
});

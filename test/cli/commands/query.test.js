import { beforeAll, describe, expect, it } from 'vitest';
import { webtrawl, webtrawlJson } from '../../support/runs.js';
import { at, JAGUAR, loadPages, page } from '../../support/small-web.js';

describe('the question commands', () => {
  let folder;
  beforeAll(async () => {
    ({ folder } = await loadPages([...JAGUAR, page('rude', 'jaguar', ['car0', 'car1'], 'Red \u001b[31m alert')]));
  });

  it.each([
    [['index'], /^Indexed 78 pages/],
    [
      ['search', 'jaguar', 'sports'],
      /15 pages match jaguar sports\n.*\n\nAuthorities\n.*Sports cars +http:\/\/car0[\s\S]*Red {2}\[31m/,
    ],
    [['search', 'jaguar', '--senses', '2'], /Sense 2: Big cats/],
    [['similar', at('cat0')], /^Pages like http:\/\/cat0[\s\S]*cat1/],
    [['rank', '--vector', '1'], /positive end of vector 1\n.*cat0/],
    [['known-for', at('cat0'), '--model', 'two-level'], /An authority on[\s\S]*big cats/],
    [['known-for', '--term', 'fur'], /on 3 pages[\s\S]*cat0/],
  ])('prints %j for people', ([name, ...rest], expected) => {
    expect(webtrawl([name, folder, ...rest])).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(expected),
    });
  });

  it('gives JSON, with notes on stderr', () => {
    expect(webtrawlJson(['rank', folder, '--method', 'indegree', '--top', '1']).pages).toEqual([
      { url: at('car0'), title: 'Sports cars', score: 7 },
    ]);
    const { status, stdout, stderr } = webtrawl(['search', folder, 'zebra', '--json']);
    expect([status, JSON.parse(stdout).authorities, stderr]).toEqual([0, [], expect.stringMatching(/No page matches/)]);
  });

  it.each([
    [['known-for'], 2, /either a URL/],
    [['known-for', '--term', 'fur', '--depth', '2'], 2, /--depth has no effect/],
    [['known-for', at('cat9')], 1, /The nearest are/],
  ])('refuses %j in one line', ([name, ...rest], status, cause) => {
    const result = webtrawl([name, folder, ...rest]);
    expect([result.status, result.stderr.trim().split('\n')]).toEqual([status, [expect.stringMatching(cause)]]);
  });
});

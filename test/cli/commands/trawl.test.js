import { describe, expect, it } from 'vitest';
import { block, crown } from '../../features/trawl/graphs.js';
import { linkTable, loadFiles, webtrawl, webtrawlJson } from '../../support/runs.js';

const load = async (links) => (await loadFiles({ 'links.tsv': linkTable(links) })).folder;

describe('webtrawl trawl', () => {
  it('says which rule left no cores, and which flag gives some', async () => {
    const pages = (name) => [1, 2, 3].map((k) => `http://one.example/${name}${k}`);
    const folder = await load(block(pages('fan'), pages('center')));
    const { status, stdout } = webtrawl(['trawl', folder]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Found no \(3,3\) cores\n/);
    expect(stdout).toMatch(/links inside a site. There are cores with --keep-internal\n/);
    expect(webtrawlJson(['trawl', folder, '--keep-internal']).cores).toBe(1);
  });

  it('prints a funnel that adds up, and says when a list is partial', async () => {
    const folder = await load([...crown(8), [0, 'leaf'], ...block([1, 2, 3, 4, 5, 6, 7, 'x'], ['popular'])]);
    const flags = ['trawl', folder, '--raw', '--all', '--max-indegree', '7'];
    expect(webtrawlJson([...flags, '--count'])).toMatchObject({
      cores: 56 + 70 + 56,
      pruning: { loaded: 65, kept: 57, rules: [{ rule: 'max-indegree', links: 8 }] },
      peeled: { links: 1 },
      left: { links: 56 },
    });
    expect(webtrawl([...flags, '--limit', '10']).stdout).toMatch(/^Found 10 maximal .* so far\n.*partial.*--limit/s);
  });
});

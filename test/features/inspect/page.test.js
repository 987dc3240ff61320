import { describe, expect, test } from 'vitest';
import { communityLines } from '../../../src/cli/reports/communities.js';
import { pageLines } from '../../../src/cli/reports/page.js';
import { graphOfCommunities } from '../../../src/features/export/graphs.js';
import { describePage } from '../../../src/features/inspect/page.js';
import { linkTable, loadFiles, webtrawl, webtrawlJson } from '../../support/runs.js';
import { background, expandWeb, range, topic } from '../community/support.js';

test('a page titled "Home Page" is shown by its anchor text, and keeps its title in the data', async () => {
  const { hubs, authorities } = topic('tea', 6, 6);
  const [url] = authorities;
  const links = authorities.map((target) => ({ url: target, anchor: target === url ? 'The Sencha Shop' : 'tea' }));
  const records = [{ url, title: 'Home Page' }, ...hubs.map((hub) => ({ url: hub, links }))];
  const { run, rows } = await expandWeb(background, { records });
  const expected = { url, title: 'Home Page', displayTitle: 'The Sencha Shop' };
  expect(rows[0].authorities).toContainEqual(expect.objectContaining(expected));
  expect(describePage(run, hubs[0]).outLinks[0]).toMatchObject(expected);
  expect(graphOfCommunities(run).getNodeAttribute(url, 'label')).toBe('The Sencha Shop');
  for (const lines of [communityLines(rows[0]), pageLines(describePage(run, url))]) {
    expect(lines.join('\n')).toContain('The Sencha Shop');
    expect(lines.join('\n')).not.toContain('Home Page');
  }
});

describe('the page links behind an edge', () => {
  const links = range(5, (k) => [`http://a.example/${k}`, `http://b.example/${k % 2}`]);
  const files = { 'links.tsv': linkTable([...links, links[0]]) };

  test('are counted at host grain, with a few of them', async () => {
    const { run, folder } = await loadFiles(files, { grain: 'host' });
    const page = describePage(run, 'b.example');
    const [{ pageLinks }] = page.inLinks;
    expect(pageLinks.count).toBe(5);
    expect(pageLinks.examples).toHaveLength(3);
    expect(links).toEqual(expect.arrayContaining(pageLinks.examples.map(({ source, target }) => [source, target])));
    expect(pageLines(page).join('\n')).toMatch(/a\.example +5 page links\n +http:\/\/a\.example\/\d -> http/);
    expect(webtrawlJson(['export', folder, 'links', '--page-links'])).toEqual([
      { source: 'a.example', target: 'b.example', pageLinks: 5, examples: pageLinks.examples },
    ]);
  });

  test('are not there at page grain', async () => {
    const { run, folder } = await loadFiles(files);
    expect(describePage(run, links[0][0]).outLinks[0]).not.toHaveProperty('pageLinks');
    expect(webtrawl(['export', folder, 'links', '--page-links'])).toMatchObject({ status: 2, stdout: '' });
  });
});

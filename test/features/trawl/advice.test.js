import { expect, it } from 'vitest';
import { countCores } from '../../../src/features/trawl/queries/count.js';
import { linkTable, loadFiles } from '../../support/runs.js';
import { block, range } from './graphs.js';

const sites = (name, count) => range(count).map((k) => `http://${name}${k}.example/`);
const pages = (site, count) => range(count).map((k) => `http://${site}.example/${k}`);
/** Links that the rule on internal links drops, and that are no cause of anything. */
const chain = range(60).map((k) => pages('big', 61).slice(k, k + 2));

it.each([
  ['mirrors', block(sites('copy', 4), sites('target', 9)), {}, /mirrored/, '--keep-mirrors', { keepMirrors: true }],
  [
    'fans on one site',
    block(pages('one', 3), sites('target', 3)),
    {},
    /3 different sites/,
    '--keep-internal',
    { keepInternal: true },
  ],
  ['the cap', block(sites('fan', 4), sites('target', 3)), { maxIndegree: 3 }, /cap/, 'no --max-indegree', {}],
  [
    'the size',
    block(sites('fan', 4), sites('target', 3)),
    { fans: 8 },
    /this large/,
    '--fans 4 --centers 3',
    { fans: 4 },
  ],
])('blames %s, and what it advises gives cores', async (_, links, options, cause, flags, advised) => {
  const { run } = await loadFiles({ 'links.tsv': linkTable([...links, ...chain]) });
  const result = await countCores(run, options, { threads: 1 });
  expect(result).toMatchObject({ cores: 0, advice: { cause: expect.stringMatching(cause), flags } });
  expect((await countCores(run, advised, { threads: 1 })).cores).toBe(1);
});

it('gives none where nothing would help', async () => {
  const { run } = await loadFiles({ 'links.tsv': linkTable(chain) });
  expect(await countCores(run, {}, { threads: 1 })).not.toHaveProperty('advice');
});

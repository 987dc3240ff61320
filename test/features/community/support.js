// Small webs with known communities, and the runs made of them.

import { communityRows } from '../../../src/features/community/queries/communities.js';
import { expandStage } from '../../../src/features/community/stage.js';
import { scramble } from '../../../src/features/rank/vectors.js';
import { trawlRun } from '../../../src/features/trawl/trawl.js';
import { withSession } from '../../../src/runtime/session.js';
import { StoredRun } from '../../../src/store/run.js';
import { jsonLines, linkTable, loadFiles } from '../../support/runs.js';

export const range = (length, item = (k) => k) => Array.from({ length }, (_, k) => item(k));

/** Pages that are each on a site of their own. */
export const pagesNamed = (name, count) => range(count, (k) => `http://${name}${k}.example/`);

export function randomFrom(seed) {
  let drawn = seed << 20;
  return () => scramble(++drawn) / 2 ** 32;
}

export const block = (hubs, authorities, density = 1, random = randomFrom(1)) =>
  hubs.flatMap((hub) => authorities.filter(() => random() < density).map((authority) => [hub, authority]));

/** `each` links from each page of `from` to any of `to`. */
export const noise = (from, to, each, random = randomFrom(2)) =>
  from.flatMap((page) => range(each, () => [page, to[Math.floor(random() * to.length)]]));

export function topic(name, hubs, authorities, density, random) {
  const sides = { hubs: pagesNamed(`${name}-hub`, hubs), authorities: pagesNamed(name, authorities) };
  return {
    ...sides,
    pages: [...sides.hubs, ...sides.authorities],
    links: block(sides.hubs, sides.authorities, density, random),
  };
}

export const crowd = pagesNamed('crowd', 600);
export const background = noise(crowd, crowd, 3);

export async function expandFolder(folder, options = {}, control = { threads: 1 }) {
  const summary = await withSession(folder, control, async (session) => {
    await trawlRun(session, options);
    return session.stage(expandStage, options);
  });
  const run = new StoredRun(folder);
  return { folder, run, summary, rows: [...communityRows(run)] };
}

export async function expandWeb(links, { records, ...options } = {}) {
  const files = { 'links.tsv': linkTable(links), ...(records && { 'pages.jsonl': jsonLines(records) }) };
  return expandFolder((await loadFiles(files)).folder, options);
}

export const urlsOf = (members) => members.map(({ url }) => url).sort();

/** Jaccard's measure between a topic and the community that is most like it. */
export const recovery = (rows, { pages }) =>
  Math.max(
    0,
    ...rows.map((row) => {
      const found = new Set(urlsOf([...row.hubs, ...row.authorities]));
      const shared = pages.filter((page) => found.has(page)).length;
      return shared / (found.size + pages.length - shared);
    }),
  );

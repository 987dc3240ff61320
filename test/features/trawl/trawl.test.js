import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { coreById, coreRows } from '../../../src/features/trawl/queries/cores.js';
import { countCores } from '../../../src/features/trawl/queries/count.js';
import { verifyCores } from '../../../src/features/trawl/queries/verify.js';
import { Cores } from '../../../src/features/trawl/stored.js';
import { trawlRun } from '../../../src/features/trawl/trawl.js';
import { withSession } from '../../../src/runtime/session.js';
import { StoredRun } from '../../../src/store/run.js';
import { linkTable, loadFiles } from '../../support/runs.js';
import { block, crown, maximalCores, randomLinks, randomNumbers, range } from './graphs.js';

const load = async (links) => (await loadFiles({ 'links.tsv': linkTable(links) })).folder;

const trawl = (folder, options, control = { threads: 1 }) =>
  withSession(folder, control, (session) => trawlRun(session, options));

const rowsIn = (folder) => [...coreRows(new StoredRun(folder))].map((row) => JSON.stringify(row));
const faultsIn = async (folder) => (await verifyCores(new StoredRun(folder))).examples;

const DENSE = randomLinks(30, 30, 0.5, 7);
const DENSE_CORES = maximalCores(DENSE, { fans: 3, centers: 3 }).length;
/** More cores than anybody can list, and no closed form for their number. */
const ENDLESS = randomLinks(90, 90, 0.9, 1);

describe('the default trawl', () => {
  it('gives the cores by URL, largest first and numbered from 1', async () => {
    const folder = await load([
      ...block(['a', 'b', 'c'], ['x', 'y', 'z']),
      ...block(range(4), ['p', 'q', 'r']),
      ['a', 'p'],
    ]);
    expect(await trawl(folder, { raw: true })).toMatchObject({
      cores: 2,
      partial: false,
      coreLinks: 21,
      largest: { fans: 4, centers: 3 },
      left: { fans: 7, centers: 6, links: 22 },
    });
    const run = new StoredRun(folder);
    const second = { id: 2, fans: ['a', 'b', 'c'], centers: ['x', 'y', 'z'] };
    expect([...coreRows(run)]).toEqual([{ id: 1, fans: ['0', '1', '2', '3'], centers: ['p', 'q', 'r'] }, second]);
    expect(coreById(run, 2)).toEqual(second);
    expect(() => coreById(run, 3)).toThrow('has no core 3. Give a number from 1 to 2');
  });

  it('wants fans from different sites, unless raw', async () => {
    const fans = ['http://a.example/1', 'http://a.example/2', 'http://b.example/'];
    const folder = await load(block(fans, ['http://x.example/', 'http://y.example/', 'http://z.example/']));
    const lenient = { keepFarms: true, keepMirrors: true };
    for (const all of [false, true]) {
      expect(await trawl(folder, { ...lenient, all })).toMatchObject({ cores: 0, left: { links: 9 } });
      expect((await trawl(folder, { ...lenient, all, fans: 2 })).cores).toBe(1);
      expect((await trawl(folder, { raw: true, all })).cores).toBe(1);
    }
  });

  it('is the same on any number of threads, and as counted', async () => {
    const random = randomNumbers(3);
    const links = range(1500).flatMap((k) =>
      block(range(16, 32 * k), range(16, 32 * k + 16)).filter(() => random() < 0.85),
    );
    const folder = await load(links);
    const { cores } = await trawl(folder, { raw: true });
    const alone = rowsIn(folder).join();
    await trawl(folder, { raw: true }, { threads: 3, force: true });
    expect(rowsIn(folder).join() === alone).toBe(true);
    expect(await faultsIn(folder)).toEqual([]);
    expect((await countCores(new StoredRun(folder), { raw: true }, { threads: 2 })).cores).toBe(cores);
  });

  it('keeps the largest cores under a limit, and stops a hard search in time', async () => {
    const folder = await load(randomLinks(200, 200, 0.5, 1));
    const { largest } = await trawl(folder, { raw: true });
    expect(await trawl(folder, { raw: true, limit: 5 })).toMatchObject({ cores: 5, stoppedBy: 'limit', largest });
    const late = await trawl(folder, { raw: true, fans: 16, centers: 16, timeout: 0.1 });
    expect(late).toMatchObject({ partial: true, stoppedBy: 'timeout' });
  });

  it('refuses a wrong setting before it drops a result', async () => {
    const folder = await load(DENSE);
    await trawl(folder, { raw: true });
    await expect(trawl(folder, { fans: 0 })).rejects.toThrow('--fans must be');
    expect(new StoredRun(folder).has('trawl')).toBe(true);
  });
});

describe('the trawl of all maximal cores', () => {
  const all = { raw: true, all: true };

  it('lists them in one order on any number of threads, and a limit keeps the start of that list', async () => {
    const folder = await load(DENSE);
    expect(await trawl(folder, { ...all, limit: DENSE_CORES })).toMatchObject({ cores: DENSE_CORES, partial: false });
    expect(await faultsIn(folder)).toEqual([]);
    const whole = rowsIn(folder);
    const limit = DENSE_CORES - 100;
    expect(await trawl(folder, { ...all, limit }, { threads: 2 })).toMatchObject({ cores: limit, stoppedBy: 'limit' });
    expect(rowsIn(folder)).toEqual(whole.slice(0, limit));
  });

  it('stops at a limit or in time when one seed has endless cores, and does not keep what time cut short', async () => {
    const folder = await load(ENDLESS);
    expect(await trawl(folder, { ...all, limit: 500 })).toMatchObject({ cores: 500, partial: true });
    expect(await faultsIn(folder)).toEqual([]);
    const reused = await withSession(folder, { threads: 1 }, async (session) => {
      const late = await trawlRun(session, { ...all, timeout: 0.05 });
      expect(late).toMatchObject({ stoppedBy: 'timeout', cores: session.read().view(Cores).count });
      await trawlRun(session, { ...all, timeout: 0.05 });
      return session.reused;
    });
    expect(reused).toEqual(['prune', 'prune']);
  });

  it('counts afresh, under another writer, and stores nothing', async () => {
    const folder = await load(DENSE);
    await withSession(folder, {}, async (session) => {
      const before = readdirSync(folder, { recursive: true });
      expect(await countCores(session.read(), all)).toMatchObject({ cores: DENSE_CORES, partial: false });
      expect(readdirSync(folder, { recursive: true })).toEqual(before);
    });
  });

  it('counts the same when threads share the branches', async () => {
    const run = new StoredRun(await load(randomLinks(44, 44, 0.8, 2)));
    const { cores } = await countCores(run, all, { threads: 1 });
    expect(cores).toBeGreaterThan(1e6);
    expect((await countCores(run, all, { threads: 3 })).cores).toBe(cores);
    expect((await countCores(run, all, { threads: 2, signal: new AbortController().signal })).cores).toBe(cores);
  });

  it('stops a count at a limit, in time, on an abort, and where numbers stop being exact', async () => {
    const run = new StoredRun(await load(ENDLESS));
    const control = { threads: 2 };
    expect(await countCores(run, { ...all, limit: 9 }, control)).toMatchObject({ cores: 9, stoppedBy: 'limit' });
    expect(await countCores(run, { ...all, timeout: 0.1 }, control)).toMatchObject({ stoppedBy: 'timeout' });
    await expect(countCores(run, all, { threads: 1, signal: AbortSignal.timeout(200) })).rejects.toThrow('timeout');
    expect(await countCores(new StoredRun(await load(crown(100))), all, control)).toMatchObject({
      cores: Number.MAX_SAFE_INTEGER,
      partial: true,
    });
  });
});

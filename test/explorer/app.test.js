// The explorer in a real browser.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, launchChromium } from '../support/browser.js';
import { folderWith, jsonLines, linkTable, webtrawlJson } from '../support/runs.js';
import { demoRun, exported, newRun, served } from './served.js';

if (!CHROMIUM) console.warn('Skipping the browser tests: chromium is not installed');
test.runIf(process.env.CI)('CI has a Chromium for the browser tests', () => expect(CHROMIUM).toBeDefined());

const PATIENCE = { timeout: 30_000 };
const soon = (read) => expect.poll(read, PATIENCE);
const numbered = (count, make) => Array.from({ length: count }, (_, k) => make(k));

function runOf(files, ...flags) {
  const [inputs, run] = [folderWith(files), newRun()];
  webtrawlJson(['run', ...Object.keys(files).map((name) => join(inputs, name)), '--out', run, ...flags]);
  return run;
}

describe.runIf(CHROMIUM)('in Chromium', () => {
  let browser;
  let demo;
  let page;
  /** Script errors, dialogs, breaches of the policy, and requests for anything but the server, which are stopped. */
  let mishaps;
  beforeAll(async () => {
    [browser, demo] = await Promise.all([launchChromium(), served(demoRun())]);
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.context().close();
    expect(mishaps).toEqual([]);
  });

  async function open({ url }, path, { before, ...options } = {}) {
    const context = await browser.newContext(options);
    mishaps = [];
    await context.route(
      ({ origin }) => origin !== new URL(url).origin,
      (route) => mishaps.push(route.request().url()) && route.abort(),
    );
    page = await context.newPage();
    page.on('pageerror', ({ message }) => mishaps.push(message));
    page.on('dialog', (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && mishaps.push(line.text()));
    if (before) await page.addInitScript(before);
    await page.goto(new URL(path, url).href);
  }

  const role = (kind, name, within = page) => within.getByRole(kind, { name, exact: true });
  const texts = (selector) => page.locator(selector).allTextContents();
  const listed = () => texts('.community-row a');
  const heading = (name) => role('heading', name).waitFor();
  const settled = () => soon(() => page.locator('.loading, [aria-busy=true]').count()).toBe(0);
  /** As the Forward button does, which is quicker than loading the app again. */
  const visit = (path) =>
    page.evaluate(async (to) => {
      history.pushState(null, '', to);
      dispatchEvent(new PopStateEvent('popstate'));
      await new Promise(requestAnimationFrame);
    }, path);
  async function enter(label, text) {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  }
  async function download(name) {
    const [file] = await Promise.all([page.waitForEvent('download'), role('link', name).click()]);
    return readFileSync(await file.path(), 'utf8');
  }

  test('open, search, inspect, curate, reload, and find the decisions in an export', async () => {
    const server = await served(demoRun());
    await open(server, '/communities');
    await soon(listed).toHaveLength(6);
    await role('button', 'Out', role('group', 'Verdict on Alpine Hiking')).click();
    await page.getByLabel('Search the communities').fill('cheese');
    await soon(listed).toEqual(['Farmhouse Cheese']);
    await role('link', 'Farmhouse Cheese').first().click();

    const { url, title } = (await server.get('community', { id: 2 })).authorities.rows[0];
    const member = role('list', 'Authorities').locator('> li').first();
    await member.getByTitle('Why it is a member').click();
    const evidence = await server.get('membership', { id: 2, url, limit: 10 });
    await soon(() => texts('.evidence q')).toEqual(evidence.rows.map(({ anchor }) => anchor));
    await role('button', 'Out', role('group', `Verdict on ${title}`, member)).click();
    await role('button', 'Rename').click();
    await enter('Name', 'Curds & whey');
    await heading('Curds & whey');
    await role('button', 'Matrix').click();

    await page.reload();
    await heading('Curds & whey');
    await page.locator('.matrix').waitFor();
    expect(await role('button', 'Out', member).getAttribute('aria-pressed')).toBe('true');
    const csv = await download('CSV');
    expect(csv).toContain('Curds & whey');
    expect(csv).not.toContain(`,${url},`);
    expect(await download('GEXF')).toContain('<gexf');
    const communities = exported(server.run, 'communities');
    expect(communities.map(({ name }) => name)).not.toContain('Alpine Hiking');
    expect(communities[1].name).toBe('Curds & whey');
    expect(communities[1].authorities.map((other) => other.url)).not.toContain(url);

    await page.goBack();
    await soon(listed).toEqual(['Curds & whey']);

    await server.kill('SIGTERM');
    await role('button', 'In', role('group', 'Verdict on Curds & whey')).click();
    await page.getByText('Not saved: The server does not answer').waitFor();
  });

  test('it opens on the themes; the map leads from theme to community to page, and a curator renames and moves', async () => {
    const server = await served(demoRun(), '--replay', 'http://archive.example/demo/');
    const [first] = exported(server.run, 'communities');
    await open(server, '/', { reducedMotion: 'reduce' });
    const top = (await server.get('themes')).rows;
    await soon(() => texts('.theme-row a')).toEqual(top.map(({ name }) => name));
    const circle = (href) => page.locator(`.theme-map a[href="${href}"]`);
    for (const { id, name } of first.themePath) {
      await circle(`/?theme=${id}`).click();
      await role('heading', name, page.locator('.theme-panel header')).waitFor();
    }
    await role('button', 'Rename').click();
    await enter('Name', 'Loaves');
    await soon(() => texts('.place-name')).toEqual(['Loaves']);
    await circle(`/?community=${first.id}`).click();
    await heading(first.name);

    const other = top.find(({ id }) => id !== first.themePath[0].id);
    await role('button', 'Move to a theme').click();
    await role('button', other.name, page.getByRole('dialog')).click();
    await soon(() => texts('.theme-path a')).toEqual(['All themes', other.name]);
    const { url } = first.authorities[0];
    await circle(`/page?${new URLSearchParams({ url })}`).click();
    const capture = await role('link', 'Archived page').getAttribute('href');
    expect(capture.replace(/\d{14}/, 'DATE')).toBe(`http://archive.example/demo/DATE/${url}`);
    expect(await texts('.theme-path a')).toEqual(['All themes', other.name]);
    expect(exported(server.run, 'themes').find(({ id }) => id === first.theme).name).toBe('Loaves');
  });

  test('the keyboard alone finds a community, judges it, and files a doubtful page', async () => {
    await open(demo, '/communities');
    await soon(listed).toHaveLength(6);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const tabTo = async (target) => {
      for (let left = 40; left > 0 && !(await target.evaluate((it) => it === document.activeElement)); left--)
        await press('Tab');
    };
    await press('/', 'i', 'n', 'g', ' ', 'k');
    const { rows } = await demo.get('communities', { query: 'ing k' });
    expect(rows.length).toBeLessThan(6);
    await soon(listed).toEqual(rows.map(({ name }) => name));
    await tabTo(page.locator('.community-row a').first());
    await press('ArrowDown', 'Enter');
    await heading(rows[1].name);
    await tabTo(role('button', 'In').first());
    await press('Space');
    await soon(async () => (await demo.get('community', { id: rows[1].id })).verdict).toBe('in');

    const doubtful = (await demo.get('uncertain')).rows;
    const { category } = (await demo.get('page', { url: doubtful[1].url })).category.candidates[1];
    await role('link', 'Review').press('Enter');
    await soon(() => texts('.case .address')).toEqual([doubtful[0].url]);
    await press('j');
    await soon(() => texts('.case .address')).toEqual([doubtful[1].url]);
    await press('2');
    await soon(() => texts('.case .address')).toEqual([doubtful[2].url]);
    expect(exported(demo.run, 'categories')).toContainEqual({ url: doubtful[1].url, category, confidence: 1 });
    await role('button', 'Undo').press('Enter');
    await soon(() => texts('.case .address')).toEqual([doubtful[1].url]);
  });

  test('a key that is pressed before the next paint acts on the page that has just come up', async () => {
    const server = await served(demoRun());
    const doubtful = (await server.get('uncertain')).rows;
    const { category } = (await server.get('page', { url: doubtful[1].url })).category.candidates[1];
    const before = () => {
      const keys = ['j', '2'];
      let last;
      new MutationObserver(() => {
        const shown = document.querySelector('.case .address')?.textContent;
        if (!shown || shown === last || keys.length === 0) return;
        last = shown;
        const press = new KeyboardEvent('keydown', { key: keys.shift(), bubbles: true });
        document.body.dispatchEvent(press);
      }).observe(document, { childList: true, subtree: true });
    };
    await open(server, '/review', { before });
    await soon(() => texts('.case .address')).toEqual([doubtful[2].url]);
    const filed = exported(server.run, 'categories');
    expect(filed).toContainEqual({ url: doubtful[1].url, category, confidence: 1 });
    expect(filed.find(({ url }) => url === doubtful[0].url).confidence).toBeLessThan(1);
  });

  test('the search box keeps what is typed just as it comes up, and just as a search starts', async () => {
    const before = () => {
      const parts = ['che', 'ese'];
      const type = () => {
        const box = document.querySelector('input[type=search]');
        if (!box || parts.length === 0) return;
        box.value += parts.shift();
        box.dispatchEvent(new InputEvent('input', { bubbles: true }));
      };
      new MutationObserver(() => {
        if (parts.length === 2 || location.search === '?query=che') type();
      }).observe(document, { attributes: true, childList: true, subtree: true });
    };
    await open(demo, '/communities', { before });
    await soon(() => new URL(page.url()).search).toBe('?query=cheese');
    expect(await page.getByLabel('Search the communities').inputValue()).toBe('cheese');
  });

  test('a new topic fills from its query, and again without a stop-site', async () => {
    await open(demo, '/taxonomy');
    await enter('A new topic', 'Boats');
    await heading('Boats');
    await enter('A query for this topic', 'kayaking');
    await role('button', 'Keep this query').click();
    await role('button', 'Clear the query').waitFor();
    await settled();
    const best = role('list', 'Authorities').locator('li').first();
    const site = await best.locator('.under').textContent();
    await role('button', 'Stop-site', best).click();
    await soon(() => best.locator('.under').textContent()).not.toBe(site);
    await role('button', 'Example hub').first().click();
    await role('list', 'Example hubs').locator('li').waitFor();
    expect((await demo.get('taxonomy')).topics.at(-1)).toEqual({
      name: 'Boats',
      query: 'kayaking',
      stopSites: [expect.stringContaining(site)],
      exampleHubs: [expect.any(String)],
    });
  });

  test('each view has an address, and says when there is nothing to show', async () => {
    const views = {
      '/search?query=cheese': 'Authorities by SALSA',
      '/page?url=http://www.crust-handbook.example/': 'Wayback Machine',
      '/run': 'How well the classifier does',
      '/?query=nothing': 'No community matches',
      '/search?query=zzz': 'No page matches',
      '/?theme=999': 'has no theme 999',
      '/?find=nothing': 'No theme or community matches',
      '/communities/99': 'has no community 99',
      '/nowhere': 'There is no such view',
    };
    await open(demo, '/?sort=nonsense');
    await soon(() => texts('[role=alert] p')).toEqual([expect.stringContaining('must be one of score')]);
    for (const [path, text] of Object.entries(views)) {
      expect((await demo.send(path)).status, path).toBe(path === '/nowhere' ? 404 : 200);
      await visit(path);
      await page.getByText(text).waitFor();
      await settled();
      expect(await texts('[role=alert]'), path).toEqual([]);
    }
  });

  test('the theme follows the system until one is chosen', async () => {
    await open(demo, '/page', { colorScheme: 'dark' });
    const scheme = () => page.evaluate(() => getComputedStyle(document.body).colorScheme);
    expect(await scheme()).toBe('dark');
    await role('button', 'Use the light theme').click();
    await page.reload();
    expect(await scheme()).toBe('light');
  });

  test('without WebGL the map is SVG, and leads to a community', async () => {
    await open(demo, '/communities', { before: 'HTMLCanvasElement.prototype.getContext = () => null' });
    await soon(() => page.locator('.map .shapes circle').count()).toBe(6);
    await role('button', 'Zoom in').click();
    await role('link', 'Fossil Hunting', page.locator('.map')).click();
    await heading('Fossil Hunting');
  });

  test('with a graphics card the map is WebGL, and leads to a community', async () => {
    const before = () => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return getContext.call(this, kind, { ...options, failIfMajorPerformanceCaveat: false });
      };
      const { getParameter } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.getParameter = function (name) {
        const value = getParameter.call(this, name);
        return /SwiftShader|llvmpipe/.test(value) ? 'a graphics card' : value;
      };
    };
    await open(demo, '/communities', { before });
    await page.locator('.map canvas').first().waitFor();
    await role('link', 'Fossil Hunting').hover();
    const { x, y, width, height } = await page.locator('.lit circle').boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2);
    await heading('Fossil Hunting');
  });

  test('a title made of markup and a javascript: link do nothing', async () => {
    const markup = '<img src=x onerror=alert(1)><script>alert(2)</script>';
    const script = 'javascript://trap.example/%0Aalert(3)';
    const targets = [script, 'javascript:alert(4)', ...numbered(5, (k) => `http://center${k}.example/`)];
    const records = [
      ...numbered(6, (k) => ({
        url: `http://fan${k}.example/`,
        title: markup,
        text: `trap ${markup}`,
        links: targets.map((url) => ({ url, anchor: markup })),
      })),
      ...targets.map((url) => ({ url, title: markup })),
    ];
    const server = await served(runOf({ 'pages.jsonl': jsonLines(records) }, '--raw'));
    await server.change('decide-community', { id: 1, name: markup });
    await server.change('add-topic', { name: '<img src=x onerror=alert(5)>' });
    // Without the policy, which would hide a fault of the app's own.
    await open(server, '/page', { bypassCSP: true });
    const pages = [script, targets[1], records[0].url].map((url) => `/page?${new URLSearchParams({ url })}`);
    for (const path of [
      '/?community=1',
      '/communities',
      '/communities/1',
      '/search?query=trap',
      '/taxonomy',
      ...pages,
    ]) {
      await visit(path);
      await page.locator('main').getByText('<img src=x').first().waitFor();
      await settled();
      expect(await page.locator('main :is(img, script)').count(), path).toBe(0);
      const addresses = await page
        .locator('main a[href]')
        .evaluateAll((links) => links.map((a) => a.getAttribute('href')));
      expect(
        addresses.filter((href) => !/^[/#]/.test(href)),
        path,
      ).toEqual(path === pages[2] ? [records[0].url, `https://web.archive.org/web/*/${records[0].url}`] : []);
    }
  });

  test('a long list draws only the rows in sight, to its end; read-only, it offers no changes', async () => {
    const links = numbered(400, (c) => numbered(16, (k) => [`hub-${c}-${k % 4}`, `authority-${c}-${k >> 2}`])).flat();
    const server = await served(runOf({ 'links.tsv': linkTable(links) }, '--raw'), '--read-only');
    await open(server, '/communities');
    await soon(() => texts('.community-row .place')).toContain('1');
    await page.locator('.scroller').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await soon(() => texts('.community-row .place')).toContain('400');
    expect((await listed()).length).toBeLessThan(20);
    expect(await page.locator('.verdicts').count()).toBe(0);
    await page.locator('.community-row a').last().click();
    await page.getByText('Community 400 of 400').waitFor();
    expect(await role('button', 'Rename').count()).toBe(0);
    await page.goBack();
    await soon(() => texts('.community-row .place')).toContain('400');
  });
});

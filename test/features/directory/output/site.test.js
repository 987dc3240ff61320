// The site in a browser, opened from disk.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { directoryFiles } from '../../../../src/features/directory/output/files.js';
import { CHROMIUM, launchChromium } from '../../../support/browser.js';
import { folderWith } from '../../../support/runs.js';
import { BRIE, DIRECTORY, FORMULA, MARKUP } from './example.js';

describe.skipIf(!CHROMIUM)('the site', () => {
  const files = directoryFiles(DIRECTORY);
  const root = `${pathToFileURL(join(folderWith(Object.fromEntries(files))))}/`;
  const faults = [];
  let browser;
  let page;
  const texts = (selector) => page.locator(selector).allTextContents();

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ offline: true, viewport: { width: 360, height: 700 } });
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
  });
  afterAll(() => browser.close());

  test('leads down by its cards and up by its breadcrumbs', async () => {
    await page.goto(`${root}index.html`);
    await page.getByRole('link', { name: 'Cheese' }).click();
    await page.waitForURL(/food-cheese/);
    expect(await texts('nav li')).toEqual(['Top', 'Food', 'Cheese']);
    expect(await texts('.authorities .title')).toEqual([BRIE.title]);
    await page.locator('nav').getByRole('link', { name: 'Food' }).click();
    await page.waitForURL(/food\.html/);
    expect(await texts('h1')).toEqual(['Food']);
  });

  test('finds topics and pages, whatever their case and accents', async () => {
    await page.goto(`${root}topics/food.html`);
    await page.getByRole('searchbox').fill('CREME white');
    await page.getByText('Results for').waitFor();
    expect(await texts('#results .title')).toEqual([BRIE.title]);
    await page.getByRole('searchbox').fill('hiking');
    await page.getByRole('link', { name: 'Emerging topics › Hiking' }).click();
    await page.waitForURL(/hiking/);
    expect(await texts('h1')).toEqual(['Hiking']);
  });

  test('shows markup as text, and links only to its own files and the Web', async () => {
    for (const file of [...files.keys()].filter((name) => /^index|^topics/.test(name))) {
      await page.goto(root + file);
      const width = () => page.evaluate(() => document.documentElement.scrollWidth);
      expect(await width(), file).toBe(360);
      await page.getByRole('searchbox').fill('t');
      await page.getByText('Results for').waitFor();
      const links = await page.evaluate(() => [...document.links].map(({ href }) => href));
      expect(links.filter((href) => !href.startsWith('http://') && !files.has(href.slice(root.length)))).toEqual([]);
      expect(await page.locator('img, i, b').count()).toBe(0);
    }
    await page.goto(`${root}topics/i-odd.html`);
    expect(await texts('.pages .title')).toEqual([MARKUP, FORMULA, '&lt;b&gt;', 'data:text/html,x']);
    expect(faults).toEqual([]);
  });

  test('comes with OPML that a strict parser takes', async () => {
    const errors = await page.evaluate(
      (xml) => new DOMParser().parseFromString(xml, 'text/xml').querySelectorAll('parsererror').length,
      files.get('directory.opml'),
    );
    expect(errors).toBe(0);
  });
});

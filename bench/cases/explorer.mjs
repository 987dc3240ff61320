// The explorer in headless Chromium: on a synthetic Web of 10 million links, and on one of 100,000 communities.
// Each round has a new server and an empty browser cache. Times are the page's own, up to the frame with the content.
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { generate, scratch, webtrawlJson } from '../../eval/support.mjs';
import { CHROMIUM, launchChromium } from '../../test/support/browser.js';
import { startExplorer } from '../../test/support/children.js';
import { printTable } from '../measure.mjs';

const ROUNDS = 3;
const COMMUNITIES = 100_000;
const [FRAMES, PIXELS_A_FRAME] = [240, 60];

/** Each has 6 to 9 hubs and authorities on sites of their own, and two of its hubs also cite another community. */
function writeCommunities(path) {
  const file = openSync(path, 'w');
  writeSync(file, 'source\ttarget\n');
  for (let community = 0; community < COMMUNITIES; community++) {
    const [hubs, authorities] = [6 + (community % 4), 6 + ((community >> 2) % 4)];
    const lines = [];
    for (let hub = 0; hub < hubs; hub++) {
      const link = (other, place) =>
        lines.push(`http://h${community}-${hub}.example/\thttp://a${other}-${place}.example/\n`);
      for (let authority = 0; authority < authorities; authority++) link(community, authority);
      if (hub < 2) link(community >> 1, hub + 2 * (community % 2));
    }
    writeSync(file, lines.join(''));
  }
  closeSync(file);
  return path;
}

/** Runs in the page: `until` gives the time of the frame after something first holds. */
function instrument() {
  const frame = () => new Promise(requestAnimationFrame);
  window.until = async (holds) => {
    while (!holds()) await frame();
    await frame();
    return performance.now();
  };
  window.shown = (selector) => until(() => document.querySelector(selector));
  window.opened = Promise.all([shown('.theme-row'), shown('.theme-map text')]);
}

/** Clicks the first circle that is new, until pages are in sight. Gives the median time of a step. */
async function zoomToPages() {
  const steps = [];
  while (!document.querySelector('.theme-map a[href^="/page"]')) {
    const inside = () => [...document.querySelectorAll('.theme-map .entered + a')].at(-1);
    const circle = inside() ?? document.querySelector('.theme-map a');
    const started = performance.now();
    circle.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true }));
    steps.push((await until(() => !circle.isConnected && inside())) - started);
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
  return steps.sort((a, b) => a - b)[steps.length >> 1];
}

async function openList() {
  const started = performance.now();
  document.querySelector('nav a[href="/communities"]').click();
  const times = await Promise.all([shown('.community-row'), shown('.map .names')]);
  return times.map((time) => time - started);
}

async function openCommunity(place) {
  const started = performance.now();
  document.querySelectorAll('.community-row a')[place].click();
  const took = (await shown('.bipartite')) - started;
  history.back();
  await Promise.all([shown('.community-row'), shown('.map .names')]);
  return took;
}

async function scroll([frames, pixels]) {
  const list = document.querySelector('.scroller');
  const isFilled = () => {
    const { left, bottom } = list.getBoundingClientRect();
    return document.elementFromPoint(left + 100, bottom - 10)?.closest('.community-row');
  };
  const gaps = [];
  let blank = 0;
  for (let last = await new Promise(requestAnimationFrame); gaps.length < frames; ) {
    list.scrollTop += pixels;
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
    if (!isFilled()) blank++;
  }
  const started = performance.now();
  list.scrollTop = list.scrollHeight / 2;
  const jump = (await until(isFilled)) - started;
  return { frame: gaps.sort((a, b) => a - b)[Math.floor(0.95 * frames)], blank, jump };
}

async function sortByName() {
  const order = document.querySelector('[aria-label=Order]');
  const started = performance.now();
  order.value = 'name';
  order.dispatchEvent(new Event('change'));
  await shown('.scroller[aria-busy=true]');
  return (await shown('.scroller[aria-busy=false]')) - started;
}

async function round(browser, run) {
  const started = performance.now();
  const server = await startExplorer(run);
  const serving = performance.now() - started;
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  try {
    await page.addInitScript(instrument);
    await page.goto(server.url);
    const [themes, themeMap] = await page.evaluate(() => window.opened);
    const step = await page.evaluate(zoomToPages);
    const [list, map] = await page.evaluate(openList);
    const communities = [];
    for (const place of [0, 1, 2, 3, 4]) communities.push(await page.evaluate(openCommunity, place));
    await page.waitForTimeout(500);
    const { frame, blank, jump } = await page.evaluate(scroll, [FRAMES, PIXELS_A_FRAME]);
    return {
      'the server starts, ms': serving,
      'then the first screen has its themes, ms': themes,
      'and their map, ms': themeMap,
      'a step from theme to page, with its animation, median, ms': step,
      'the list of all communities opens, ms': list,
      'and their network, ms': map,
      'a community opens, median of 5, ms': communities.toSorted((a, b) => a - b)[2],
      'and the slowest, ms': Math.max(...communities),
      'a frame while scrolling, 95th percentile, ms': frame,
      [`frames with a row missing, of ${FRAMES}`]: blank,
      'a jump to the middle of the list, ms': jump,
      'the first sort by name, ms': await page.evaluate(sortByName),
    };
  } finally {
    await page.close();
    await server.kill('SIGTERM');
  }
}

/** The median of each figure, after the run's size. */
async function measureExplorer(run) {
  const { links, communities } = webtrawlJson('stats', run);
  const browser = await launchChromium();
  const rounds = [];
  try {
    while (rounds.length < ROUNDS) rounds.push(await round(browser, run));
  } finally {
    await browser.close();
  }
  const median = (what) => rounds.map((figures) => figures[what]).sort((a, b) => a - b)[ROUNDS >> 1];
  return { links, communities, ...Object.fromEntries(Object.keys(rounds[0]).map((what) => [what, median(what)])) };
}

export default async function bench() {
  if (!CHROMIUM) return console.log('Skipped: chromium is not installed\n');
  const [web, many] = [scratch('explorer-web'), scratch('explorer-many')];
  webtrawlJson('run', join(generate({ pages: 1e6 }), 'links.tsv'), '--out', web);
  webtrawlJson('run', writeCommunities(scratch('explorer-many.tsv')), '--keep-mirrors', '--out', many);
  const [large, long] = [await measureExplorer(web), await measureExplorer(many)];
  printTable(Object.keys(large).map((what) => ({ what, 'many links': large[what], 'many communities': long[what] })));
}

// Writes a synthetic Web graph for the benchmarks. The same flags give the same bytes.
//
//   node bench/generate.mjs --out DIR [--pages 1000000] [--degree 20] [--seed 1] [--ids]
//
// DIR/links.tsv has about --degree links a page, as URLs or (--ids) as page numbers; `--out -` prints only this table.
// DIR/communities.tsv and DIR/themes.tsv list the planted pages, as `url` and `category`.
//
// Site sizes and out-degrees are log-normal, and in-degrees follow a power law. A link stays in its site, goes to an
// authority of the site's theme, or goes anywhere by popularity. A community is a set of hubs, on any sites, that
// also link to a good share of its authorities. As in a crawl, a few links are repeats or self-links.
import { closeSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const SITE_SHARE = 0.3;
const THEME_SHARE = 0.02;
const PLANTED_SHARE = 0.05;
const COMMUNITIES_PER_THEME = 8;
const MAX_DEGREE = 3000;
const SUFFIXES = ['example', 'test', 'invalid'];
const FOLDERS = ['', 'news/', 'wiki/', 'archive/2004/', 'people/'];

const { values } = parseArgs({
  options: {
    out: { type: 'string' },
    pages: { type: 'string', default: '1000000' },
    degree: { type: 'string', default: '20' },
    seed: { type: 'string', default: '1' },
    ids: { type: 'boolean', default: false },
  },
});
const [pages, degree, seed] = [values.pages, values.degree, values.seed].map(Number);
if (!values.out || !Number.isInteger(pages) || pages < 1000 || pages >= 2 ** 31 || !(degree >= 1)) {
  console.error('Usage: node bench/generate.mjs --out DIR [--pages 1000 or more] [--degree N] [--seed N] [--ids]');
  process.exit(2);
}

/** MurmurHash3's finaliser, scaled to [0, 1). */
function hash(value) {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
}
const counter = Int32Array.of(hash(seed) * 2 ** 32);
function uniform() {
  counter[0] += 0x61c88647;
  return hash(counter[0]);
}
const below = (limit) => (uniform() * limit) | 0;

function logNormal(mean, sigma, max) {
  const normal = Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return Math.min(max, Math.max(1, Math.round(mean * Math.exp(sigma * normal - sigma ** 2 / 2))));
}

/** A place in a list, such that place r is drawn in proportion to r^-0.5. */
const nearFront = (length) => (uniform() ** 2 * length) | 0;

/** The page of popularity rank r is drawn in proportion to r^-0.8. */
function popularPage() {
  const u = uniform();
  return (hash((u * u * u * u * u * pages + seed) | 0) * pages) | 0;
}

/** For each page, the first page of its site. */
const homePage = new Int32Array(pages);
for (let first = 0, size = 0; first < pages; first += size) {
  size = logNormal(12, 1.5, Math.min(20_000, pages / 20) | 0);
  homePage.fill(first, first, first + size);
}

const communities = [];
/** For each page, 1 + the community of which it is a hub, -1 for an authority, or 0. */
const role = new Int32Array(pages);
function freePages(count, newRole) {
  return Int32Array.from({ length: count }, () => {
    let page = below(pages);
    while (role[page] !== 0) page = below(pages);
    role[page] = newRole;
    return page;
  });
}
for (let planted = 0; planted < PLANTED_SHARE * pages; ) {
  const authorities = freePages(6 + logNormal(14, 0.9, 200), -1);
  const hubs = freePages(6 + logNormal(authorities.length, 0.5, 400), communities.length + 1);
  communities.push({ hubs, authorities });
  planted += hubs.length + authorities.length;
}
const themeOf = (community) => Math.floor(community / COMMUNITIES_PER_THEME);

function authorityOfTheme(theme) {
  const first = theme * COMMUNITIES_PER_THEME;
  const { authorities } = communities[first + below(Math.min(COMMUNITIES_PER_THEME, communities.length - first))];
  return authorities[nearFront(authorities.length)];
}

const buffer = Buffer.allocUnsafe(1 << 22);
const view = new DataView(buffer.buffer, buffer.byteOffset);
const FOUR_DIGITS = Uint32Array.from({ length: 10_000 }, (_, n) => Buffer.from(`${n}`.padStart(4, '0')).readUInt32LE());

function putNumber(at, number) {
  if (number >= 10_000) {
    const high = (number / 10_000) | 0;
    const end = putNumber(at, high);
    view.setUint32(end, FOUR_DIGITS[number - high * 10_000], true);
    return end + 4;
  }
  const zeros = (number < 10) + (number < 100) + (number < 1000);
  view.setUint32(at, FOUR_DIGITS[number] >>> (8 * zeros), true);
  return at + 4 - zeros;
}

function putText(at, text) {
  for (let k = 0; k < text.length; k++) buffer[at + k] = text.charCodeAt(k);
  return at + text.length;
}

const PATHS = SUFFIXES.flatMap((suffix) => FOLDERS.map((folder) => `.${suffix}/${folder}article-`));
function putUrl(at, page) {
  const home = homePage[page];
  const host = putNumber(putText(at, home & 1 ? 'https://host' : 'https://www.host'), home);
  const path = PATHS[(home % SUFFIXES.length) * FOLDERS.length + (page % FOLDERS.length)];
  return putText(putNumber(putText(host, path), page - home), '.html');
}
const putName = values.ids ? putNumber : putUrl;

function flush(file, end) {
  for (let at = 0; at < end; ) {
    try {
      at += writeSync(file, buffer, at, end - at);
    } catch (error) {
      if (error.code === 'EPIPE') process.exit();
      if (error.code !== 'EAGAIN') throw error;
    }
  }
  return 0;
}

/** Fills `targets` with the page's links, and returns their number. */
function drawLinks(page, siteSize, targets) {
  const home = homePage[page];
  const siteTheme = themeOf(hash(home ^ seed) * communities.length);
  let count = 0;
  for (let left = logNormal(degree, 0.9, MAX_DEGREE); left > 0; left--) {
    const kind = uniform();
    // A small site has few pages to link to.
    if (kind < SITE_SHARE && count < siteSize - 1) targets[count++] = home + nearFront(siteSize);
    else targets[count++] = kind > 1 - THEME_SHARE ? authorityOfTheme(siteTheme) : popularPage();
  }
  if (role[page] > 0) {
    const { authorities } = communities[role[page] - 1];
    const share = 0.4 + 0.5 * uniform();
    for (let rank = 0; rank < authorities.length; rank++)
      if (uniform() < share / Math.sqrt(1 + rank / 8)) targets[count++] = authorities[rank];
    for (let left = below(4); left > 0; left--) targets[count++] = authorityOfTheme(themeOf(role[page] - 1));
  }
  return count;
}

function writeLinks(file) {
  const targets = new Int32Array(2 * MAX_DEGREE);
  let at = putText(0, 'source\ttarget\n');
  let [links, siteEnd] = [0, 0];
  for (let page = 0; page < pages; page++) {
    while (siteEnd < pages && homePage[siteEnd] <= page) siteEnd++;
    const count = drawLinks(page, siteEnd - homePage[page], targets);
    for (let k = 0; k < count; k++) {
      at = putName(at, page);
      buffer[at++] = 0x09;
      at = putName(at, targets[k]);
      buffer[at++] = 0x0a;
    }
    links += count;
    if (at > buffer.length / 2) at = flush(file, at);
  }
  flush(file, at);
  return links;
}

function writeGroups(file, categoryOf) {
  flush(file, putText(0, 'url\tcategory\n'));
  communities.forEach(({ hubs, authorities }, community) => {
    let at = 0;
    for (const page of [...hubs, ...authorities]) at = putText(putName(at, page), `\t${categoryOf(community)}\n`);
    flush(file, at);
  });
}

function writeFile(name, write) {
  const file = openSync(join(values.out, name), 'w');
  const result = write(file);
  closeSync(file);
  return result;
}

if (values.out === '-') writeLinks(1);
else {
  mkdirSync(values.out, { recursive: true });
  writeFile('communities.tsv', (file) => writeGroups(file, (k) => `theme${themeOf(k)}/community${k}`));
  writeFile('themes.tsv', (file) => writeGroups(file, (k) => `theme${themeOf(k)}`));
  const links = writeFile('links.tsv', writeLinks);
  console.log(JSON.stringify({ pages, links, communities: communities.length }));
}

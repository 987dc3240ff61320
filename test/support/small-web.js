// Page records for tests of the questions. A page is named by a word, and lives on a site of that name.
import { jsonLines, loadFiles } from './runs.js';

export const at = (name) => (name.includes('://') ? name : `http://${name}.example/`);

export const names = (pages) => pages.map(({ url }) => url.replace(/^http:\/\/|\.example\/$/g, ''));

export const numbered = (stem, count) => Array.from({ length: count }, (_, k) => stem + k);

/** A link is a name, or a name and its anchor. */
export const page = (name, text, links = [], title) => ({
  url: at(name),
  title,
  text,
  links: links.map((link) => (Array.isArray(link) ? { url: at(link[0]), anchor: link[1] } : at(link))),
});

export const loadPages = (pages) => loadFiles({ 'pages.jsonl': jsonLines(pages) });

/** Six hubs on the car and four on the cat. The authorities' titles do not say "jaguar". */
export const JAGUAR = [
  ...numbered('garage', 6).map((name) => page(name, 'jaguar sports cars', numbered('car', 4), 'Sports cars')),
  ...numbered('zoo', 4).map((name) => page(name, 'jaguar big cats', numbered('cat', 3), 'Big cats')),
  ...numbered('car', 4).map((name) => page(name, 'engines', [], 'Sports cars')),
  ...numbered('cat', 3).map((name) => page(name, 'fur', [], 'Big cats')),
  ...numbered('other', 60).map((name, k) => page(name, `filler ${name}`, [`other${(k + 1) % 60}`], name)),
];

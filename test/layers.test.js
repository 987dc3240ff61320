// Holds the source to the layers of docs/architecture.md. Biome refuses cycles within a layer.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/runs.js';

const LAYERS = [
  ['package'],
  ['core'],
  ['url', 'text'],
  ['formats'],
  ['store'],
  ['runtime'],
  ['features'],
  ['job'],
  ['cli', 'library', 'explorer'],
  ['index', 'program'],
];

const areaOf = (path) => path.split(/[/.]/)[0];
const layerOf = (path) => LAYERS.findIndex((areas) => areas.includes(areaOf(path)));

const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => {
    const text = readFileSync(join(ROOT, 'src', path), 'utf8');
    const imports = [...text.matchAll(/(?:\bfrom |\bimport ?\(?|lazyDependency<[^;]*?>\()'([^'\s]+)'/g)];
    return { path: path.replaceAll('\\', '/'), text, imports: imports.map(([, name]) => name) };
  });

const innerImports = sources.flatMap(({ path, imports }) =>
  imports.filter((name) => name.startsWith('.')).map((name) => [path, posix.join(posix.dirname(path), name)]),
);
const featureOf = (path) => /^features\/([^/]+)\//.exec(path)?.[1];
const betweenFeatures = innerImports.filter(
  ([from, to]) => featureOf(from) && featureOf(to) && featureOf(from) !== featureOf(to),
);

test('every file is in a layer, and imports only from its own and those above', () => {
  expect(sources.filter(({ path }) => layerOf(path) < 0).map(({ path }) => path)).toEqual([]);
  expect(innerImports.length).toBeGreaterThan(sources.length);
  expect(innerImports.filter(([from, to]) => layerOf(to) > layerOf(from))).toEqual([]);
});

test('one feature uses another only through its index.ts', () => {
  expect(betweenFeatures.length).toBeGreaterThan(0);
  expect(betweenFeatures.filter(([, to]) => to !== `features/${featureOf(to)}/index.js`)).toEqual([]);
});

test('no feature depends on itself by way of others', () => {
  let uses = betweenFeatures.map(([from, to]) => [featureOf(from), featureOf(to)]);
  // Peels the features that use no other; what is left is a cycle.
  for (let before = -1; uses.length !== before; ) {
    before = uses.length;
    const users = new Set(uses.map(([user]) => user));
    uses = uses.filter(([, used]) => users.has(used));
  }
  expect([...new Set(uses.map((pair) => pair.join(' uses ')))]).toEqual([]);
});

test('the lowest layers touch no files, and no feature prints', () => {
  const offenders = (areas, pattern) =>
    sources.filter(({ path, text }) => areas.includes(areaOf(path)) && pattern.test(text)).map(({ path }) => path);
  expect(offenders(['core', 'url', 'text'], /'node:(fs|net|http|child_process)/)).toEqual(['core/wasm.ts']);
  expect(offenders(['core', 'url', 'text', 'store', 'features'], /console\.|process\.std(out|err)\.write/)).toEqual([]);
});

test('every dependency is used', () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const imported = sources.flatMap(({ imports }) => imports);
  const isUsed = (name) => imported.some((path) => path === name || path.startsWith(`${name}/`));
  // The library's declarations need these types.
  expect(Object.keys(dependencies).filter((name) => !isUsed(name))).toEqual(['@types/node']);
});

import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NameReader, NameRun } from '../../../../src/features/load/names/name-run.js';
import { NameTable } from '../../../../src/features/load/names/name-table.js';
import { NUMBER } from '../../../../src/features/load/shard.js';
import { SectionFile } from '../../../../src/store/section-file.js';
import { writeSections } from '../../../../src/store/section-writer.js';
import { Identity } from '../../../../src/url/identity.js';
import { normalise } from '../../../../src/url/normalise.js';
import { folderWith } from '../../../support/runs.js';

const name = fc
  .tuple(
    fc.constantFrom(
      '',
      ' ',
      'http://a.org/',
      'https://www.a.org/',
      'HTTP://A.org/',
      'www.a.org/',
      'http://www.co.uk/',
      'http://www.a.co.uk/',
      'http://a/',
      'http://a.org:80/',
      'http://web.archive.org/web/2001/b.org/',
      'ftp://a.org/',
    ),
    fc.string({
      unit: fc.constantFrom(
        'a',
        'b',
        '7',
        'é',
        'aaaaaaaa',
        '語',
        '/index.html',
        '/',
        '.',
        '?',
        '#',
        '%7e',
        ' ',
        'x'.repeat(150),
      ),
      maxLength: 5,
    }),
  )
  .map((parts) => parts.join(''));

test('a run holds the distinct normalised names in key order, and knows the place of each', () => {
  const path = join(folderWith(), 'run');
  const identity = new Identity({ fold: true, grain: 'page', sharedHost: [] }, { bareHosts: 'urls' });
  const table = new NameTable();
  fc.assert(
    fc.property(fc.array(name, { maxLength: 1500, size: 'max' }), (texts) => {
      table.clear();
      const distinct = [...new Set(texts)];
      expect(texts.map((text) => distinct[table.internText(text)])).toEqual(texts);
      table.makeShardKeys('urls');
      const { positions, startsKey } = writeSections(path, (writer) => table.writeSorted(writer));
      const reader = NameReader.of(new NameRun(new SectionFile(path)));
      expect(Array.from(positions, (place) => reader.text(place))).toEqual(distinct.map(normalise));
      expect(reader.count).toBe(new Set(distinct.map(normalise)).size);
      const keys = Array.from({ length: reader.count }, (_, place) => identity.key(reader.text(place)));
      expect([...startsKey]).toEqual(keys.map((key, k) => (k === 0 ? 1 : key.compare(keys[k - 1]))));
      expect(keys.filter((key, k) => !key.equals(reader.key(k)))).toEqual([]);
    }),
    { numRuns: 12 },
  );
});

test('URLs with a query, on an origin that is known, get the names and keys that they would get alone', () => {
  const path = join(folderWith(), 'run');
  const identity = new Identity({ fold: true, grain: 'page', sharedHost: [] }, { bareHosts: 'urls' });
  const origins = ['http://a.example', 'https://www.google.com'];
  const paths = ['/', '/url', '/info', '/index.html', '/x/index.htm', '/a&b', '/..'];
  const pieces = [
    'q=1',
    'utm_x=1',
    'UTM_x',
    '_ga=1',
    'SID=0123456789abcdef',
    'sid=1',
    'zenid',
    '&',
    '&',
    '&',
    '?',
    "'",
  ];
  const more = [
    'q=http://b.example/',
    'q=http%3A//b.example/',
    '%7e',
    'é',
    ' ',
    '#',
    '/.',
    '/index.html',
    'x'.repeat(17),
  ];
  const url = fc.tuple(
    fc.constantFrom(...origins),
    fc.constantFrom(...paths),
    fc.array(fc.constantFrom(...pieces, ...more), { maxLength: 3 }).map((parts) => `?${parts.join('')}`),
  );
  const sampled = fc.sample(url, { numRuns: 6000, seed: 1 }).map((parts) => parts.join(''));
  const texts = [...new Set([...origins.map((origin) => `${origin}/a`), ...sampled])];
  const table = new NameTable();
  for (const text of texts) table.internText(text);
  table.makeShardKeys('urls');
  const { positions } = writeSections(path, (writer) => table.writeSorted(writer));
  const reader = NameReader.of(new NameRun(new SectionFile(path)));
  expect(Array.from(positions, (place) => [reader.text(place), reader.key(place).toString()])).toEqual(
    texts.map(normalise).map((name) => [name, identity.key(name).toString()]),
  );
});

test('slices of any number of runs merge into their distinct names in order', () => {
  const folder = folderWith();
  const table = new NameTable();
  const write = (file, fill) => ({
    positions: writeSections(join(folder, file), fill).positions.slice(),
    run: new NameRun(new SectionFile(join(folder, file))),
  });
  const runOf = (file, texts) => {
    table.clear();
    for (const text of texts) table.internText(text);
    table.makeShardKeys('urls');
    return write(file, (writer) => table.writeSorted(writer)).run;
  };
  const textsOf = ({ run, start = 0, end = run.count }) => {
    const reader = NameReader.of(run);
    return Array.from({ length: end - start }, (_, k) => reader.text(start + k));
  };
  const pool = fc.sample(name, { numRuns: 400, seed: 1 });
  for (const count of [0, 1, 2, 3, 7]) {
    const slices = Array.from({ length: count }, (_, r) => {
      const own = pool.filter((_, k) => (k + r) % (r + 2) > 0);
      const run = runOf(`run-${r}`, own);
      return { run, start: 9 * r, end: run.count - 20 * (r % 3) };
    });
    const given = slices.flatMap(textsOf);
    const { positions, run } = write('merged', (writer) => table.writeMerged(writer, slices));
    const merged = textsOf({ run });
    expect(Array.from(positions, (place) => merged[place])).toEqual(given);
    expect(merged).toEqual(textsOf({ run: runOf('all', given) }));
  }
});

test('a reader gives the right name whatever it was asked before, and says truly how much of the last one it kept', () => {
  const path = join(folderWith(), 'run');
  const table = new NameTable();
  for (const text of fc.sample(name, 3000)) table.internText(text);
  table.makeShardKeys('urls');
  const { count } = writeSections(path, (writer) => table.writeSorted(writer));
  const run = new NameRun(new SectionFile(path));
  const names = Array.from({ length: count }, (_, id) => Buffer.from(NameReader.of(run).text(id)));
  const reader = NameReader.of(run);
  let [id, last, kept] = [0, Buffer.alloc(0), 0];
  for (const [step, asksKey] of fc.sample(
    fc.tuple(fc.constantFrom(0, 1, 1, 1, 2, 7, 40, -1, -20), fc.boolean()),
    8000,
  )) {
    id = (id + step + count) % count;
    if (asksKey) reader.key(id);
    else {
      expect(reader.text(id)).toBe(names[id].toString());
      expect(reader.keptBytes).toBeLessThanOrEqual(Math.min(last.length, names[id].length));
      expect(last.compare(names[id], 0, reader.keptBytes, 0, reader.keptBytes)).toBe(0);
      last = names[id];
      kept += reader.keptBytes;
    }
  }
  expect(kept).toBeGreaterThan(8000);
});

test('rows named in a batch get the names that they would get one by one, however far apart they lie', () => {
  const cells = ['7', '007', '0', '1234567890', '', 'a', 'a', 'y'.repeat(20_000), ...'bcdefghij'];
  const rows = Array.from({ length: 9000 }, (_, k) => [cells[(k >> 2) % cells.length], `page${(k * 7919) % 3000}`]);
  rows[50][1] = 'z'.repeat(600_000);
  rows[51][1] = '42';
  const bytes = Buffer.from(rows.flat().join(''));
  const bounds = [];
  let at = 0;
  rows.forEach(([source, target], k) => {
    bounds.push(k % 4 === 3 ? -1 : at, at + source.length, at + source.length, at + source.length + target.length);
    at += source.length + target.length;
  });
  const table = new NameTable();
  const found = [];
  table.nameRows(bytes, Int32Array.from(bounds), (pairs) => found.push(...pairs));
  const { size } = table;
  const nameOf = (text) => (/^(0|[1-9]\d{0,8})$/.test(text) ? NUMBER + Number(text) : table.internText(text));
  expect(found).toEqual(rows.flat().map(nameOf));
  expect(table.size).toBe(size);
});

// The merge, driven through the sink as a reader would, with no file format in between.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeShards } from '../../../src/features/load/merge/merge.js';
import { loadFlags } from '../../../src/features/load/settings.js';
import { ShardSink } from '../../../src/features/load/shard-sink.js';
import { Snapshot } from '../../../src/features/load/snapshot.js';
import { withSession } from '../../../src/runtime/session.js';
import { StoredRun } from '../../../src/store/run.js';
import { Choice } from '../../../src/url/choice.js';
import { MARKS } from '../../../src/url/link-marks.js';
import { folderWith, linksOf } from '../../support/runs.js';

const url = (name) => (name.includes('://') ? name : `http://${name}.example/`);
const short = (text) => text.replaceAll('http://', '').replaceAll('.example/', '');

const capture =
  (name, date, targets, { title = name, digest, marks = 0 } = {}) =>
  (sink) => {
    for (const target of targets)
      sink.linkWithAnchor(sink.name(url(target)), marks, Buffer.from(`to ${target}`), 0, 3 + target.length);
    sink.capture(sink.name(url(name)), {
      date,
      digest,
      title: Buffer.from(title),
      text: Buffer.from(''),
      hasLinks: true,
    });
  };
const redirect = (from, to, date) => (sink) => sink.redirect(sink.name(url(from)), sink.name(url(to)), date);
const link = (from, to) => (sink) => sink.link(sink.name(from), sink.name(to));

/** Each event goes into a shard of its own. */
async function merged(events, options = {}) {
  const folder = join(folderWith(), 'run');
  const run = async (context, settings) => {
    const shards = events.flatMap((event, k) => {
      const sink = new ShardSink(join(context.result, String(k)), new Choice(settings), false);
      event(sink);
      return sink.finish().shards;
    });
    return mergeShards(context, shards, settings);
  };
  const summary = await withSession(folder, { create: true, threads: 1 }, (session) =>
    session.stage({ name: 'load', settings: loadFlags, needs: () => [], run }, options),
  );
  const snapshot = new StoredRun(folder).view(Snapshot);
  const pages = Array.from({ length: snapshot.pages }, (_, page) => short(snapshot.url(page)));
  return { summary, skipped: summary.skipped, snapshot, pages, links: linksOf(snapshot).map(short) };
}

test('the latest capture wins in any order, and what only an older one linked to is no page', async () => {
  const events = [capture('a', 1, ['old']), capture('a', 3, ['new'], { title: 'Latest' }), capture('a', 2, ['middle'])];
  for (const order of [events, events.toReversed()]) {
    const { links, pages, snapshot, skipped } = await merged(order);
    expect([links, pages, snapshot.title(0)]).toEqual([['a new'], ['a', 'new'], 'Latest']);
    expect(skipped).toEqual({ 'captures replaced by another of the same page': 2 });
  }
});

test('undated records and bare links add up, less repeats and self-links', async () => {
  const { links, summary } = await merged([
    capture('a', undefined, ['b', 'a']),
    capture('a', undefined, ['c', 'b']),
    link(url('a'), url('d')),
  ]);
  expect(links).toEqual(['a b', 'a c', 'a d']);
  expect(summary).toMatchObject({ pages: 4, captured: 1, links: 3, selfLinks: 1, repeats: 1 });
});

test('text from one record and links from another make one page', async () => {
  const wet = (sink) =>
    sink.capture(sink.name(url('a')), { date: 5, text: Buffer.from('plain words'), hasLinks: false });
  const { snapshot, links } = await merged([wet, capture('a', 5, ['b'])]);
  expect([snapshot.title(0), snapshot.text(0), links]).toEqual(['a', 'plain words', ['a b']]);
});

test('links and typed URLs follow redirects; a loop becomes one page', async () => {
  const { links, snapshot, skipped } = await merged([
    capture('a', 1, ['b', 'y', 'z']),
    redirect('b', 'c', 1),
    redirect('c', 'd', 1),
    redirect('z', 'y', 1),
    redirect('y', 'x', 1),
    redirect('x', 'z', 1),
  ]);
  expect(links).toEqual(['a d', 'a x']);
  expect(snapshot.url(snapshot.find('https://www.b.example'))).toBe(url('d'));
  expect(snapshot.anchor(0, snapshot.find(url('d')))).toBe('to b');
  expect(skipped).toEqual({ 'redirect loops': 1 });
});

test('a redirect replaces only an earlier capture, and one to a folded variant replaces nothing', async () => {
  const { links, pages } = await merged([
    capture('a', 1, ['b', 'c', 'd']),
    ...[capture('b', 1, ['gone']), redirect('b', 'moved', 2)],
    ...[capture('c', 2, ['kept']), redirect('c', 'parked', 1)],
    ...[capture('https://www.d.example/', 1, ['kept']), redirect('d', 'https://www.d.example/', 2)],
  ]);
  expect(links).toEqual(['a c', 'a https://www.d', 'a moved', 'c kept', 'https://www.d kept']);
  expect(pages).not.toContain('gone');
});

test('a final slash makes no difference when just one spelling was captured', async () => {
  const at = (path) => `http://s.example/${path}`;
  const cited = ['a', 'a-1', 'a.html', 'b-1', 'b/', 'b/x', 'c', 'c/', 'd', 'd/', 'e', 'f?q=/'].map(at);
  const events = [
    capture('hub', 1, cited),
    ...['a/index.html', 'b', 'c', 'c/', 'e/', 'f?q=', 'g/'].map((path) => capture(at(path), 1, [])),
    redirect(at('e'), at('d'), 1),
  ];
  const targets = ({ links }) => links.map((link) => link.slice('hub s'.length)).join(' ');
  const folded = await merged(events);
  expect(targets(folded)).toBe('a-1 a.html a/index.html b b-1 b/x c c/ d d/ f?q=/');
  const found = (path) => folded.snapshot.find(at(path));
  expect([found('a'), found('b/'), found('g'), found('b-1/')]).toEqual([found('a/'), found('b'), found('g/'), -1]);
  expect(found('g')).not.toBe(-1);
  expect(targets(await merged(events, { fold: false }))).toBe('a a-1 a.html b-1 b/ b/x c c/ d d/ f?q=/');
});

test('a revisit brings its original back, under its own URL', async () => {
  const revisit = (name, date, digest, original) => (sink) =>
    sink.revisit(sink.name(url(name)), date, digest, original && sink.name(url(original)));
  const { links, skipped } = await merged([
    capture('a', 1, ['first'], { digest: 'sha1:ONE' }),
    capture('a', 2, ['second'], { digest: 'sha1:TWO' }),
    revisit('a', 3, 'sha1:ONE'),
    revisit('copy', 3, 'sha1:TWO'),
    revisit('named', 3, undefined, 'a'),
    revisit('lost', 3, 'sha1:NONE'),
  ]);
  expect(links).toEqual(['a first', 'copy second', 'named second']);
  expect(skipped).toEqual({
    'revisits of no HTML page in the inputs': 1,
    'captures replaced by another of the same page': 1,
  });
});

test('a link is marked only if it is marked wherever it occurs', async () => {
  const { snapshot } = await merged([
    capture('a', undefined, ['b', 'c'], { marks: MARKS.ugc }),
    link(url('a'), url('b')),
  ]);
  expect([...snapshot.markedRow(0)]).toEqual([0, 1]);
});

test('an anchor comes with the whole words around it', async () => {
  const text = 'Première partie: see the otter page for more animals';
  const page = (sink) => {
    const start = Buffer.from(text).indexOf('otter');
    sink.linkInText(sink.name(url('b')), 0, start, start + 10);
    sink.capture(sink.name(url('a')), { title: Buffer.from('Title'), text: Buffer.from(text), hasLinks: true });
  };
  const seen = [];
  (await merged([page])).snapshot.eachLink(0, (cursor) =>
    seen.push(cursor.anchor(), cursor.context(11), cursor.context(99)),
  );
  expect(seen).toEqual(['otter page', 'see the otter page for more', text]);
});

test.each([0, 1, 24, 25, 9001])('a batch of %i links keeps their order and anchors', async (count) => {
  const targets = Array.from({ length: count }, (_, k) => url(`to${String((k >> 1) % 700).padStart(3, '0')}`));
  const text = Buffer.from('abcdefghij');
  const page = (sink) => {
    sink.linksInText({
      count,
      urls: Buffer.from(targets.join('')),
      bounds: Int32Array.from(targets.flatMap(({ length }, k) => [k * length, (k + 1) * length])),
      details: Uint32Array.from(targets.flatMap((_, k) => [k % 3, k % 10, (k % 10) + 1])),
    });
    sink.capture(sink.name(url('a')), { text, hasLinks: true });
  };
  const { snapshot } = await merged([page]);
  const seen = [];
  snapshot.eachLink(0, (link) => seen.push([snapshot.url(link.target), link.marks, link.anchor()]));
  expect(seen).toEqual(targets.map((target, k) => [target, k % 3, 'abcdefghij'[k % 10]]));
});

test('at host grain each URL keeps its latest capture, and the home page gives the title', async () => {
  const { links, snapshot } = await merged(
    [
      capture('http://www.a.example/deep', 1, ['old']),
      capture('http://www.a.example/deep', 2, ['b', 'a']),
      capture('a', 1, ['c'], { title: 'Home' }),
    ],
    { grain: 'host' },
  );
  expect(links).toEqual(['a.example b.example', 'a.example c.example']);
  expect(snapshot.title(snapshot.find('https://www.a.example/anything'))).toBe('Home');
});

test('filters choose sources, exclusion removes targets too, and both are counted', async () => {
  const events = [
    link(url('a'), url('b')),
    link(url('a'), url('spam')),
    link(url('b'), url('c')),
    link('', 'x'),
    link('x'.repeat(20_000), 'x'),
  ];
  const { links, pages, skipped } = await merged(events, { domain: ['a.example'], exclude: ['spam'] });
  expect([links, pages]).toEqual([['a b'], ['a', 'b']]);
  expect(Object.values(skipped)).toEqual([2, 2]);
});

test('vertex files name the numbers of other files', async () => {
  const vertices = (names) => (sink) =>
    Object.entries(names).map(([id, name]) => sink.vertex(Number(id), sink.name(name)));
  const { links, pages, summary } = await merged([
    link('0', '1'),
    link('2', '9'),
    vertices({ 0: 'a.org', 1: 'b.org', 2: 'a.org', 3: 'c.org' }),
  ]);
  expect([links, pages, summary.unnamedVertices]).toEqual([
    ['a.org 9', 'a.org b.org'],
    ['9', 'a.org', 'b.org', 'c.org'],
    1,
  ]);
  await expect(merged([link('0', '1'), vertices({ 0: 'a.org' }), vertices({ 0: 'b.org' })])).rejects.toThrow(
    /vertex 0 is both a.org and b.org/,
  );
});

test('the graph is that of a naive reading, however it is cut, and every page is found by its name', async () => {
  const name = fc.constantFrom(
    '0',
    '9',
    '10',
    '010',
    ' 9',
    '999999',
    '4000000000',
    'Zebra',
    'é',
    'a.org',
    'b.a.org',
    'http://a.org/~x/',
    'http://a.org/y',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(fc.tuple(name, name), { maxLength: 8 }), { maxLength: 3 }), async (shards) => {
      const { snapshot } = await merged(
        shards.map((pairs) => (sink) => pairs.map(([from, to]) => link(from, to)(sink))),
      );
      const pairs = shards.flat().map((pair) => pair.map((text) => text.trim()));
      expect(linksOf(snapshot).sort()).toEqual(
        [...new Set(pairs.filter(([from, to]) => from !== to).map((pair) => pair.join(' ')))].sort(),
      );
      const pages = [...new Set(pairs.flat())].map((text) => snapshot.find(text));
      expect(pages.toSorted((a, b) => a - b)).toEqual([...Array(snapshot.pages).keys()]);
      for (const a of pages)
        for (const b of pages)
          expect(snapshot.siteOf[a] === snapshot.siteOf[b]).toBe(snapshot.site(a) === snapshot.site(b));
    }),
    { numRuns: 25 },
  );
});

test('an unknown URL gets the nearest known ones', async () => {
  const { snapshot } = await merged([capture('apple', 1, ['http://cheese.example/brie', 'zoo'])]);
  expect(() => snapshot.page('http://cheese.example/bree')).toThrow(/The nearest are: http:\/\/cheese.example\/brie, /);
});

test('an edge between hosts knows the links between pages that it stands for', async () => {
  const at = (host, path) => `http://${host}.example/${path}`;
  const events = [
    capture(at('a', 1), 1, [at('b', 1), at('b', 2), at('b', 2), at('c', 1)]),
    capture(at('a', 2), 1, [at('b', 2), at('a', 1)]),
  ];
  const { snapshot } = await merged(events, { grain: 'host' });
  expect(snapshot.pageLinks(0, 1, 2)).toEqual({
    count: 3,
    examples: [
      { source: at('a', 1), target: at('b', 1) },
      { source: at('a', 2), target: at('b', 2) },
    ],
  });
  expect([snapshot.pageLinks(0, 2).count, snapshot.pageLinks(1, 0).count]).toEqual([1, 0]);
  const oneEach = await merged([capture(at('a', 1), 1, [at('b', 1)])], { grain: 'domain' });
  expect(oneEach.snapshot.pageLinks(0, 1)).toEqual({
    count: 1,
    examples: [{ source: at('a', 1), target: at('b', 1) }],
  });
  expect((await merged(events)).snapshot.pageLinks(0, 1)).toBeUndefined();
});

test('a captured page has the date of the capture that won', async () => {
  const { snapshot } = await merged([
    capture('a', 1000, ['b']),
    capture('a', 3000, ['b']),
    capture('c', undefined, []),
  ]);
  expect([0, 1, 2].map((page) => snapshot.captureDate(page))).toEqual([3000, undefined, undefined]);
});

test('a vertex file also names the numbers of links that have anchors', async () => {
  const { links, snapshot } = await merged([
    (sink) => {
      sink.linkWithAnchor(sink.number(1), 0, Buffer.from('one'), 0, 3);
      sink.describe(sink.number(0));
    },
    (sink) => ['b.org', 'a.org'].map((name, id) => sink.vertex(id, sink.name(name))),
  ]);
  expect([links, snapshot.pages, snapshot.anchor(1, 0)]).toEqual([['b.org a.org'], 2, 'one']);
});

test('a bare host is the same page as its URL, also when they are in different shards', async () => {
  const { links } = await merged([link('b.org', 'c.org'), link('http://a.org/', 'http://www.b.org/')]);
  expect(links).toEqual(['a.org/ www.b.org/', 'www.b.org/ c.org']);
});

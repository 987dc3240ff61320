import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WebtrawlError } from '../../../src/core/errors.js';
import { readFile } from '../table/support.js';

const LINKS = Array.from({ length: 120 }, (_, k) => [
  `http://s${k >> 2}.example/`,
  `http://t${(k * 7919) % 1000}.example/p${k}`,
]);

/** A head, a line for each link, and a tail. */
const FORMATS = {
  CSV: ['source,target\n', (from, to) => `${from},"${to}"\n`, ''],
  TSV: ['source\ttarget\n', (from, to) => `${from}\t${to}\n`, ''],
  'JSON Lines': ['{"url":"first"}\n', (url, to) => `${JSON.stringify({ url, links: [to] })}\n`, ''],
  GraphML: ['<graphml><graph>\n', (from, to) => `<edge source="${from}" target="${to}"/>\n`, '</graph></graphml>'],
  GML: ['graph [ directed 1\n', (from, to) => `edge [ source "${from}" target "${to}" ]\n`, ']'],
};
const fileOf = ([head, line, tail]) => Buffer.from(head + LINKS.map((link) => line(...link)).join('') + tail);
const noise = fc.uint8Array({ minLength: 1, maxLength: 30 });

test.each(Object.entries(FORMATS))('gzipped %s that is cut gives whole links only, and is reported', (_, format) => {
  const file = gzipSync(fileOf(format));
  return fc.assert(
    fc.asyncProperty(fc.integer({ min: 3, max: file.length - 1 }), async (length) => {
      const { links, problems } = await readFile(file.subarray(0, length));
      expect(links).toEqual(LINKS.slice(0, links.length));
      expect(links.length).toBeGreaterThanOrEqual((LINKS.length * (length - 400)) / file.length);
      expect(problems).not.toEqual([]);
    }),
    { numRuns: 25 },
  );
});

test.each(['CSV', 'TSV', 'JSON Lines'])('noise in %s costs only the lines that it touches', (name) => {
  const [head] = FORMATS[name];
  const file = fileOf(FORMATS[name]);
  return fc.assert(
    fc.asyncProperty(fc.integer({ min: head.length, max: file.length - 30 }), noise, async (place, bytes) => {
      const { links } = await readFile(Buffer.from(file).fill(bytes, place, place + bytes.length));
      const lineAt = (at) => file.toString('latin1', head.length, at).split('\n').length - 1;
      const intact = LINKS.filter((_, k) => k < lineAt(place) || k > lineAt(place + bytes.length));
      expect(links).toEqual(expect.arrayContaining(intact));
    }),
    { numRuns: 40 },
  );
});

test('noise anywhere in any format gives a result or a plain refusal', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(FORMATS)),
      fc.nat(300),
      noise,
      fc.nat(900),
      async (format, place, bytes, length) => {
        const file = fileOf(format)
          .fill(bytes, place, place + bytes.length)
          .subarray(0, length);
        const outcome = await readFile(file).catch((error) => error);
        expect(outcome instanceof WebtrawlError || Array.isArray(outcome.links), String(outcome)).toBe(true);
      },
    ),
    { numRuns: 200 },
  ));

test('a line past the limit is left out, and later lines keep their numbers', async () => {
  const file = Buffer.concat([
    Buffer.from('source,target\na,b\n'),
    Buffer.alloc(66 << 20, 'x'),
    Buffer.from('\nc\nd,e\n'),
  ]);
  const { links, problems } = await readFile(gzipSync(file, { level: 1 }));
  expect(links.join(' ')).toBe('a,b d,e');
  expect(problems).toEqual([expect.stringMatching(/^line 3: .*64 MB/), 'line 4: the row has no target']);
});

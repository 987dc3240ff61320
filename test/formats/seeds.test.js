import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readSeeds } from '../../src/formats/seeds.js';
import { folderWith } from '../support/runs.js';

const [A, B] = ['http://a.example/x,y;z', 'https://b.example/'];

async function read(content) {
  const warnings = [];
  const seeds = await readSeeds([join(folderWith({ seeds: content }), 'seeds')], (message) => warnings.push(message));
  return { seeds, warnings: warnings.map((message) => message.replace(/^.*seeds/, 'seeds')) };
}

test.each([
  ['plain lines', `${A}\n${B}`],
  ['comments, blanks and fragments', `# mine\n\n  ${A}  # the first\n<${B}#top>\n`],
  ['UTF-16 with CR LF', Buffer.from(`\uFEFF${A}\r\n${B}\r\n`, 'utf16le')],
  ['gzip', gzipSync(`${A}\n${B}\n`)],
  ['a header', `URL\n${A}\n${B}\n`],
  ['a table with other columns', `id,url,notes\n1,"${A}",a\ttab\n2,${B},new\n`],
])('%s', async (_, content) => {
  expect(await read(content)).toEqual({ seeds: [{ url: A }, { url: B }], warnings: [] });
});

test.each([
  `${A}\tFood/Cheese\n${B}\tfood / cheese\n`,
  `${A} Food/Cheese\n${B}  Food/Cheese\n`,
  `category;url\nFood/Cheese;"${A}"\nFood/Cheese;${B}\n`,
  `"${A}",Food/Cheese\n${B},Food/Cheese\n`,
  `url,note,category\n"${A}","one\n""two""","Food/\nCheese"\n${B},,Food/Cheese\n`,
])('labels in %j', async (content) => {
  expect((await read(content)).seeds).toEqual([A, B].map((url) => ({ url, category: 'Food/Cheese' })));
});

test('a host with a known top-level domain is taken as https', async () => {
  expect((await read('example.org/a\n')).seeds).toEqual([{ url: 'https://example.org/a' }]);
});

test('lines with no URL are passed over, and said to be', async () => {
  const { seeds, warnings } = await read(`${A}\nftp://c.example/\n${'javascript:alert(1)\n'.repeat(6)}`);
  expect(seeds).toEqual([{ url: A }]);
  expect(warnings[0]).toBe('seeds, line 2: passed over, as it has no plain http or https URL');
  expect(warnings.at(-1)).toBe('seeds: 7 lines in all were passed over');
});

test('a stray quote swallows no seed, and a line end in a cell counts as a line', async () => {
  const { seeds, warnings } = await read(`url\tnote\n${A}\t"open\n${B}\t"two\nlines"\nnone\tx\n`);
  expect(seeds).toEqual([{ url: A }, { url: B }]);
  expect(warnings).toEqual(['seeds, line 5: passed over, as it has no plain http or https URL']);
});

test.each(['\t', ',', ';'])('two stray quotes swallow no seed that is a bare host, between %j', async (delimiter) => {
  const content = 'url,note\na.org,"open\nb.org,plain\nc.org,a disk of 5"\n'.replaceAll(',', delimiter);
  const { seeds } = await read(content);
  expect(seeds).toEqual(['a', 'b', 'c'].map((name) => ({ url: `https://${name}.org/` })));
});

test('what gives no seed is an error', async () => {
  await expect(read('# nothing\n')).rejects.toThrow('holds no http or https URL');
  await expect(readSeeds(['example.org'])).rejects.toThrow('example.org: no such file');
  await expect(readSeeds(['http://me:secret@a.example/'])).rejects.toThrow('http://***@a.example/ cannot be a seed');
  await expect(read(gzipSync(A).subarray(0, 20))).rejects.toThrow('seeds: its gzip data is damaged');
  await expect(readSeeds([])).rejects.toThrow('a crawl needs seeds');
});

import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chunksOf } from '../../../src/formats/stream/chunks.js';
import { gunzipAhead } from '../../../src/formats/text/gunzip-ahead.js';
import { folderWith } from '../../support/runs.js';

const MEMBER = gzipSync(Array.from({ length: 150_000 }, (_, k) => `${k}\t${k % 977}\n`).join(''), { level: 1 });

async function read(chunks) {
  const [pieces, damage] = [[], []];
  for await (const chunk of chunks((...found) => damage.push(found))) pieces.push(chunk.toString('latin1'));
  return { text: pieces.join(''), damage };
}

test.each([
  ['two members', [MEMBER, MEMBER], 0],
  ['a cut member', [MEMBER, MEMBER.subarray(0, -999)], 1],
  ['a wrong checksum', [MEMBER.subarray(0, -8), Buffer.alloc(8, 1)], 1],
  ['other bytes at the end', [MEMBER, Buffer.from('\0\0 and more')], 1],
])('%s give the same text and reports as one thread does', async (_, pieces, reports) => {
  const path = join(folderWith({ file: Buffer.concat(pieces) }), 'file');
  const ahead = await read((onDamage) => gunzipAhead(path, onDamage));
  const plain = await read((onDamage) => chunksOf(path, 'gzip', onDamage));
  expect([ahead.text === plain.text, ahead.damage]).toEqual([true, plain.damage]);
  expect(ahead.damage).toHaveLength(reports);
});

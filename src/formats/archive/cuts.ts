// Where an archive can be cut into parts that give the same records as the whole.
//
// Searching for something that looks like a record is not enough, because a record may hold an archive of its own.
// A plain file is therefore walked from its start. In a compressed file, an inner archive shows through only in
// stored blocks, which are short and each have a header; so an unbroken sequence of members that is longer than such a
// block, each opening with a record, must be the file's own.
//
// A cut falls between records of different URLs, so that a request stays with its response.
import { type Bytes, search } from '../stream/bytes.js';
import type { Codec } from '../stream/codec.js';
import { type Compression, firstPiece, openCodec, openContent } from '../stream/content.js';
import type { Dialect } from './dialect.js';
import { RecordFinder } from './records.js';

/** How far a cut is looked for, and how far a sequence of members is followed, before that cut is given up. */
const REACH_BYTES = 4 << 20;
const MAX_CANDIDATES = 256;

/** The offsets at which parts of about `partBytes` start, the first of them 0. */
export async function findCuts(
  bytes: Bytes & { size: number },
  compression: Compression,
  dialect: Dialect,
  partBytes: number,
): Promise<number[]> {
  const parts = Math.round(bytes.size / partBytes);
  const wanted = Array.from({ length: Math.max(0, parts - 1) }, (_, k) => Math.floor(((k + 1) * bytes.size) / parts));
  const cuts = [0];
  if (wanted.length === 0) return cuts;
  if (compression === 'none') {
    const finder = new RecordFinder(await openContent(bytes, compression), dialect, () => {});
    let url: string | undefined;
    for (let record = finder.next(); record && cuts.length < parts; record = finder.next()) {
      if (record.position >= wanted[cuts.length - 1] && record.header.url !== url) cuts.push(record.position);
      url = record.header.url;
    }
    return cuts;
  }
  const codec = await openCodec(bytes, compression);
  for (const offset of wanted) {
    const cut = offset > (cuts.at(-1) as number) ? memberNear(bytes, codec, dialect, offset) : -1;
    if (cut >= 0) cuts.push(cut);
  }
  codec.close();
  return cuts;
}

function memberNear(bytes: Bytes, codec: Codec, dialect: Dialect, offset: number): number {
  for (let at = offset, tries = 0; tries < MAX_CANDIDATES; at++, tries++) {
    at = search(bytes, codec.magic, at, offset + REACH_BYTES);
    if (at < 0) break;
    if (startsLongSequence(codec, dialect, at)) return nextUrlAfter(codec, dialect, at);
  }
  return -1;
}

/** The first member after the one at `start` whose record has another URL, or -1. */
function nextUrlAfter(codec: Codec, dialect: Dialect, start: number): number {
  let url: string | undefined;
  for (let at = start; at - start < REACH_BYTES; at = codec.offset) {
    const header = dialect.header(firstPiece(codec, at));
    if (header && at > start && header.url !== url) return at;
    url = header?.url;
    for (let size = 0; codec.state === 'open' && size < REACH_BYTES; ) size += codec.next().length;
    if (codec.state !== 'whole') break;
  }
  return -1;
}

function startsLongSequence(codec: Codec, dialect: Dialect, start: number): boolean {
  for (let at = start; at - start <= codec.verbatimBytes; at = codec.offset) {
    if (!dialect.startsAt(firstPiece(codec, at), 0)) return false;
    for (let size = 0; codec.state === 'open' && size < REACH_BYTES; ) size += codec.next().length;
    if (codec.state !== 'whole') return false;
  }
  return true;
}

// The hand-written inflater and HTML scanner, each beside what it replaces, on the same bytes and in CPU time.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { Parser } from 'htmlparser2';
import { ROOT, WEBKB } from '../../eval/support.mjs';
import { printTable } from '../measure.mjs';
import { modernHtml, recordsOf } from './load.mjs';

/** The package does not export its readers, so they are bundled here, as if they lay in dist/. */
function readers() {
  const contents = `export { Gzip } from './stream/gzip.ts'; export { bytesOf } from './stream/bytes.ts';
    export { scanHtml } from './html/scanner.ts';`;
  const place = join(ROOT, 'dist/readers.js');
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: join(ROOT, 'src/formats') },
    bundle: true,
    platform: 'node',
    packages: 'external',
    write: false,
    define: { 'import.meta.url': JSON.stringify(new URL(`file://${place}`).href) },
  }).outputFiles;
  const module = { exports: {} };
  new Function('module', 'require', text)(module, createRequire(place));
  return module.exports;
}

/** The least CPU time of three runs, and what the work returned. */
function cpuSeconds(work) {
  let [seconds, result] = [Number.POSITIVE_INFINITY];
  for (let run = 0; run < 3; run++) {
    const before = process.cpuUsage();
    result = work();
    const { user, system } = process.cpuUsage(before);
    seconds = Math.min(seconds, (user + system) / 1e6);
  }
  return { seconds, result };
}

function compare(job, bytes, unit, ours, peerName, peer) {
  const [own, other] = [cpuSeconds(ours), cpuSeconds(peer)];
  return {
    job,
    'ours, MB/s': bytes / 1e6 / own.seconds,
    peer: peerName,
    'peer, MB/s': bytes / 1e6 / other.seconds,
    'times as fast': other.seconds / own.seconds,
    found: `${own.result} and ${other.result} ${unit}`,
  };
}

/** Both check every member's CRC. zlib is told where the members are, which a reader of archives does not know. */
function inflating(name, files, { Gzip, bytesOf }) {
  const file = Buffer.concat(files.map((path) => readFileSync(path)));
  let members = [];
  const ours = () => {
    const codec = new Gzip(bytesOf(file));
    let size = 0;
    members = [];
    for (let at = 0; at < file.length; at = codec.offset) {
      for (codec.open(at); codec.state === 'open'; ) size += codec.next().length;
      if (codec.state !== 'whole') throw new Error(`the member at byte ${at} is ${codec.state}`);
      members.push(file.subarray(at, codec.offset));
    }
    codec.close();
    return size;
  };
  const zlib = () => members.reduce((size, member) => size + gunzipSync(member, { chunkSize: 1 << 16 }).length, 0);
  return compare(`inflate ${name}`, ours(), 'bytes', ours, 'node:zlib', zlib);
}

/** Both gather the text and make the links absolute. */
function scanning(name, files, { scanHtml }) {
  const url = 'http://bench.example/a/b';
  const pages = recordsOf(files).map((record) => {
    const body = record.slice(record.indexOf('\r\n\r\n', record.indexOf('\r\n\r\n') + 4) + 4);
    return Buffer.from(Buffer.from(body, 'latin1').toString());
  });
  const ours = () => {
    let links = 0;
    const count = (batch) => {
      links += batch.count;
    };
    for (const page of pages) scanHtml(page, { url, encoding: 'utf-8', isXml: false, marks: 0 }, count);
    return links;
  };
  const library = () => {
    let links = 0;
    for (const page of pages) {
      const text = [];
      let isHidden = false;
      new Parser({
        onopentag(tag, { href }) {
          isHidden = tag === 'script' || tag === 'style';
          if (tag === 'a' && href !== undefined && URL.parse(href, url)?.host) links++;
        },
        onclosetag() {
          isHidden = false;
        },
        ontext: (piece) => isHidden || text.push(piece),
      }).end(page.toString());
      text.join('');
    }
    return links;
  };
  const bytes = pages.reduce((sum, page) => sum + page.length, 0);
  return compare(`scan ${name}`, bytes, 'links', ours, 'htmlparser2', library);
}

export default function benchReaders() {
  const own = readers();
  const sets = Object.entries({ WebKB: WEBKB, 'modern-html': modernHtml() });
  printTable([inflating, scanning].flatMap((job) => sets.map(([name, files]) => job(name, files, own))));
}

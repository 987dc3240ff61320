// `load` against `gzip -dc` on real HTML of 1997 and of today, and its time and memory on input past the limits.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { data, scratch, WEBKB } from '../../eval/support.mjs';
import { measureInTurn, printTable, webtrawlCommand } from '../measure.mjs';

const MEGABYTE = 1e6;

const head = (url, length) =>
  `WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: ${url}\r\nWARC-Date: 1997-01-01T00:00:00Z\r\nContent-Length: ${length}\r\n\r\n`;
const HTTP = 'HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n';
const record = (url, html) => `${head(url, HTTP.length + html.length)}${HTTP}${html}\r\n\r\n`;

/** The records of some archives, as text with a character for each byte. */
export const recordsOf = (files) =>
  files.flatMap((file) =>
    gunzipSync(readFileSync(file))
      .toString('latin1')
      .split(/(?=WARC\/1\.[01]\r\n)/),
  );

export const modernHtml = () => ['scrapinghub', 'trafilatura'].map((name) => data(`modern-html/${name}.warc.gz`));

/** A file for each copy, with a gzip member for each record. `rename` must keep lengths, so that the records' hold. */
function repeat(name, sources, copies, rename) {
  const records = recordsOf(sources);
  const files = Array.from({ length: copies }, (_, copy) => {
    const path = scratch(`${name}-${copy}.warc.gz`);
    writeFileSync(path, Buffer.concat(records.map((text) => gzipSync(Buffer.from(rename(text, copy), 'latin1')))));
    return path;
  });
  return { files, bytes: copies * records.reduce((sum, text) => sum + text.length, 0) };
}

const letter = (index) => String.fromCharCode(0x61 + (index % 26));

export const repeatWebkb = () =>
  repeat('webkb', WEBKB, 10, (text, copy) => text.replace(/\.edu\b/gi, `.ed${letter(copy)}`));

/** 1 GB. Each copy shifts the first letter of every host name, in its links too. */
export const repeatModernHtml = () =>
  repeat('modern', modernHtml(), 6, (text, copy) =>
    text.replace(
      /(\/\/(?:www\.)?)([a-z])(?=[\w-]*\.\w)/g,
      (_, start, first) => start + letter(first.charCodeAt(0) - 0x61 + copy),
    ),
  );

function load(files, ...flags) {
  const out = scratch('load-run');
  const before = () => rmSync(out, { recursive: true, force: true });
  return webtrawlCommand(['load', ...files, '--out', out, '--json', ...flags], { before });
}

const capturedBy = ({ stdout }) => (stdout ? JSON.parse(stdout).captured : undefined);

function speed(name, { files, bytes }) {
  const joined = scratch(`${name}-all.warc.gz`);
  for (const file of files) appendFileSync(joined, readFileSync(file));
  const commands = {
    'gzip -dc': ['sh', ['-c', 'gzip -dc "$@" > /dev/null', 'sh', ...files]],
    [`load, ${files.length} files`]: load(files),
    'load, one file': load([joined]),
    'load --threads 1': load(files, '--threads', 1),
  };
  const results = measureInTurn(Object.values(commands));
  printTable(
    results.map((result, k) => ({
      [`${Math.round(bytes / MEGABYTE)} MB of ${name}`]: Object.keys(commands)[k],
      captured: capturedBy(result),
      seconds: result.seconds,
      'MB/s': bytes / MEGABYTE / result.seconds,
      'times gzip': result.seconds / results[0].seconds,
      'peak MB': result.megabytes,
    })),
  );
  rmSync(joined);
}

function limits() {
  const good = (name) => record(`http://${name}.example/`, '<title>Good</title><a href="/next">next</a>');
  const filler = Buffer.alloc(MEGABYTE, '<p>word word ');
  const huge = [
    good('before') + head('http://huge.example/', HTTP.length + 500 * MEGABYTE) + HTTP,
    ...Array(500).fill(filler),
    `\r\n\r\n${good('after')}`,
  ];
  const large = (k) => record(`http://large.example/${k}`, filler.toString().repeat(33));
  const cases = {
    'four 33 MB pages, gzipped': [1, 2, 3, 4].map((k) => gzipSync(large(k), { level: 1 })),
    'a 500 MB page': huge,
    'the same, gzipped': huge.map((piece) => gzipSync(piece)),
    'a page nested 100,000 deep': [record('http://deep.example/', `${'<div><b>'.repeat(50_000)}<a href="/x">x</a>`)],
  };
  const rows = Object.entries(cases).map(([input, pieces]) => {
    const path = scratch('limit.warc');
    for (const piece of pieces) appendFileSync(path, piece);
    const [result] = measureInTurn([load([path])], 1);
    rmSync(path);
    return { input, captured: capturedBy(result), seconds: result.seconds, 'peak MB': result.megabytes };
  });
  printTable(rows);
}

export default function benchLoad() {
  limits();
  speed('WebKB', repeatWebkb());
  speed('modern-html', repeatModernHtml());
}

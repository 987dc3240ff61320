// The seeds of a crawl: URLs, and files with one on each line. A further column may give each a category.
import { existsSync, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { parse as parseHost } from 'tldts';
import { messageOf, WebtrawlError } from '../core/errors.js';
import { isUrl, parseUrl } from '../url/normalise.js';
import { CategorySpellings } from './labels/label.js';
import { columnFor } from './table/columns.js';
import { RowScanner } from './table/row-scanner.js';
import { Block } from './text/blocks.js';
import { decodeTyped } from './text/typed.js';

export interface Seed {
  url: string;
  category?: string;
}

type Row = { line: number; cells: string[] };

const LISTED_PROBLEMS = 5;
const DELIMITERS = ['\t', ';', ',', '|'];
/** A cell in quotes, between any of the delimiters, with no `://` in it. */
const QUOTED_CELL = /(?<=^|[\t;,|])"(?:[^":]|""|:(?!\/\/)){0,2000}"(?=[\t;,|]|$)/gm;

/** An http or https URL without fragment or password. A name with a known top-level domain is taken as https. */
function seedUrl(written: string): string | undefined {
  const text = written.trim().replace(/^<(.*)>$|^["“](.*)["”]$/, '$1$2');
  const isHost =
    !isUrl(text) && /^[^\s/@,;]+(?:\/|$)/.test(text) && text.split('/')[0].includes('.') && parseHost(text).isIcann;
  const url = isUrl(text) || isHost ? parseUrl(isHost ? `https://${text}` : text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  url.hash = '';
  return url.href;
}

/** URLs hold commas and semicolons, so those separate cells only under a header, or if every line ends in a plain name. */
function delimiterOf(lines: string[]): string | undefined {
  const start = Math.max(
    0,
    lines.findIndex((line) => /:\/\/|\.\w+\//.test(line)),
  );
  const [head, body] = [lines.slice(0, start || 1), lines.slice(start)];
  const splitsHeader = (delimiter: string) =>
    head.some((line) => line.includes(delimiter) && columnFor('page', unquoted(line.split(delimiter))) >= 0);
  const splitsBody = (delimiter: string) => {
    if (delimiter === '\t') return body.some((line) => line.includes('\t'));
    const isLabelled = new RegExp(`[${delimiter}] *"?(?:\\p{L}[\\p{L}\\p{M}\\d &/_-]*)?"? *$`, 'u');
    return body.length > 1 && body.every((line) => isLabelled.test(line));
  };
  return DELIMITERS.find(splitsHeader) ?? DELIMITERS.find(splitsBody);
}

const unquoted = (cells: string[]) => cells.map((cell) => cell.trim().replace(/^"|"$/g, ''));

function cellsOf(line: string, delimiter: string | undefined): string[] {
  // After a blank comes a comment or a label, unless it looks like the rest of a URL.
  if (delimiter === undefined)
    return /^(\S+)\s+(?:#.*|([^.?=#]+))$/.exec(line.trim())?.slice(1).filter(Boolean) ?? [line];
  const row = new RowScanner(Block.of(line), delimiter);
  return row.next() ? row.texts() : [];
}

/** A quoted cell may hold line ends, but then no seed, so that stray quotes swallow none. */
function linesOf(text: string): { line: number; content: string }[] {
  // Decoded text has no CR, so one stands for a line end inside a cell.
  const marked = text.replace(QUOTED_CELL, (cell) =>
    cell.includes('\n') && !cell.split(/[\n\t;,|"]/).some(seedUrl) ? cell.replaceAll('\n', '\r') : cell,
  );
  let next = 1;
  return marked.split('\n').map((content) => {
    const line = next;
    next += content.split('\r').length;
    return { line, content: content.replaceAll('\r', ' ') };
  });
}

function rowsOf(text: string): Row[] {
  const lines = linesOf(text).filter(({ content }) => !/^\s*(?:#|sep=.$|[\s,;|"\p{Cc}]*$)/u.test(content));
  const delimiter = delimiterOf(lines.map(({ content }) => content));
  return lines.map(({ line, content }) => ({ line, cells: cellsOf(content, delimiter).map((cell) => cell.trim()) }));
}

function unpacked(name: string, content: Buffer): Buffer {
  try {
    return content[0] === 0x1f && content[1] === 0x8b ? gunzipSync(content) : content;
  } catch (error) {
    throw new WebtrawlError('input', `${name}: its gzip data is damaged (${messageOf(error)}). Get the file again`);
  }
}

function seedsIn(name: string, content: Buffer, warn: (message: string) => void): Seed[] {
  const rows = rowsOf(decodeTyped(name, unpacked(name, content)));
  const first = rows.findIndex(({ cells }) => cells.some(seedUrl));
  if (first < 0) throw new WebtrawlError('input', `${name} holds no http or https URL. Put one on each line`);
  const header = rows.slice(0, first).findLast(({ cells }) => columnFor('page', cells) >= 0);
  const urlColumn = rows[first].cells.findIndex(seedUrl);
  const besideUrl = rows.every(({ cells }) => cells.slice(2).every((cell) => cell === '')) ? 1 - urlColumn : -1;
  const categoryColumn = header ? columnFor('category', header.cells, urlColumn) : besideUrl;
  const spellings = new CategorySpellings();
  let skipped = 0;
  const seeds = rows.slice(header ? rows.indexOf(header) + 1 : 0).flatMap(({ line, cells }): Seed[] => {
    const [url, category] = [seedUrl(cells[urlColumn] ?? ''), spellings.of(cells[categoryColumn] ?? '')];
    if (url) return [category ? { url, category } : { url }];
    if (skipped++ < LISTED_PROBLEMS) warn(`${name}, line ${line}: passed over, as it has no plain http or https URL`);
    return [];
  });
  if (skipped > LISTED_PROBLEMS) warn(`${name}: ${skipped} lines in all were passed over`);
  return seeds;
}

/** `-` is standard input. A name without a scheme is a file, so that a mistyped file name is never fetched. */
export async function readSeeds(given: readonly (string | Seed)[], warn: (message: string) => void): Promise<Seed[]> {
  const seeds: Seed[][] = [];
  for (const each of given) {
    if (each === '-') seeds.push(seedsIn('standard input', await buffer(process.stdin), warn));
    else if (typeof each === 'string' && !isUrl(each)) {
      if (!existsSync(each))
        throw new WebtrawlError(
          'input',
          `${each}: no such file. Check the path; a URL starts with http:// or https://`,
        );
      seeds.push(seedsIn(each, readFileSync(each), warn));
    } else {
      const seed = typeof each === 'string' ? { url: each } : each;
      const url = seedUrl(seed.url);
      if (!url)
        throw new WebtrawlError(
          'usage',
          `${seed.url.replace(/\/\/[^/]*@/, '//***@')} cannot be a seed. Give an http or https URL, without a password`,
        );
      seeds.push([{ ...seed, url }]);
    }
  }
  if (seeds.length === 0) throw new WebtrawlError('usage', 'a crawl needs seeds. Give URLs, or a file of them');
  return seeds.flat();
}

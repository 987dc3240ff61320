// Tables that name the numbered pages of another: Common Crawl's `id, reversed host`, or a plain `id, url`.
import { parse } from 'tldts';
import type { Sink } from '../sink.js';
import { type TextFile, TextInput } from '../text/blocks.js';
import { columnFor, isAddress, kindOfColumn } from './columns.js';
import { Rows } from './rows.js';
import type { Survey } from './survey.js';
import { type RowRules, rowRules, TableBody } from './table-body.js';

const DOT = 0x2e;

export interface VertexLayout extends RowRules {
  name: number;
  isReversed: boolean;
}

/** Nothing unless the first column is distinct numbers and the only addresses are in the second. */
export function vertexLayout(survey: Survey): VertexLayout | undefined {
  const { header, rows, width } = survey;
  const kinds = Array.from({ length: width }, (_, column) => kindOfColumn(rows, column));
  if (kinds[0] !== 'integer' || !isAddress(kinds[1]) || kinds.slice(2).some(isAddress)) return undefined;
  if (header ? columnFor('id', header) !== 0 || columnFor('category', header, 1) >= 0 : kinds.includes('text')) {
    return undefined;
  }
  if (new Set(rows.map((row) => row[0])).size < rows.length) return undefined;
  const isReversed = kinds[1] === 'host' && areReversed(rows.map((row) => row[1] ?? ''));
  return { ...rowRules(survey, 1), name: 1, isReversed };
}

/**
 * Reversed hosts start with a top-level domain. Where both ends look like one, as in `blog.example.com`, it is the
 * end with fewer distinct labels; and Common Crawl's lists are sorted.
 */
function areReversed(hosts: string[]): boolean {
  const labels = hosts.map((host) => host.split('.'));
  const [firsts, lasts] = [0, -1].map((end) => labels.map((parts) => parts.at(end)));
  const known = (ends: unknown[]) => ends.filter((label) => parse(`a.${label}`).isIcann).length;
  const evidence = known(firsts) - known(lasts) || new Set(lasts).size - new Set(firsts).size;
  return evidence === 0 ? hosts.every((host, k) => k === 0 || hosts[k - 1] <= host) : evidence > 0;
}

export function readVertices(file: TextFile, layout: VertexLayout, sink: Sink): Promise<void> {
  const input = new TextInput(file, sink);
  const rows = new Rows(input.block, layout.delimiter);
  const body = new TableBody(input, rows, layout, { id: 0, name: layout.name }, !file.range?.[0]);
  return input.eachBlock(({ bytes }) => {
    while (rows.next()) {
      if (!body.isData()) continue;
      const id = rows.wholeNumber(0);
      if (id < 0) {
        input.problem(rows.line, 'the id is not a whole number of at most 9 digits');
        continue;
      }
      const start = rows.starts[layout.name];
      const end = rows.ends[layout.name];
      if (layout.isReversed) reverseLabels(bytes, start, end);
      sink.vertex(id, sink.nameAt(bytes, start, end));
    }
    sink.rest();
  });
}

/** In place: turning the whole name round, and then each label back, leaves the labels in reverse order. */
function reverseLabels(bytes: Buffer, start: number, end: number): void {
  reverse(bytes, start, end);
  for (let at = start, label = start; at <= end; at++) {
    if (at < end && bytes[at] !== DOT) continue;
    reverse(bytes, label, at);
    label = at + 1;
  }
}

function reverse(bytes: Buffer, start: number, end: number): void {
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const byte = bytes[low];
    bytes[low] = bytes[high];
    bytes[high] = byte;
  }
}

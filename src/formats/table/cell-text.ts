// The values of workbooks, Parquet and JSON as the text of cells, and rows of them as tab-separated lines.
import { isUtf8 } from 'node:buffer';

export function cellText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if (value instanceof Uint8Array) return binaryText(Buffer.from(value.buffer, value.byteOffset, value.length));
  if (Array.isArray(value)) return JSON.stringify(value.map(cellText));
  if (value == null || Number.isNaN(value)) return '';
  return typeof value === 'object' ? '{...}' : String(value);
}

/** Some writers leave text unmarked. Other bytes, such as a hash, are named in hexadecimal. */
function binaryText(bytes: Buffer): string {
  const text = isUtf8(bytes) ? bytes.toString() : undefined;
  return text === undefined || /[^\P{Cc}\t\r\n]/u.test(text) ? bytes.toString('hex') : text;
}

/** A cell that starts as a comment or a quote would is quoted. */
function escaped(cell: string): string {
  if (!/[\t\r\n]|^ *["#%]/.test(cell)) return cell;
  return `"${cell.replace(/[\t\r\n]+/g, ' ').replaceAll('"', '""')}"`;
}

/** One line for each row, so that a line's number is its row's. */
export const linesOf = (rows: unknown[][], suffix: string[] = []): string =>
  rows
    .map((row) => (row.length === 0 ? '\n' : `${[...row.map(cellText), ...suffix].map(escaped).join('\t')}\n`))
    .join('');

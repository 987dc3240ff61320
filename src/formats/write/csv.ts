// CSV as in RFC 4180, in UTF-8 with LF line ends; or the same with tabs.
import type { Cell, Columns, LineFormat, Row } from './table.js';

/**
 * A spreadsheet runs a cell that starts with = + - or @, even in quotes or after blanks. An apostrophe in front keeps
 * it text. Apostrophes already in front of such a cell get one more, so that taking one off always gives the original.
 */
export const FORMULA = /^'*(?:[\s\p{Cc}]*[=+\-@＝＋－＠]|[\t\r])/u;
/** Semicolons too, since that is where a spreadsheet splits cells in much of the world; and what starts a comment. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#%]|\s$/;

function csvCell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csv(columns: Columns, delimiter = ','): LineFormat {
  const names = Object.keys(columns);
  return {
    head: `${names.join(delimiter)}\n`,
    between: '',
    tail: '',
    line: (row) => `${names.map((name) => csvCell((row as Row)[name])).join(delimiter)}\n`,
    aroundPair: ['', delimiter, `${delimiter.repeat(names.length - 2)}\n`],
    cell: csvCell,
  };
}

// JSON Lines, and the same rows as one JSON array.
import type { Columns, LineFormat } from './table.js';

export function jsonLines(columns: Columns): LineFormat {
  const [first, second] = Object.keys(columns);
  return {
    head: '',
    between: '',
    tail: '',
    line: (row) => `${JSON.stringify(row)}\n`,
    aroundPair: [`{"${first}":`, `,"${second}":`, '}\n'],
    cell: (value) => JSON.stringify(value),
  };
}

export const jsonArray = (columns: Columns): LineFormat => ({
  ...jsonLines(columns),
  head: '[',
  between: ',',
  tail: ']\n',
});

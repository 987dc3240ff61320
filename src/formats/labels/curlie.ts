// Curlie's dump: tab-separated, with no header and no quoting. `*-c.tsv` is `url, title, description, category id`,
// and `*-s.tsv` beside it is `category id, path, ...`.
import type { TextInput } from '../text/blocks.js';
import { belowTop, type VisitLabel } from './label.js';

const ID = /^\d+$/;

/** Whether the text is rows of a `*-c.tsv`. */
export const isCurlieContent = (text: string): boolean =>
  /^\w+:\/\/\S+\t[^\t\n]*\t[^\t\n]*\t\d+\s*$/.test(text.split('\n', 1)[0]);

function eachRow(input: TextInput, read: (cells: string[], line: number) => void): Promise<void> {
  return input.eachLine((bytes, start, end, line) => {
    const text = bytes.toString('utf8', start, end).trim();
    if (text) read(text.split('\t'), line);
  });
}

/** Adds each category's path to `paths`, by its id. */
export const readCurliePaths = (input: TextInput, paths: Map<number, string>): Promise<void> =>
  eachRow(input, ([id, path = ''], line) => {
    // A copy, so that the rest of the line is not kept alive with it.
    if (ID.test(id)) paths.set(Number(id), Buffer.from(belowTop(path)).toString());
    else input.problem(line, 'the row does not start with a category id');
  });

export const readCurlieSites = (input: TextInput, paths: Map<number, string>, visit: VisitLabel): Promise<void> =>
  eachRow(input, (cells, line) => {
    const id = ID.test(cells[3] ?? '') ? cells[3] : cells[cells.length - 1];
    const category = paths.get(Number(id));
    if (category !== undefined) visit({ url: cells[0].trim(), category, line });
    else input.problem(line, ID.test(id) ? `category ${id} is in no -s.tsv file` : 'the row has no category id');
  });

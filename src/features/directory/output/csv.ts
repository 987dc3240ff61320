// A directory as one table: a row for each place that a page has in a list.

import { csv } from '../../../formats/write/csv.js';
import { type Columns, linesOf } from '../../../formats/write/table.js';
import { allTopics, branchesOf, type Directory, LISTS } from '../directory.js';

const COLUMNS: Columns = {
  topic: 'text',
  list: 'text',
  rank: 'integer',
  url: 'text',
  title: 'text',
  score: 'number',
  confidence: 'number',
  summary: 'text',
};

export function directoryCsv(directory: Directory): string {
  const rows = allTopics(branchesOf(directory)).flatMap((topic) =>
    LISTS.flatMap((list) => topic[list].map((entry, k) => ({ ...entry, topic: topic.path, list, rank: k + 1 }))),
  );
  const columns: Columns = rows.some(({ replay }) => replay) ? { ...COLUMNS, replay: 'text' } : COLUMNS;
  return [...linesOf(rows, csv(columns))].join('');
}

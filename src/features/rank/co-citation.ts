// Counts, for each page that cites any of a group, how many of the group it cites.
//
// A row longer than `sample` gives only an even sample of its pages as candidates, so a page with a million in-links
// costs no more than the rest of the group. The candidates' counts are exact.
import { lowerBound } from '../../core/arrays.js';
import { IdTable } from '../../core/id-table.js';

/** About the steps of a binary search. */
const SEARCH_COST = 16;

/** `rows` has the sorted in-links of each page of the group. `counts` lies beside `pages`. */
export function countCoCitations(rows: Uint32Array[], sample: number): { pages: Uint32Array; counts: Uint32Array } {
  const candidates = new IdTable();
  const perLongRow = Math.ceil(sample / rows.filter(({ length }) => length > sample).length);
  for (const row of rows) {
    const taken = row.length > sample ? perLongRow : row.length;
    for (let k = 0; k < taken; k++) candidates.intern(row[Math.floor((k * row.length) / taken)]);
  }
  const pages = candidates.keys.view();
  const counts = new Uint32Array(pages.length);
  for (const row of rows) {
    const searches = row.length > SEARCH_COST * pages.length;
    for (let k = 0, end = searches ? pages.length : row.length; k < end; k++) {
      const id = searches ? (row[lowerBound(row, pages[k])] === pages[k] ? k : -1) : candidates.find(row[k]);
      if (id >= 0) counts[id]++;
    }
  }
  return { pages, counts };
}

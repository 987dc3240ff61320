// Turns the fit's memberships, which are by page, into lists by community.
import { sharedUint32 } from '../../../core/arrays.js';
import { lowestBit } from '../../../core/bit-set.js';
import { countsToStarts } from '../../../core/csr.js';
import type { CoreList } from '../../trawl/index.js';
import { type Assignment, headWordsOf, IS_CLEAR, recordWordsOf } from './assignment.js';
import type { Fit } from './fit.js';

/** The clear members of each seed's community, in order of page; nothing for a seed that was merged or dissolved. */
export function clearMembers({ hub, authority, successors }: Pick<Fit, 'hub' | 'authority' | 'successors'>): CoreList {
  const sides = [hub, authority];
  const offsets = sharedUint32(2 * successors.length + 1);
  for (const [role, side] of sides.entries()) {
    countClear(side.heads, headWordsOf(side), successors, offsets.subarray(1 + role));
    countClear(side.records, 2, successors, offsets.subarray(1 + role));
  }
  const pages = sharedUint32(offsets.reduce((sum, count) => sum + count, 0));
  countsToStarts(offsets);
  for (const [role, side] of sides.entries()) addClear(side, successors, offsets.subarray(1 + role), pages);
  return { offsets, pages };
}

/** Counts community c at `counts[2c]`. Heads that are not records are passed over. */
function countClear(records: Uint32Array, words: number, successors: Int32Array, counts: Uint32Array): void {
  for (let k = 0; k < records.length; k += words) {
    const community = records[k];
    const detail = records[k + 1] | 0;
    if (detail & IS_CLEAR && recordWordsOf(detail) === 0 && successors[community] === community)
      counts[2 * community]++;
  }
}

function addClear(side: Assignment, successors: Int32Array, ends: Uint32Array, pages: Uint32Array): void {
  const { directory, heads, records } = side;
  const headWords = headWordsOf(side);
  for (let w = 0, head = 0; 2 * w < directory.length; w++) {
    for (let bits = directory[2 * w] | 0; bits !== 0; bits &= bits - 1, head += headWords) {
      const words = recordWordsOf(heads[head + 1] | 0);
      const list = words === 0 ? heads : records;
      let k = words === 0 ? head : heads[head];
      const end = k + words;
      do {
        const community = list[k];
        if (list[k + 1] & IS_CLEAR && successors[community] === community)
          pages[ends[2 * community]++] = 32 * w + lowestBit(bits);
        k += 2;
      } while (k < end);
    }
  }
}

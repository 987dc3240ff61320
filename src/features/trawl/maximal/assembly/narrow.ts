// The search on masks of one word. Branch-free: whether a mask stays cannot be predicted, so the loops write every mask
// and advance by 0 or 8.
import { FEW_BYTES, searchFew } from './few';
import { countIndependent } from './independent';
import { reach, search, spend } from './state';
import { tidyNarrow } from './tidy';
import { visit } from './visit';

/** A list with fewer open masks than this is searched sooner than it is tidied, or tried for independence. */
const TIDY_BYTES: usize = 8 * 8;

/** Searches all branches of a list. The memory from `free` on is unused. */
export function searchNarrow(start: usize, open: usize, end: usize, members: i32, free: usize): void {
  const bytes = end - start;
  reach(u64(free) + 2 * u64(bytes));
  for (let at = open; members + (i32(end - at) >> 3) >= search.leastMembers; at += 8) {
    spend(start, end);
    if (end - at <= FEW_BYTES) {
      searchFew(start, at, end, members);
      return;
    }
    searchBranch(start, at, end, members + 1, free + bytes);
  }
}

/** The mask at `at` joins. The new list's open masks grow up from `open`, and its excluded ones down. */
function searchBranch(listStart: usize, at: usize, listEnd: usize, members: i32, open: usize): void {
  const leastBits = i64(search.leastBits);
  const mask = load<u64>(at);
  let end = open;
  let inAll = mask;
  for (let other = at + 8; other < listEnd; other += 8) {
    const both = load<u64>(other) & mask;
    const joins = i32(both === mask);
    const stays = i32(i64(popcnt(both)) >= leastBits) - joins;
    store<u64>(end, both);
    end += stays << 3;
    members += joins;
    inAll &= both | (u64(stays) - 1);
  }
  if (members + (i32(end - open) >> 3) < search.leastMembers) return;

  let start = open;
  for (let other = listStart; other < at; other += 8) {
    const both = load<u64>(other) & mask;
    if (both === mask) return;
    store<u64>(start - 8, both);
    // An excluded mask that lacks a bit of every open one can cover no core.
    start -= (i32((both & inAll) === inAll) & i32(i64(popcnt(both)) >= leastBits)) << 3;
  }

  if (!search.visits) search.counted += f64(members >= search.leastMembers);
  else if (!visit(at, 8, members)) return;
  if (end === open) return;
  if (end - open < TIDY_BYTES) searchFew(start, open, end, members);
  else if (search.visits || start !== open || !countIndependent(open, end, 8, i32(popcnt(mask)), members, end)) {
    const list = tidyNarrow(start, open, end, members);
    searchNarrow(list.start, list.open, list.end, members, list.end);
  }
}

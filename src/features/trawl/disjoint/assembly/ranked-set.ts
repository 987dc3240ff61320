// A set of pages that numbers its members in ascending order. Each word of 32 bits has the number of members before it
// by its side, so that a page's number costs one cache miss.
import { set, zeros } from '../../../../core/assembly/stack';

function bytesFor(pages: u32): u32 {
  return 8 * ((pages >> 5) + 1);
}

export function newRankedSet(pages: u32): usize {
  return zeros(bytesFor(pages));
}

export function clearRankedSet(members: usize, pages: u32): void {
  memory.fill(members, 0, bytesFor(pages));
}

/** Returns 1 if the page is new, else 0. */
export function addMember(members: usize, page: u32): u32 {
  const at = members + 8 * (page >> 5);
  const word = load<u32>(at);
  store<u32>(at, word | (1 << page));
  return (~word >> page) & 1;
}

/** Prepares `numberOf`, and returns how many members there are. */
export function countMembers(members: usize, pages: u32): u32 {
  let count: u32 = 0;
  for (let at = members, end = members + bytesFor(pages); at < end; at += 8) {
    store<u32>(at, count, 4);
    count += popcnt(load<u32>(at));
  }
  return count;
}

/** How many members are smaller than the page. */
export function numberOf(members: usize, page: u32): u32 {
  const at = members + 8 * (page >> 5);
  return load<u32>(at, 4) + popcnt(load<u32>(at) & ~(u32(-1) << page));
}

/** Lists the members in `[from, to)`, in ascending order, and returns their number. */
export function listMembers(members: usize, from: u32, to: u32, list: usize): u32 {
  let length: u32 = 0;
  for (let first = from & ~31; first < to; first += 32) {
    for (let rest = load<u32>(members + (first >> 2)); rest !== 0; rest &= rest - 1) {
      const page = first + ctz(rest);
      if (page - from < to - from) set(list, length++, page);
    }
  }
  return length;
}

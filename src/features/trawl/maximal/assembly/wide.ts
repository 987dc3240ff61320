// The search on masks of any number of words. It is the top of every search, and repacks the masks as they narrow.
import { countIndependent } from './independent';
import { bitCount, bytesFor, cellOfLowest, copyMask, covers, intersect, setBit } from './masks';
import { searchNarrow } from './narrow';
import { List, reach, search, spend } from './state';
import { tidy, tidyNarrow } from './tidy';
import { visit } from './visit';

/** A list that is ready to be branched on, with what `search` must hold meanwhile. */
@unmanaged
export class Node extends List {
  bytes: usize;
  members: i32;
  leastBits: i32;
  places: usize;
  heldCount: i32;
  free: usize;
}

/** Makes a node of a list that has open masks, and that ends where the free memory starts. */
export function prepare(start: usize, open: usize, end: usize, bytes: usize, members: i32): Node {
  const fixed = end;
  const varying = fixed + bytes;
  reach(u64(end) + 2 * u64(bytes));
  for (let k: usize = 0; k < bytes; k += 8) {
    let inAll: u64 = -1;
    let inAny: u64 = 0;
    for (let at = open + k; at < end; at += bytes) {
      inAll &= load<u64>(at);
      inAny |= load<u64>(at);
    }
    store<u64>(fixed + k, inAll);
    store<u64>(varying + k, inAny ^ inAll);
  }
  // An excluded mask that lacks a bit of every open one can cover no core.
  let first = open;
  for (let at = open; at > start; ) {
    at -= bytes;
    if (!covers(at, fixed, bytes)) continue;
    first -= bytes;
    copyMask(first, at, bytes);
  }
  const newBytes = bytesFor(bitCount(varying, bytes));
  if (newBytes * 2 > bytes) return nodeOf(first, open, end, bytes, members);
  const list = repack(first, end, bytes, newBytes);
  const newOpen = list + ((open - first) / bytes) * newBytes;
  return nodeOf(list, newOpen, newOpen + ((end - open) / bytes) * newBytes, newBytes, members);
}

/** Tidies a list, and puts its node just after it. */
function nodeOf(start: usize, open: usize, end: usize, bytes: usize, members: i32): Node {
  const list = bytes === 8 ? tidyNarrow(start, open, end, members) : tidy(start, open, end, bytes, members);
  reach(u64(list.end) + offsetof<Node>());
  const node = changetype<Node>(list.end);
  node.start = list.start;
  node.open = list.open;
  node.end = list.end;
  node.bytes = bytes;
  node.members = members;
  node.leastBits = search.leastBits;
  node.places = search.places;
  node.heldCount = search.heldCount;
  node.free = list.end + ((offsetof<Node>() + 7) & ~7);
  return node;
}

/** Holds the fixed bits, whose mask is at `end`, and returns the list with only the varying ones, whose mask is next. */
function repack(start: usize, end: usize, bytes: usize, newBytes: usize): usize {
  const varying = end + bytes;
  const newBits = varying + bytes;
  const places = newBits + 32 * bytes;
  const list = places + 32 * newBytes;
  const listBytes = ((end - start) / bytes) * newBytes;
  reach(u64(end) + 66 * u64(bytes) + u64(listBytes));
  let bits = 0;
  for (let k: usize = 0; k < bytes; k += 8) {
    for (let word = load<u64>(end + k); word; word &= word - 1) {
      store<u32>(search.held + 4 * search.heldCount++, load<u32>(search.places + cellOfLowest(word, k)));
      search.leastBits--;
    }
    for (let word = load<u64>(varying + k); word; word &= word - 1) {
      store<u32>(places + 4 * bits, load<u32>(search.places + cellOfLowest(word, k)));
      store<u32>(newBits + cellOfLowest(word, k), bits++);
    }
  }
  search.places = places;

  memory.fill(list, 0, listBytes);
  for (let at = start, to = list; at < end; at += bytes, to += newBytes) {
    for (let k: usize = 0; k < bytes; k += 8) {
      for (let word = load<u64>(at + k) & load<u64>(varying + k); word; word &= word - 1)
        setBit(to, load<u32>(newBits + cellOfLowest(word, k)));
    }
  }
  return list;
}

/** Searches the branch in which the open mask at `mask` joins, and those before it are excluded. */
export function searchBranch(node: Node, mask: usize): void {
  const bytes = node.bytes;
  const leastBits = node.leastBits;
  const bits = bitCount(mask, bytes);
  search.leastBits = leastBits;
  search.places = node.places;
  search.heldCount = node.heldCount;
  spend(node.start, node.end);
  reach(u64(node.free) + u64(node.end - node.start));

  const start = node.free;
  let end = start;
  for (let other = node.start; other < mask; other += bytes) {
    const shared = intersect(end, other, mask, bytes);
    if (shared === bits) return;
    end += bytes * usize(shared >= leastBits);
  }
  const open = end;
  let members = node.members + 1;
  for (let other = mask + bytes, last = node.end; other < last; other += bytes) {
    const shared = intersect(end, other, mask, bytes);
    members += i32(shared === bits);
    end += bytes * usize(i32(shared >= leastBits) - i32(shared === bits));
  }
  if (!search.visits) search.counted += f64(members >= search.leastMembers);
  else if (!visit(mask, bytes, members)) return;
  if (end === open || members + i32((end - open) / bytes) < search.leastMembers) return;

  const child = prepare(start, open, end, bytes, members);
  if (!search.visits && child.start === child.open) {
    const childBits = bits - (child.heldCount - node.heldCount);
    if (countIndependent(child.open, child.end, child.bytes, childBits, members, child.free)) return;
  }
  if (child.bytes === 8) searchNarrow(child.start, child.open, child.end, members, child.free);
  else for (let at = child.open; at < child.end; at += child.bytes) searchBranch(child, at);
}

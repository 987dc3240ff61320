// The step's three lists of triples, as in `Assigned`. Each waits in a buffer until that is full.

/** Hands the host so many triples of a list. */
declare function takeTriples(list: u32, address: usize, count: u32): void;

export const MEMBERSHIPS: u32 = 0;
export const RIVALS: u32 = 1;
export const CROSS_LINKS: u32 = 2;

const LISTS: u32 = 3;
const TRIPLE_BYTES: u32 = 12;
const MOST_TRIPLES: u32 = 1 << 13;
const buffers = memory.data(LISTS * TRIPLE_BYTES * MOST_TRIPLES, 16);
const counts = memory.data(4 * LISTS, 4);

export function put(list: u32, a: u32, b: u32, c: u32): void {
  const count = load<u32>(counts + 4 * list);
  const at = buffers + TRIPLE_BYTES * (MOST_TRIPLES * list + count);
  store<u32>(at, a);
  store<u32>(at, b, 4);
  store<u32>(at, c, 8);
  store<u32>(counts + 4 * list, count + 1);
  if (count + 1 === MOST_TRIPLES) flush(list);
}

export function flush(list: u32): void {
  takeTriples(list, buffers + TRIPLE_BYTES * MOST_TRIPLES * list, load<u32>(counts + 4 * list));
  store<u32>(counts + 4 * list, 0);
}

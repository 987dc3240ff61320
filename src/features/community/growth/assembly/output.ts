// The step's three lists of triples, as in `Assigned`. Each waits in a buffer until that is full.

/** Hands the host so many triples of a list. */
declare function takeTriples(list: u32, address: usize, count: u32): void;

const MEMBERSHIPS: u32 = 0;
const RIVALS: u32 = 1;
const CROSS_LINKS: u32 = 2;

const LISTS: u32 = 3;
const TRIPLE_BYTES: u32 = 12;
const BUFFER_BYTES: u32 = TRIPLE_BYTES << 13;
const buffers = memory.data(LISTS * BUFFER_BYTES, 16);
const usedBytes = memory.data(4 * LISTS, 4);

/** Neighbouring pages name the same pairs. By a hash of the pair: the offset of its last triple, to which more is added. */
const RECENT_BITS: u32 = 10;
const recent = memory.data(4 << RECENT_BITS, 4);

function bufferOf(list: u32): usize {
  return buffers + BUFFER_BYTES * list;
}

function usedBy(list: u32): u32 {
  return load<u32>(usedBytes + 4 * list);
}

function put(list: u32, a: u32, b: u32, c: u32): void {
  const used = usedBy(list);
  const at = bufferOf(list) + used;
  store<u32>(at, a);
  store<u32>(at, b, 4);
  store<u32>(at, c, 8);
  store<u32>(usedBytes + 4 * list, used + TRIPLE_BYTES);
  if (used + TRIPLE_BYTES === BUFFER_BYTES) flush(list);
}

function flush(list: u32): void {
  takeTriples(list, bufferOf(list), usedBy(list) / TRIPLE_BYTES);
  store<u32>(usedBytes + 4 * list, 0);
}

export function finish(): void {
  for (let list: u32 = 0; list < LISTS; list++) flush(list);
}

function recentOf(key: u32): usize {
  return recent + 4 * ((key * 0x9e3779b1) >> (32 - RECENT_BITS));
}

export function putMembership(page: u32, community: u32, detail: u32): void {
  inline.always(put(MEMBERSHIPS, page, community, detail));
}

export function addRival(own: u32, rival: u32, links: u32): void {
  const place = recentOf(own * 0x85ebca6b + rival);
  const at = bufferOf(RIVALS) + load<u32>(place);
  if (load<u32>(place) < usedBy(RIVALS) && load<u32>(at) === own && load<u32>(at, 4) === rival) {
    store<u32>(at, load<u32>(at, 8) + links, 8);
    return;
  }
  store<u32>(place, usedBy(RIVALS));
  put(RIVALS, own, rival, links);
}

export function addCrossLinks(direction: u32, links: u32, shared: u32): void {
  const place = recentOf(direction);
  const at = bufferOf(CROSS_LINKS) + load<u32>(place);
  if (load<u32>(place) < usedBy(CROSS_LINKS) && load<u32>(at) === direction) {
    store<u32>(at, load<u32>(at, 4) + links, 4);
    store<u32>(at, load<u32>(at, 8) + shared, 8);
    return;
  }
  store<u32>(place, usedBy(CROSS_LINKS));
  put(CROSS_LINKS, direction, links, shared);
}

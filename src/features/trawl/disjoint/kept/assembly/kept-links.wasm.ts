// The kernel of kept-links.ts.
import { get, set } from '../../../../../core/assembly/stack';

export { allocate, heapStart, release, top } from '../../../../../core/assembly/stack';

/**
 * Closes the rows up over the links that go. A link is kept if `far[target] ^ flip < own[row] ^ flip`, so a `flip` of
 * 255 turns the comparison round.
 */
export function keepLinks(rows: u32, offsets: usize, targets: usize, own: usize, far: usize, flip: u32): void {
  let to = targets;
  for (let r: u32 = 0, from = targets; r < rows; r++) {
    const end = targets + 4 * get(offsets, r + 1);
    const limit = u32(load<u8>(own + r)) ^ flip;
    if (limit === 0) from = end;
    for (; from < end; from += 4) {
      const target = load<u32>(from);
      store<u32>(to, target);
      // Branch-free: whether a link is kept cannot be predicted.
      to += 4 * u32((u32(load<u8>(far + target)) ^ flip) < limit);
    }
    set(offsets, r + 1, u32(to - targets) >> 2);
  }
}

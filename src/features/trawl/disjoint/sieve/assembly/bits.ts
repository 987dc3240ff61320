// Sets of pages, at a bit each.
import { get, set, zeros } from '../../../../../core/assembly/stack';

export function newBits(pages: u32): usize {
  return zeros(4 * ((pages >> 5) + 1));
}

export function hasBit(bits: usize, page: u32): bool {
  return ((get(bits, page >> 5) >> page) & 1) === 1;
}

export function addBit(bits: usize, page: u32): void {
  set(bits, page >> 5, get(bits, page >> 5) | (1 << page));
}

export function hasAll(bits: usize, pages: usize, length: u32): bool {
  for (let k: u32 = 0; k < length; k++) if (!hasBit(bits, get(pages, k))) return false;
  return true;
}

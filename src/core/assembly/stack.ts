// The module's memory, which is one stack, and lists of 32-bit numbers on it.

/** The host throws. */
declare function outOfMemory(): void;

export const heapStart: usize = (__heap_base + 15) & ~15;
export let top = heapStart;

/** Frees all that was allocated since `top` had this value. */
export function release(mark: usize): void {
  top = mark;
}

export function allocate(bytes: u64): usize {
  const address = top;
  const end = u64(address) + ((bytes + 7) & ~7);
  const missing = i32(end >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(max(missing, memory.size())) < 0 && memory.grow(missing) < 0) outOfMemory();
  top = usize(end);
  return address;
}

export function newList(length: u32): usize {
  return allocate(4 * u64(length));
}

export function zeros(bytes: u32): usize {
  const address = allocate(bytes);
  memory.fill(address, 0, bytes);
  return address;
}

export function copyOf(list: usize, length: u32): usize {
  const copy = newList(length);
  for (let k: u32 = 0; k < length; k++) set(copy, k, get(list, k));
  return copy;
}

export function get(list: usize, k: u32): u32 {
  return load<u32>(list + 4 * k);
}

export function set(list: usize, k: u32, value: u32): void {
  store<u32>(list + 4 * k, value);
}

export function swap(list: usize, a: u32, b: u32): void {
  const value = get(list, a);
  set(list, a, get(list, b));
  set(list, b, value);
}

/** Up to this many are sorted by insertion. */
const FEW: u32 = 16;

/** A merge sort, which is linear on a list that is in order. */
export function sort<T>(values: usize, length: u32): void {
  const size = sizeof<T>();
  const end = values + size * length;
  if (length <= FEW) {
    for (let next = values + size; next < end; next += size) {
      const value = load<T>(next);
      let at = next;
      for (; at > values && load<T>(at - size) > value; at -= size) store<T>(at, load<T>(at - size));
      store<T>(at, value);
    }
    return;
  }
  const half = length >> 1;
  let right = values + size * half;
  sort<T>(values, half);
  sort<T>(right, length - half);
  if (load<T>(right - size) <= load<T>(right)) return;
  const copy = allocate(size * half);
  memory.copy(copy, values, size * half);
  for (let left = copy, to = values; to < right; to += size) {
    const isLeft = right === end || load<T>(left) <= load<T>(right);
    store<T>(to, load<T>(isLeft ? left : right));
    left += isLeft ? size : 0;
    right += isLeft ? 0 : size;
  }
  release(copy);
}

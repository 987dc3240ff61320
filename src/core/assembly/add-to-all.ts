/** Adds to each number of a list, modulo 2^32. It changes up to three numbers past the end too. */
export function addToAll(list: usize, length: u32, amount: u32): void {
  const amounts = i32x4.splat(amount);
  for (let at = list; at < list + 4 * length; at += 16) v128.store(at, i32x4.add(v128.load(at), amounts));
}

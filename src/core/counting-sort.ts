/** The numbers below `keys.length` by ascending key, and by number within a key: a counting sort. */
export function orderBy(keys: Uint32Array): Uint32Array {
  let largest = 0;
  for (let k = 0; k < keys.length; k++) if (keys[k] > largest) largest = keys[k];
  const starts = new Uint32Array(largest + 2);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 1; key <= largest; key++) starts[key] += starts[key - 1];
  const order = new Uint32Array(keys.length);
  for (let k = 0; k < keys.length; k++) order[starts[keys[k]]++] = k;
  return order;
}

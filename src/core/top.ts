/**
 * The places of the `count` largest scores above 0, largest first; of equal ones, the earlier. With `sign` -1, the
 * smallest below 0. Most scores cost one comparison, where a heap would make a call for each.
 */
export function topIndices(scores: ArrayLike<number>, count: number, sign = 1): number[] {
  const best: number[] = [];
  const trim = () => {
    best.sort((a, b) => sign * (scores[b] - scores[a]) || a - b);
    best.length = Math.min(best.length, count);
  };
  for (let k = 0, floor = 0; k < scores.length; k++) {
    if (!(sign * scores[k] > floor) || best.push(k) < 2 * count + 64) continue;
    trim();
    floor = sign * scores[best[count - 1]];
  }
  trim();
  return best;
}

/** So many are kept in order by insertion. */
const FEW = 64;

/**
 * The places of the `count` largest scores above 0, largest first; of equal ones, the earlier. With `sign` -1, the
 * smallest below 0. Most scores cost one comparison, where a heap would make a call for each.
 */
export function topIndices(scores: ArrayLike<number>, count: number, sign = 1): number[] {
  if (count <= FEW) return topByInsertion(scores, count, sign);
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

function topByInsertion(scores: ArrayLike<number>, count: number, sign: number): number[] {
  const best: number[] = [];
  for (let k = 0, floor = 0; k < scores.length && count > 0; k++) {
    const score = sign * scores[k];
    if (!(score > floor)) continue;
    let at = best.length < count ? best.push(k) - 1 : count - 1;
    for (; at > 0 && sign * scores[best[at - 1]] < score; at--) best[at] = best[at - 1];
    best[at] = k;
    if (best.length === count) floor = sign * scores[best[count - 1]];
  }
  return best;
}

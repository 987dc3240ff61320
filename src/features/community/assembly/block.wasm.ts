// Reads one community's links after another, and sums, ranks and examines them. Its host is ../block.ts.
import { commonCount } from '../../../core/assembly/sorted-lists';
import { get } from '../../../core/assembly/stack';
import {
  authorities,
  authorityCount,
  citations,
  columns,
  hubCount,
  hubDegrees,
  hubs,
  offsets,
  readLinks,
  weights,
} from './links';

export { allocate, heapStart, newList, release, top } from '../../../core/assembly/stack';
export { isCopied, medianSimilarity, repeatingHubs } from './copies';
export { iterate, listByScore } from './scores';

declare function inDegree(page: u32): u32;
/** The host's, so that the last bit is the same as in its own sums. */
declare function log(value: f64): f64;

/** What `readBlock` tells its host, as 64-bit floats in the order of `put`. */
export const report = memory.data(8 * 16, 8);
let reported: u32 = 0;

function put(value: f64): void {
  store<f64>(report + 8 * reported++, value);
}

/** Reports a side's volume, its sum of internal degree * ln(degree), and its sum of squared internal degrees. */
function sumSide(areHubs: bool): void {
  let volume: f64 = 0;
  let logDegrees: f64 = 0;
  let squares: f64 = 0;
  for (let k: u32 = 0, count = areHubs ? hubCount : authorityCount; k < count; k++) {
    const degree = f64(areHubs ? get(hubDegrees, k) : inDegree(get(authorities, k)));
    const inside = f64(areHubs ? get(offsets, k + 1) - get(offsets, k) : get(citations, k));
    volume += degree;
    logDegrees += inside * log(degree);
    squares += inside * inside;
  }
  put(volume);
  put(logDegrees);
  put(squares);
}

function squaredWeights(links: u32): f64 {
  if (weights === 0) return f64(links);
  let sum: f64 = 0;
  for (let k: u32 = 0; k < links; k++) sum += load<f64>(weights + 8 * k) * load<f64>(weights + 8 * k);
  return sum;
}

/** As `readLinks`. */
export function readBlock(
  hubPages: usize,
  hubTotal: u32,
  authorityPages: usize,
  authorityTotal: u32,
  bySite: bool,
): void {
  readLinks(hubPages, hubTotal, authorityPages, authorityTotal, bySite);
  const links = get(offsets, hubCount);
  reported = 0;
  put(f64(hubCount));
  put(f64(authorityCount));
  put(f64(commonCount(hubs, hubCount, authorities, authorityCount)));
  put(f64(links));
  put(squaredWeights(links));
  sumSide(true);
  sumSide(false);
  put(f64(offsets));
  put(f64(columns));
  put(f64(weights));
}

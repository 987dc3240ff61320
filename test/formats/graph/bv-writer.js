// A plain BV encoder for the tests, written from the paper: it always copies from the list before, if it may.

const binary = (value, length) => (length === 0 ? '' : value.toString(2).padStart(length, '0'));
const unary = (value) => `${'0'.repeat(value)}1`;
const gamma = (value) => '0'.repeat((value + 1).toString(2).length - 1) + (value + 1).toString(2);
const delta = (value) => gamma((value + 1).toString(2).length - 1) + (value + 1).toString(2).slice(1);
const natural = (value) => (value >= 0 ? 2 * value : -2 * value - 1);

export function zeta(value, k = 3) {
  const h = Math.floor(((value + 1).toString(2).length - 1) / k);
  const left = 2 ** (h * k);
  return unary(h) + (value + 1 < 2 * left ? binary(value + 1 - left, h * k + k - 1) : binary(value + 1, h * k + k));
}

export const CODES = { unary, gamma, delta, zeta };

export const bytesOf = (bits) =>
  Buffer.from((bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));

/** The lengths of the runs that are copied and skipped in turn, less the last. */
function blocksOf(reference, list) {
  const blocks = [0];
  for (const target of reference) {
    if (list.includes(target) !== (blocks.length % 2 === 1)) blocks.push(0);
    blocks[blocks.length - 1]++;
  }
  return blocks.slice(0, -1);
}

function extras(node, targets, residualCode) {
  if (targets.length === 0) return '';
  const runs = [];
  for (const target of targets) {
    if (runs.at(-1)?.at(-1) === target - 1) runs.at(-1).push(target);
    else runs.push([target]);
  }
  const intervals = runs.filter((run) => run.length > 1);
  const residuals = runs.filter((run) => run.length === 1).flat();
  const left = (run, k) => (k === 0 ? natural(run[0] - node) : run[0] - intervals[k - 1].at(-1) - 2);
  return [
    gamma(intervals.length),
    ...intervals.map((run, k) => gamma(left(run, k)) + gamma(run.length - 2)),
    ...residuals.map((target, k) => residualCode(k === 0 ? natural(target - node) : target - residuals[k - 1] - 1)),
  ].join('');
}

/** The files of a graph, given as sorted lists of successors. Chains of copies are at most two long. */
export function bvFiles(lists, { name = 'g', arcs = lists.flat().length, flags = '' } = {}) {
  const encoded = lists.map((list, node) => {
    if (list.length === 0) return gamma(0);
    const reference = node % 3 > 0 ? lists[node - 1] : undefined;
    const blocks = reference && blocksOf(reference, list);
    const copies = blocks
      ? unary(1) + gamma(blocks.length) + blocks.map((size, k) => gamma(k ? size - 1 : size)).join('')
      : unary(0);
    const rest = list.filter((target) => !reference?.includes(target));
    return gamma(list.length) + copies + extras(node, rest, flags ? delta : zeta);
  });
  const properties = {
    nodes: lists.length,
    arcs,
    windowsize: 1,
    maxrefcount: 2,
    minintervallength: 2,
    compressionflags: flags,
  };
  return {
    [`${name}.graph`]: bytesOf(encoded.join('')),
    [`${name}.offsets`]: bytesOf([0, ...encoded.map((bits) => bits.length)].map(gamma).join('')),
    [`${name}.properties`]: Object.entries(properties)
      .map((entry) => entry.join('='))
      .join('\n'),
  };
}

import { describe, expect, it } from 'vitest';
import { topIndices } from '../../../src/core/top.js';
import { DEFAULT_STOP } from '../../../src/features/rank/convergence.js';
import { senses, vectorsForSenses } from '../../../src/features/rank/senses.js';
import { spectrum } from '../../../src/features/rank/spectrum.js';
import { scramble } from '../../../src/features/rank/vectors.js';
import { complete, range, wholeGraphFrom } from './support.js';

/** For each sense, the hundreds in which its best authorities lie. */
async function sensesOf(links, wanted, top = 4) {
  const graph = await wholeGraphFrom(400, links);
  const vectors = await spectrum(graph, vectorsForSenses(wanted) - 1, DEFAULT_STOP);
  const found = await senses(graph, vectors, wanted, DEFAULT_STOP);
  return found.map(({ authorities }) =>
    topIndices(authorities, top)
      .map((page) => Math.floor(page / 100))
      .join(''),
  );
}

const group = (hundred, size) => complete(range(size, 100 * hundred), range(size, 100 * hundred + 50));
const some = (links, share) => links.filter(([a, b]) => scramble(400 * a + b) < share * 2 ** 32);

describe('senses', () => {
  it('parts equally strong groups, and gives no more than there are', async () => {
    expect((await sensesOf([...group(0, 4), ...group(1, 4), ...group(2, 4)], 5)).sort()).toEqual([
      '0000',
      '1111',
      '2222',
    ]);
  });

  it('finds loose groups that cite each other a little, strongest first', async () => {
    const across = some(complete(range(30, 100), range(30, 50)), 0.04);
    const links = [...some([...group(0, 30), ...group(1, 40), ...group(2, 14)], 0.5), ...across];
    expect(await sensesOf(links, 3, 8)).toEqual(['11111111', '00000000', '22222222']);
  });

  it('finds none where there are no links', async () => expect(await sensesOf([], 2)).toEqual([]));
});

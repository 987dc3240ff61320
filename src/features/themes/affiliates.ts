// Finds the affiliates among a range of pages. assembly/affiliates.ts has the rule.
import { NONE } from '../../core/arrays.js';
import type { Memberships } from './memberships.js';
import { forBatches, withKernel } from './pass-kernel.js';
import { type Affiliates, FULL_SCORE } from './stored.js';
import type { Links, Range } from './sweep.js';

export function findAffiliates(links: Links, memberships: Memberships, range: Range): Affiliates {
  const pages = range.to - range.from;
  return withKernel({ memberships }, (kernel) => {
    const community = kernel.allocate(4 * pages);
    const scores = kernel.zeros(pages);
    kernel.view(Uint32Array, community, pages).fill(NONE);
    kernel.wasm.openAffiliates();
    forBatches(kernel, links, memberships.ofPage, range, () =>
      kernel.wasm.findAffiliates(community, scores, FULL_SCORE),
    );
    return { community: kernel.copy(Uint32Array, community, pages), scores: kernel.copy(Uint8Array, scores, pages) };
  });
}

// Puts the tasks' communities in their final order: topics before copied ones, and each kind best first.
import { sharedUint32 } from '../../core/arrays.js';
import { NameBook } from '../naming/index.js';
import { concat } from './community.js';
import { type DescribedBatch, unpack } from './describe.js';
import { communityRecord } from './stored.js';

function copyMembers(
  from: DescribedBatch,
  start: number,
  end: number,
  pages: Uint32Array,
  scores: Float32Array,
  at: number,
): void {
  for (let k = start, to = at; k < end; k++, to++) {
    pages[to] = from.pages[k];
    scores[to] = from.memberScores[k];
  }
}

export function inOrder(batches: DescribedBatch[]) {
  const seeds = concat(
    Uint32Array,
    batches.map((batch) => batch.seeds),
  );
  const scores = concat(
    Float64Array,
    batches.map((batch) => batch.scores),
  );
  const copied = concat(
    Uint8Array,
    batches.map((batch) => batch.copied),
  );
  const batchOf = concat(
    Uint32Array,
    batches.map((batch, k) => new Uint32Array(batch.seeds.length).fill(k)),
  );
  const placeOf = concat(
    Uint32Array,
    batches.map((batch) => batch.seeds.map((_, k) => k)),
  );
  const order = seeds.map((_, k) => k).sort((a, b) => copied[a] - copied[b] || scores[b] - scores[a] || a - b);
  function* each<T>(item: (batch: DescribedBatch, place: number) => T): Generator<T> {
    for (const community of order) yield item(batches[batchOf[community]], placeOf[community]);
  }

  const offsets = sharedUint32(2 * order.length + 1);
  const pages = sharedUint32(batches.reduce((sum, batch) => sum + batch.pages.length, 0));
  const memberScores = new Float32Array(pages.length);
  for (let place = 0; place < order.length; place++) {
    const batch = batches[batchOf[order[place]]];
    const old = 2 * placeOf[order[place]];
    const start = batch.offsets[old];
    const end = batch.offsets[old + 2];
    const at = offsets[2 * place];
    offsets[2 * place + 1] = at + batch.offsets[old + 1] - start;
    offsets[2 * place + 2] = at + end - start;
    copyMembers(batch, start, end, pages, memberScores, at);
  }
  const book = new NameBook();
  return {
    members: { offsets, pages },
    scores: memberScores,
    seeds: order.map((community) => seeds[community]),
    copied: copied.map((_, place) => copied[order[place]]),
    records: each(({ records }, k) => unpack(records, k)),
    names: each(({ names, records }, k) =>
      book.claim(unpack(names, k).toString(), () => communityRecord.decode(unpack(records, k))),
    ),
  };
}

// Builds the text index in two rounds of tasks: runs of pages become segments, and the segments are joined by term.
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { shareFile } from '../../formats/write/atomic-files.js';
import type { StageContext } from '../../runtime/stage.js';
import { writeSections } from '../../store/section-writer.js';
import { FIELDS, slotOf } from '../../text/postings.js';
import { BUCKETS } from '../../text/segment.js';
import { pagesInStoredOrder, Snapshot, storedTextBytes } from '../load/index.js';
import { type IndexSummary, partFile, writeLengths } from './stored.js';
import { invert, merge, workFile } from './tasks.js';

type Context = Pick<StageContext, 'run' | 'workers' | 'result' | 'work' | 'key'>;

/** Tasks are as small as this until there are TASKS of them, and then grow to the larger size. */
const TASK_BYTES = { least: 4 << 20, most: 256 << 20 };
const TASKS = 128;
/** A task holds one part and a table of its terms, which together must fit the least budget of a thread. */
const PART_BYTES = 24 << 20;
/** Below this, starting threads takes longer than the work. */
const SMALL_BYTES = 12 << 20;

/** Returns the segments' numbers and total size, and adds the number of terms in each slot to `lengths`. */
async function invertAll({ run, workers, work, key }: Context, lengths: Uint32Array) {
  const pages = pagesInStoredOrder(run);
  writeSections(workFile(work, key, 'order.bin'), { pages });
  const total = storedTextBytes(run);
  const taskBytes = Math.min(TASK_BYTES.most, Math.max(TASK_BYTES.least, total / TASKS));
  const tasks = Math.min(pages.length, Math.ceil(total / taskBytes));
  const cut = (task: number) => Math.floor((task * pages.length) / tasks);
  const inputs = Array.from({ length: tasks }, (_, task) => ({ key, from: cut(task), to: cut(task + 1) }));
  const numbers: number[] = [];
  let bytes = 0;
  for await (const segments of workers.each(invert, inputs, {
    step: 'reading text',
    unit: 'pages',
    weight: ({ from, to }) => to - from,
    small: total < SMALL_BYTES,
  })) {
    for (const segment of segments) {
      numbers.push(segment.number);
      bytes += segment.bytes;
      for (let k = 0; k < segment.lengths.length; k += 2) lengths[segment.lengths[k]] += segment.lengths[k + 1];
    }
  }
  return { numbers, bytes };
}

function countFields(lengths: Uint32Array): Pick<IndexSummary, 'documents' | 'fields'> {
  const fields = Array.from({ length: FIELDS }, () => ({ pages: 0, words: 0 }));
  let documents = 0;
  for (let page = 0; page < lengths.length / FIELDS; page++) {
    let hasWords = false;
    for (let field = 0; field < FIELDS; field++) {
      const words = lengths[slotOf(page, field)];
      if (words === 0) continue;
      hasWords = true;
      fields[field].pages++;
      fields[field].words += words;
    }
    if (hasWords) documents++;
  }
  return { documents, fields };
}

export async function buildIndex(context: Context): Promise<IndexSummary> {
  const { run, workers, result, work, key } = context;
  const snapshot = run.view(Snapshot);
  const lengths = new Uint32Array(snapshot.content ? FIELDS * snapshot.pages : 0);
  mkdirSync(work, { recursive: true });
  const { numbers, bytes } = await invertAll(context, lengths);
  if (numbers.length === 0) return { ...countFields(lengths), terms: 0, parts: 0, bytes: 0 };

  await workers.freeMemory();
  writeSections(workFile(work, key, 'segments.bin'), { numbers: Uint32Array.from(numbers) });
  const parts = Math.min(BUCKETS, 2 ** Math.ceil(Math.log2(Math.max(1, bytes / PART_BYTES))));
  const inputs = Array.from({ length: parts }, (_, part) => ({ key, part, parts }));
  const terms = await workers.map(merge, inputs, { step: 'sorting words', unit: 'parts' });
  const files = inputs.map(({ part }) => partFile(part));
  for (const file of files) shareFile(workFile(work, key, file), join(result, file));
  writeLengths(result, lengths);
  return {
    ...countFields(lengths),
    terms: terms.reduce((total, count) => total + count, 0),
    parts,
    bytes: files.reduce((total, file) => total + statSync(join(result, file)).size, lengths.length),
  };
}

import { join } from 'node:path';
import type { Settings } from '../../core/settings.js';
import { readPart } from '../../formats/plan.js';
import type { Part } from '../../formats/reader.js';
import type { Task } from '../../runtime/task.js';
import { Choice } from '../../url/choice.js';
import { writePart } from './parts.js';
import type { parseSettings } from './settings.js';
import { ShardSink } from './shard-sink.js';

export interface ParseInput {
  name: string;
  part: Part;
  settings: Settings<typeof parseSettings>;
  strict: boolean;
  /** Differs each time the stage starts: the parts on disk say what is done, not the journal of tasks. */
  attempt: string;
}

/** Parses one part of the inputs into shards in the work folder. */
export const parse: Task<ParseInput, void> = {
  name: 'load/parse',
  async run({ name, part, settings, strict }, { work }) {
    const sink = new ShardSink(join(work, name), new Choice(settings), strict, part.bytes);
    try {
      await readPart(part, sink, settings);
      writePart(work, name, sink.finish());
    } finally {
      sink.abandon();
    }
  },
};

export { decodeRows } from './decode-ahead.js';
export { copyRows, countSources, gatherLinks } from './merge/gather.js';
export { foldNames } from './merge/grain.js';
export { findNumbers } from './merge/numbers.js';
export { findUsed } from './merge/pages.js';
export { splitSites } from './merge/site-splitting.js';
export { numberSites } from './merge/sites.js';
export { cutRun, mergeRange } from './merge/sorted-names.js';
export { spillLinks } from './merge/spill.js';
export { sortAgain } from './merge/urls.js';
export { reread } from './reread.js';
export { countHeavy, transpose } from './transpose.js';

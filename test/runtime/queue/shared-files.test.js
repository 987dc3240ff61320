import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keepResult } from '../../../src/runtime/journal.js';
import { arraysOf, dropUnshared, sharedFolder, sharedWith } from '../../../src/runtime/shared-arrays.js';
import { Workers } from '../../../src/runtime/workers.js';
import { StoredRun } from '../../../src/store/run.js';
import { folderWith, linkTable, loadFiles } from '../../support/runs.js';

test("a queue's worker and the work folder keep only the arrays that the stage still shares", async () => {
  const { run, folder } = await loadFiles({ 'links.tsv': linkTable([['a', 'b']]) });
  const work = folderWith();
  const place = { run: new StoredRun(folder), work };
  const timesFreed = [];
  const remote = {
    async run(call) {
      dropUnshared(place.run, call);
      timesFreed.push(call.timesFreed);
      const values = call.input.map((handle) => arraysOf(handle, place).values[0]);
      keepResult(call.resultFile, values);
    },
  };
  const workers = new Workers('test', run, {}, { work, key: 'key', needs: {}, remote });
  const lasting = workers.share('lasting', { values: Uint32Array.of(7) });
  let first;
  for (const round of [0, 1, 2]) {
    const passing = workers.share(`round-${round}`, { values: Uint32Array.of(round) });
    expect(await workers.map({ name: 'test/read' }, [[lasting, passing]], { step: 'reading' })).toEqual([[7, round]]);
    const files = [lasting.file, passing.file];
    expect([...sharedWith(place.run).keys()]).toEqual(files);
    expect(place.run.heldSections().map(([path]) => path)).toEqual(files.map((file) => join(sharedFolder(work), file)));
    first ??= arraysOf(lasting, place);
    expect(arraysOf(lasting, place)).toBe(first);
    workers.unshare(passing);
    expect(readdirSync(sharedFolder(work))).toEqual([lasting.file]);
    await workers.freeMemory();
  }
  expect(timesFreed).toEqual([0, 1, 2]);
  await workers.close();
  expect(existsSync(join(sharedFolder(work), lasting.file))).toBe(false);
});

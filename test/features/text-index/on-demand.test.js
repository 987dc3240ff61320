import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { search } from '../../../src/features/search/search.js';
import { indexStage } from '../../../src/features/text-index/stage.js';
import { TextIndex } from '../../../src/features/text-index/stored.js';
import { withSession } from '../../../src/runtime/session.js';
import { digest } from '../../../src/store/digest.js';
import { StoredRun } from '../../../src/store/run.js';
import { phraseOf } from '../../../src/text/postings.js';
import { CLI, folderWith } from '../../support/runs.js';
import { JAGUAR, loadPages, numbered, page } from '../../support/small-web.js';

async function ask(run, control = {}) {
  const warnings = [];
  const { matched } = await search(run, 'jaguar', {}, { ...control, onWarning: (warning) => warnings.push(warning) });
  return { matched, warnings, kept: new StoredRun(run.folder).has('index') };
}

describe('a missing index', () => {
  it('is built into the run by the first question', async () => {
    const { run } = await loadPages(JAGUAR);
    expect(await Promise.all([ask(run), ask(run)])).toEqual(Array(2).fill({ matched: 10, warnings: [], kept: true }));
  });

  it('is built aside if the run must not change', async () => {
    const { run } = await loadPages(JAGUAR);
    expect(await ask(run, { readOnly: true })).toEqual({
      matched: 10,
      warnings: [expect.stringMatching(/read-only/)],
      kept: false,
    });
  });

  it('is built aside if another stage is writing the run', async () => {
    const { run, folder } = await loadPages(JAGUAR);
    const asked = await withSession(folder, {}, () => ask(run));
    expect(asked).toEqual({ matched: 10, warnings: [expect.stringMatching(/is writing it/)], kept: false });
  });

  it('serves commands that start together', async () => {
    const { folder } = await loadPages(JAGUAR);
    const env = { ...process.env, TMPDIR: folderWith() };
    const command = () => promisify(execFile)(process.execPath, [CLI, 'search', folder, 'jaguar', '--json'], { env });
    const outputs = await Promise.all([command(), command(), command()]);
    expect(outputs.map(({ stdout }) => JSON.parse(stdout).matched)).toEqual([10, 10, 10]);
  });

  it('is still built for a question when the one that began it is withdrawn', async () => {
    const { run } = await loadPages(JAGUAR);
    const [first, second] = await Promise.allSettled([ask(run, { signal: AbortSignal.abort() }), ask(run)]);
    expect([first.status, second.value.matched]).toEqual(['rejected', 10]);
  });
});

it('builds the same index from many tasks on any number of threads', { timeout: 60_000 }, async () => {
  const filler = 'a long text about nothing much. '.repeat(140);
  const pages = numbered('p', 3000).map((name, k) =>
    page(name, `${filler} word${k % 7} end`, [['target', `anchor ${name}`]]),
  );
  const { folder } = await loadPages(pages);
  const contents = [];
  for (const threads of [1, 2]) {
    await withSession(folder, { threads, force: true }, (session) => session.stage(indexStage));
    const run = new StoredRun(folder);
    const index = run.view(TextIndex);
    expect(['word3 end', 'nothing', 'end anchor'].map((text) => index.countPagesWith(phraseOf(text)))).toEqual([
      429, 3000, 0,
    ]);
    contents.push(digest(readFileSync(join(run.stageFolder('index'), 'terms-0.bin')).toString('base64')));
  }
  expect(contents[0]).toBe(contents[1]);
});

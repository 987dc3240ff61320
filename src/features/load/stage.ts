// load: parses the inputs into shards, in parallel, and merges those into a snapshot.
import { WebtrawlError } from '../../core/errors.js';
import { resolveSettings } from '../../core/settings.js';
import { findInputs } from '../../formats/inputs.js';
import type { Part } from '../../formats/reader.js';
import { randomToken } from '../../formats/write/atomic-files.js';
import { buildVersion } from '../../package.js';
import type { Stage, StageContext } from '../../runtime/stage.js';
import { digest } from '../../store/digest.js';
import { Choice } from '../../url/choice.js';
import { Identity } from '../../url/identity.js';
import { intactPart, readPartRecord, sharePart } from './parts.js';
import { type LoadSettings, loadSettings, parseSettings } from './settings.js';
import type { PartRecord } from './shard-sink.js';
import { checkListedPages, checkStatedSizes, listsPages } from './size-check.js';
import { type LoadSummary, writeProblems } from './summary.js';

const SUMMARISED_PROBLEMS = 20;
/** Below this, starting threads takes longer than parsing. */
const SMALL_BYTES = 1 << 20;

export const loadStage: Stage<typeof loadSettings, LoadSummary> = {
  name: 'load',
  settings: loadSettings,
  needs: () => [],

  async inputs(settings) {
    if (settings.inputs.length === 0)
      throw new WebtrawlError('usage', 'there is nothing to load. Give at least one input');
    // Both refuse a wrong setting when they are made, which should be now and not after hours of parsing.
    new Choice(settings);
    new Identity(settings);
    return (await findInputs(settings.inputs)).map(({ path }) => path);
  },

  async run(context, settings) {
    const { workers, result } = context;
    const [{ planInputs }, { strictFailure }, { mergeShards }] = await Promise.all([
      import('../../formats/plan.js'),
      import('./shard-sink.js'),
      import('./merge/merge.js'),
    ]);
    workers.progress('looking at the files');
    const plan = await planInputs(await findInputs(settings.inputs), settings);
    if (settings.strict && plan.problems.length > 0) throw strictFailure(plan.problems[0]);
    checkStatedSizes(plan.parts);
    const { parts: parsed, reused } = await parseAll(context, plan.parts, settings);
    const { readSecondPass } = await import('./second-pass.js');
    const parts = [...parsed, ...(await readSecondPass(context, plan.parts, parsed, settings))];
    const problems = [...plan.problems, ...parts.flatMap((part) => part.problems)];
    if (settings.strict && problems.length > 0) throw strictFailure(problems[0]);

    const counts = await mergeShards(
      context,
      parts.flatMap((part) => part.shards),
      settings,
    );
    writeProblems(result, problems);
    return {
      ...counts,
      files: context.inputs.length,
      bytes: context.inputs.reduce((sum, { size }) => sum + size, 0),
      formats: plan.formats,
      parts: { parsed: parsed.length - reused, reused },
      records: totals(parts.map((part) => part.counts)),
      skipped: totals([plan.skipped, ...parts.map((part) => part.skipped), counts.skipped]),
      notices: totals([plan.notices, ...parts.map((part) => part.notices)]),
      tables: plan.tables,
      damaged: parts.reduce((sum, part) => sum + part.problemCount, plan.problems.length),
      damagedFiles: new Set(problems.map(({ file }) => file)).size,
      problems: problems.slice(0, SUMMARISED_PROBLEMS),
    };
  },
};

/** Puts every part's shards in the result folder, parsing only those parts that no earlier attempt or load has. */
async function parseAll({ run, workers, work, result, inputs, force }: StageContext, parts: Part[], all: LoadSettings) {
  const { parse } = await import('./tasks.js');
  const settings = resolveSettings(parseSettings, all);
  const fingerprints = new Map(inputs.map((input) => [input.path, input]));
  const folders = run.has('load') && !force ? [work, run.stageFolder('load')] : [work];
  const attempt = randomToken();
  const tasks = parts.map((part) => {
    const name = digest([buildVersion(), part, part.files.map((file) => fingerprints.get(file)), settings]);
    return { name, part, settings, strict: all.strict, attempt };
  });

  const records = new Map<string, PartRecord>();
  const take = (folder: string, name: string, record: PartRecord) => {
    sharePart(folder, result, name, record);
    records.set(name, record);
  };
  tasks.forEach(({ name }, done) => {
    workers.progress('checking parsed parts', done, tasks.length, 'parts');
    for (const folder of folders) {
      const record = records.has(name) ? undefined : intactPart(folder, name);
      if (record) take(folder, name, record);
    }
  });
  const reused = records.size;

  // Largest first, so that no thread is left alone with a long part at the end.
  const missing = tasks.filter(({ name }) => !records.has(name)).sort((a, b) => b.part.bytes - a.part.bytes);
  const parseEach = async (list: typeof tasks) => {
    if (list.length === 0) return;
    await workers.map(parse, list, {
      step: 'reading',
      unit: 'bytes',
      weight: ({ part }) => part.bytes,
      label: ({ part }) => part.files[0],
      files: ({ part }) => [part.files[0]],
      small: list.reduce((sum, { part }) => sum + part.bytes, 0) < SMALL_BYTES,
    });
    for (const { name } of list) take(work, name, readPartRecord(work, name));
  };
  await parseEach(missing.filter(({ part }) => listsPages(part)));
  checkListedPages(tasks.filter(({ part }) => listsPages(part)).map(({ name }) => records.get(name) as PartRecord));
  await parseEach(missing.filter(({ part }) => !listsPages(part)));
  return { parts: tasks.map(({ name }) => records.get(name) as PartRecord), reused };
}

function totals(counts: Record<string, number>[]): Record<string, number> {
  const sums: Record<string, number> = {};
  for (const [what, count] of counts.flatMap(Object.entries)) sums[what] = (sums[what] ?? 0) + count;
  return sums;
}

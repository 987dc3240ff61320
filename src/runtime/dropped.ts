// Says which results a command took out of a run without making them again.
import type { StoredRun } from '../store/run.js';

function replacedInputs(before: StoredRun, after: StoredRun): string[] {
  const kept = new Set(after.find('load')?.inputs.map(({ path }) => path));
  const gone = before.find('load')?.inputs.filter(({ path }) => !kept.has(path)) ?? [];
  if (gone.length === 0) return [];
  const files = gone.length === 1 ? gone[0].path : `${gone[0].path} and ${gone.length - 1} more`;
  return [`dropped what was loaded from ${files}: a load replaces the one before. To add files, name them all`];
}

/** One warning for inputs that are no longer loaded, and one for each result that is gone. */
export function droppedResults(before: StoredRun, after: StoredRun): string[] {
  const gone = before.stages.filter(({ name }) => !after.has(name));
  return [
    ...replacedInputs(before, after),
    ...gone.map(({ name, needs }) => {
      const changed = Object.keys(needs).find((need) => after.find(need)?.key !== needs[need]);
      const { labels } = before.settings<{ labels?: string }>(name);
      const command = after.commandFor(name).replace(/FILE$/, (blank) => labels ?? blank);
      return `dropped the ${name} result, which was made from the earlier ${changed}. To make it again: ${command}`;
    }),
  ];
}

// Finds a task by its name, `AREA/EXPORT`: an export of features/AREA/tasks.ts. A thread loads only the areas it works in.
import type { Task } from '../runtime/task.js';

/** The one area that is named after its stage, not its folder. */
const FOLDERS = new Map([['index', 'text-index']]);

export async function taskNamed(name: string): Promise<Task<unknown, unknown>> {
  const [area, exported] = name.split('/');
  // The bundler includes every file that this pattern matches, and nothing else can be loaded by it.
  const tasks = await import(`../features/${FOLDERS.get(area) ?? area}/tasks.ts`);
  if (tasks[exported]?.name !== name) throw new Error(`there is no task ${name}`);
  return tasks[exported];
}

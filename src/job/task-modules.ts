// Where each area's tasks are. A worker loads only the areas that it is asked to work in.
import type { Task } from '../runtime/task.js';

const MODULES: Record<string, () => Promise<object>> = {
  load: () => import('../features/load/tasks.js'),
  trawl: () => import('../features/trawl/tasks.js'),
  expand: () => import('../features/community/tasks.js'),
  classify: () => import('../features/classify/tasks.js'),
  index: () => import('../features/text-index/tasks.js'),
  rank: () => import('../features/rank/tasks.js'),
};

export async function taskNamed(name: string): Promise<Task<unknown, unknown>> {
  const [area, exported] = name.split('/');
  const tasks = Object.hasOwn(MODULES, area) ? ((await MODULES[area]()) as Record<string, Task<unknown, unknown>>) : {};
  if (tasks[exported]?.name !== name) throw new Error(`there is no task ${name}`);
  return tasks[exported];
}

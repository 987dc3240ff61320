// How the arrays that a trawl's tasks share are named in a task's input, and found again.
import { join } from 'node:path';
import type { TaskPlace } from '../../runtime/task.js';
import type { Bipartite, CoreSize } from './bipartite.js';

export type Arrays = Record<string, Uint32Array>;

/** The arrays themselves, or the name of a section file in the work folder. */
export type Handle<T extends Arrays> = T | string;

export function arraysOf<T extends Arrays>(handle: Handle<T>, place: TaskPlace): T {
  if (typeof handle !== 'string') return handle;
  const { sections } = place.run.open(join(place.work, handle));
  return Object.fromEntries([...sections].map(([name, section]) => [name, section.uint32()])) as T;
}

type GraphArrays = Record<'offsets' | 'targets' | 'pages', Uint32Array>;

/** What every task of a trawl is told. */
export interface Problem {
  readonly arrays: Handle<GraphArrays>;
  readonly fans: number;
  readonly size: CoreSize;
}

export const graphArrays = ({ offsets, targets, pages, sites }: Bipartite): GraphArrays => ({
  offsets,
  targets,
  pages,
  ...(sites && { sites }),
});

export const graphIn = ({ arrays, fans }: Problem, place: TaskPlace): Bipartite => ({
  ...arraysOf(arrays, place),
  fans,
});

export const lateAfter = (deadline: number | undefined): (() => boolean) =>
  deadline === undefined ? () => false : () => Date.now() >= deadline;

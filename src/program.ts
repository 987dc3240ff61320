// What the command and its threads start from. It is built into one file, so that one V8 code cache serves them all.
export const command = () => import('./cli/main.js').then(({ main }) => main());
export const worker = () => import('./job/worker.js').then(({ serveTasks }) => serveTasks());
export const explorerWorker = () => import('./explorer/worker.js');

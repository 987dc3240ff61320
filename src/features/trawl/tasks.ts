// The trawl's tasks.
export { collect, cover, filter, sift } from './disjoint/tasks.js';
export { count } from './maximal/count.js';
export { list } from './maximal/run.js';

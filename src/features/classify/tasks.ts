export { advance, fit, settle } from './fold-tasks.js';
export { count, train } from './learn-text.js';
export { score } from './score.js';
export { survey } from './survey.js';
export { sweep } from './sweeps.js';

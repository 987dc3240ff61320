// What other features may use of this one.

export { classifyPages } from './classify.js';
export type { PageLabel } from './labels.js';
export { PageClassifier } from './page-classifier.js';
export { type CategoryNode, categoryOfPages, categoryRows, listCategories, rounded } from './queries/categories.js';
export { type CuratedCategories, curatedCategories } from './queries/curated-categories.js';
export { type CategoryExplanation, explainCategory } from './queries/explain-category.js';
export { classifySettings } from './settings.js';
export { readModel } from './stored-model.js';
export type { ClassifySummary } from './summary.js';
export { isWithin, parentPath, withAncestors } from './tree.js';

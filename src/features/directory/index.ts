// What other features may use of this one.
export { centroid, cosine, countWords, Rarity, type WordVector } from './likeness.js';
export { pathKey } from './taxonomy.js';

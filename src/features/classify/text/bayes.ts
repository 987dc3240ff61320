// Multinomial naive Bayes with Laplace's smoothing, as HyperClass's text classifier has it, less that one's choice of
// words by Fisher's index. Vectors must be plain counts. A page's scores are then log Pr(category, words).
import { sumByCategory, type TrainingSet } from './learner.js';

export function trainBayes(training: TrainingSet): Float32Array {
  const { categories, columns } = training;
  const counts = sumByCategory(training);
  const words = new Float64Array(categories).fill(columns - 1);
  for (let at = categories; at < counts.length; at++) words[at % categories] += counts[at];
  const pages = counts.subarray(0, categories).reduce((sum, count) => sum + count, categories);
  for (let at = 0; at < counts.length; at++)
    counts[at] = Math.log((counts[at] + 1) / (at < categories ? pages : words[at % categories]));
  return counts;
}

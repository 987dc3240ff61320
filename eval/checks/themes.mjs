// Themes fit known groups better than Leiden and Infomap do, leave out noise, and have a readable top level.
import { exported } from '../support.mjs';
import { geometricMean, scoreMadeTopics, scoreSet, THEME_SETS } from '../theme-sets.mjs';

function readable(expect, run) {
  const top = exported(run, 'themes').filter(({ parent }) => parent === null);
  expect('topics: top themes', top.length, { atMost: 20 });
  for (const subject of [/movie|film/i, /cheese/i, /\bcars?\b/i, /algorithm/i])
    expect(`topics: top themes named ${subject}`, top.filter(({ name }) => subject.test(name)).length, { atLeast: 1 });
}

export default function (expect) {
  const ratios = Object.entries(THEME_SETS).map(([name, { peer }]) => {
    const { run, f1 } = scoreSet(name);
    expect(`${name}: F1 over the best peer's`, f1 / peer, { atLeast: 0.97 });
    if (name === 'topics') readable(expect, run);
    return f1 / peer;
  });
  expect('geometric mean of those', geometricMean(ratios), { atLeast: 1.1 });
  expect('make-topics, 100,000 pages: F1', scoreMadeTopics(100_000, 2).f1, { atLeast: 0.8 });
}

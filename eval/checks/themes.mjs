// Themes fit known groups better than Leiden and Infomap do, leave out noise, and have a readable top level.
// The two larger sets, and the mean of all five, are in bench/cases/themes.mjs.
import { exported } from '../support.mjs';
import { scoreMadeTopics, scoreSet, THEME_SETS } from '../theme-sets.mjs';

function readable(expect, run) {
  const top = exported(run, 'themes').filter(({ parent }) => parent === null);
  expect('topics: top themes', top.length, { atMost: 20 });
  for (const subject of [/movie|film/i, /cheese/i, /\bcars?\b/i, /algorithm/i])
    expect(`topics: top themes named ${subject}`, top.filter(({ name }) => subject.test(name)).length, { atLeast: 1 });
}

export default function (expect) {
  for (const name of ['wikispeedia', 'eurosis', 'topics']) {
    const { run, f1 } = scoreSet(name);
    const wanted = name === 'eurosis' ? 0.97 : 1.2;
    expect(`${name}: F1 over the best peer's`, f1 / THEME_SETS[name].peer, { atLeast: wanted });
    if (name === 'topics') readable(expect, run);
  }
  expect('make-topics, 100,000 pages: F1', scoreMadeTopics(100_000, 2).f1, { atLeast: 0.8 });
}

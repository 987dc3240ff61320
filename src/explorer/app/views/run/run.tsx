// The run: how links became communities, and what was rejected or damaged.
import { count, counted } from '../../format.js';
import { Download } from '../../parts/controls.js';
import { Card, Facts } from '../../parts/layout.js';
import { useTitle } from '../../router.js';
import { useRun } from '../../run.js';
import { Confusion } from './confusion.js';
import { Degrees } from './degrees.js';
import { Funnel } from './funnel.js';
import { Problems, Rejected } from './problems.js';

const DOWNLOADS = {
  pages: 'load',
  links: 'load',
  cores: 'trawl',
  communities: 'expand',
  themes: 'expand',
  memberships: 'expand',
  categories: 'classify',
} as const;

const Stages = () => (
  <Card title="Stages" hint="When each was last done">
    <ul class="rows tight">
      {useRun().stages.map(({ name, finished, seconds }) => (
        <li key={name}>
          <div class="named">{name}</div>
          <span class="hint">
            {new Date(finished).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
          </span>
          <span class="score">{seconds.toFixed(1)} s</span>
        </li>
      ))}
    </ul>
  </Card>
);

function Downloads() {
  const { stages, themes } = useRun().stats;
  const ready = (Object.keys(DOWNLOADS) as (keyof typeof DOWNLOADS)[]).filter(
    (what) => stages.includes(DOWNLOADS[what]) && (what !== 'themes' || themes > 0),
  );
  return (
    <Card title="Downloads" hint="As CSV, with your decisions applied">
      <div class="actions">
        {ready.map((what) => (
          <Download key={what} what={what} format="csv">
            {what}
          </Download>
        ))}
      </div>
    </Card>
  );
}

export function RunView() {
  useTitle('The run');
  const { name, stats } = useRun();
  const formats = Object.entries(stats.formats).map(([format, files]) => `${format} (${count(files)})`);
  return (
    <div class="sheet">
      <header class="heading">
        <div>
          <h1>{name}</h1>
          <p class="hint">
            Loaded from {counted(stats.files, 'file')}: {formats.join(', ')}
          </p>
        </div>
        <Facts
          facts={[
            ['Pages', count(stats.pages)],
            ['Captured', count(stats.captured), 'Pages that the snapshot holds, and not only links to'],
            ['Sites', count(stats.sites)],
            ['Links', count(stats.links)],
            stats.trawl && ['Cores', count(stats.cores)],
            stats.expand && ['Communities', count(stats.communities)],
            stats.themes > 0 ? ['Themes', count(stats.themes), 'At all levels'] : undefined,
            stats.classify && ['Pages with a category', count(stats.classify.classified)],
          ]}
        />
      </header>
      <div class="columns with-aside">
        <Funnel />
        <aside>
          <Stages />
          <Downloads />
        </aside>
      </div>
      <Degrees />
      {stats.classify && <Confusion summary={stats.classify} />}
      <div class="columns ragged">
        <Rejected />
        <Problems />
      </div>
    </div>
  );
}

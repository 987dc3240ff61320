// The pages that fill a topic, each with the ways to steer the next filling.
import type { DirectoryEntry } from '../../../../features/directory/directory.js';
import type { TopicList } from '../../../../features/directory/queries/taxonomy-edits.js';
import type { PlacedNode } from '../../../../features/directory/taxonomy.js';
import { save, useAnswer } from '../../api.js';
import { counted, nameOf } from '../../format.js';
import { Verdicts } from '../../parts/controls.js';
import { Icon } from '../../parts/icon.js';
import { Card } from '../../parts/layout.js';
import { PageName } from '../../parts/pages.js';
import { Answered, Empty, Notes } from '../../parts/states.js';
import { useParameter } from '../../router.js';
import { useRun } from '../../run.js';
import { setMark } from './marks.js';

const CLASSIFIED_LISTED = 10;

/** A page's host; or on a host that many share, its owner's `/~user` area. */
const siteOf = (url: string) => /^[a-z]+:\/\/([^/?#]+(?:\/~[^/?#]+\/)?)/i.exec(url)?.[1] ?? url;

interface ListProps {
  placed: PlacedNode;
  title: string;
  hint: string;
  entries: DirectoryEntry[];
  /** The examples that a page of this list can join. */
  examples?: TopicList;
}

function Steering({ placed, url, examples }: { placed: PlacedNode; url: string; examples: TopicList }) {
  const isExample = placed.node[examples]?.includes(url) ?? false;
  const role = examples === 'exampleHubs' ? 'hub' : 'authority';
  return (
    <span class="steering">
      <button
        type="button"
        class="quiet"
        aria-pressed={isExample}
        aria-label={`Example ${role}`}
        title={`Use as an example ${role}`}
        onClick={() => setMark(placed, examples, url, !isExample)}
      >
        <Icon name="star" />
      </button>
      <button
        type="button"
        class="quiet"
        aria-label="Stop-site"
        title={`Make ${siteOf(url)} a stop-site`}
        onClick={() => setMark(placed, 'stopSites', siteOf(url), true)}
      >
        <Icon name="stop" />
      </button>
    </span>
  );
}

function List({ placed, title, hint, entries, examples }: ListProps) {
  const { readOnly } = useRun();
  if (entries.length === 0) return null;
  return (
    <Card title={title} hint={hint}>
      <ol class="rows" aria-label={title}>
        {entries.map((entry) => (
          <li key={entry.url} class={entry.verdict}>
            <PageName page={entry} />
            {entry.missing && <span class="tag">not in the snapshot</span>}
            {!readOnly && examples && <Steering placed={placed} url={entry.url} examples={examples} />}
            <Verdicts
              subject={nameOf(entry)}
              verdict={entry.verdict}
              onDecide={(verdict) => save('decide-topic-page', { path: placed.path, url: entry.url, verdict })}
            />
          </li>
        ))}
      </ol>
    </Card>
  );
}

const KEY = { star: 'use as an example', stop: 'leave its site out', in: 'pin it', out: 'reject it' };

const Key = () => (
  <p class="hint key">
    {(['star', 'stop', 'in', 'out'] as const).map((name) => (
      <span key={name}>
        <Icon name={name} /> {KEY[name]}
      </span>
    ))}
  </p>
);

export function Filling({ placed }: { placed: PlacedNode }) {
  const { readOnly } = useRun();
  const asked = useAnswer('topic', { path: placed.path, query: useParameter('query'), pages: CLASSIFIED_LISTED });
  return (
    <Answered asked={asked} waiting="Filling the topic">
      {({ pinned, authorities, hubs, pages, rejected, classified, notes }) => (
        <div class="stack">
          <Notes notes={notes} />
          {!readOnly && authorities.length > 0 && <Key />}
          {[pinned, authorities, hubs, pages].every(({ length }) => length === 0) && (
            <Empty title="No page fills this topic">Try a query, or give an example.</Empty>
          )}
          <div class="columns filling">
            <List
              placed={placed}
              title="Authorities"
              hint="The most cited on the topic"
              entries={authorities}
              examples="exampleAuthorities"
            />
            <List placed={placed} title="Hubs" hint="The best lists of links" entries={hubs} examples="exampleHubs" />
            <List placed={placed} title="Pinned" hint="Marked in: always listed first" entries={pinned} />
            <List placed={placed} title="Rejected" hint="Marked out: never listed here" entries={rejected} />
            <List
              placed={placed}
              title="Further pages"
              hint={`The best of ${counted(classified, 'classified page')}`}
              entries={pages}
              examples="exampleAuthorities"
            />
          </div>
        </div>
      )}
    </Answered>
  );
}

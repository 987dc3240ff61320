// What describes a topic: its name, its query, its examples and its stop-sites.
import { useState } from 'preact/hooks';
import type { TopicList } from '../../../../features/directory/queries/taxonomy-edits.js';
import type { PlacedNode } from '../../../../features/directory/taxonomy.js';
import { save } from '../../api.js';
import { bare, counted } from '../../format.js';
import { Entry } from '../../parts/controls.js';
import { Icon } from '../../parts/icon.js';
import { Card } from '../../parts/layout.js';
import { Renamable } from '../../parts/renamable.js';
import { navigate, setParameters, topicAddress, useParameter } from '../../router.js';
import { useRun } from '../../run.js';
import { Filling } from './filling.js';
import { setMark } from './marks.js';

const MARKS: [key: TopicList, title: string, label: string][] = [
  ['exampleAuthorities', 'Example authorities', 'URL of an authority'],
  ['exampleHubs', 'Example hubs', 'URL of a hub'],
  ['stopSites', 'Stop-sites', 'A site to leave out'],
];

const joined = (parent: string, name: string) => [parent, name.replace(/\s+/g, ' ').trim()].filter(Boolean).join('/');
const parentOf = ({ above }: PlacedNode) => above.map(({ name }) => name).join('/');

export async function addTopic(parent: string, name: string): Promise<void> {
  if (await save('add-topic', { parent, name })) navigate(topicAddress(joined(parent, name)));
}

function Removal({ placed }: { placed: PlacedNode }) {
  const [isAsking, setAsking] = useState(false);
  const below = placed.node.topics?.length ?? 0;
  const remove = async () => {
    if (await save('remove-topic', { path: placed.path }, { message: 'Removed' }))
      navigate(topicAddress(parentOf(placed)));
  };
  return (
    <div class="actions">
      {isAsking && (
        <button type="button" class="danger" onClick={remove}>
          Remove it{below > 0 && ` and its ${counted(below, 'subtopic')}`}
        </button>
      )}
      <button type="button" onClick={() => setAsking(!isAsking)}>
        {isAsking ? 'Keep it' : 'Remove…'}
      </button>
    </div>
  );
}

function Query({ placed: { node, path } }: { placed: PlacedNode }) {
  const { readOnly } = useRun();
  const tried = useParameter('query');
  const keep = async (query: string) => {
    if (await save('edit-topic', { path, query })) setParameters({ query: undefined });
  };
  const shown = tried || node.query;
  return (
    <div class="actions topic-query">
      <Entry
        key={shown}
        label="A query for this topic"
        action="Try"
        initial={shown}
        isSearch
        onEnter={(query) => setParameters({ query })}
      />
      {!readOnly && tried && tried !== node.query && (
        <button type="button" onClick={() => keep(tried)}>
          <Icon name="in" />
          Keep this query
        </button>
      )}
      {!readOnly && node.query && shown === node.query && (
        <button type="button" class="quiet" onClick={() => keep('')}>
          Clear the query
        </button>
      )}
    </div>
  );
}

function MarkList({ placed, marks: [key, title, label] }: { placed: PlacedNode; marks: (typeof MARKS)[number] }) {
  const { readOnly } = useRun();
  const items = placed.node[key] ?? [];
  return (
    <div>
      <h3>{title}</h3>
      <ul class="tags" aria-label={title}>
        {items.map((item) => (
          <li key={item} class="tag" title={item}>
            <bdi>{bare(item)}</bdi>
            {!readOnly && (
              <button
                type="button"
                class="quiet"
                aria-label={`Remove ${item}`}
                onClick={() => setMark(placed, key, item, false)}
              >
                <Icon name="out" />
              </button>
            )}
          </li>
        ))}
        {readOnly && items.length === 0 && <li class="hint">None</li>}
      </ul>
      {!readOnly && <Entry label={label} action="Add" onEnter={(item) => setMark(placed, key, item, true)} />}
    </div>
  );
}

export function Topic({ placed }: { placed: PlacedNode }) {
  const { node, path } = placed;
  const { readOnly, hasText } = useRun();
  const rename = async (name: string) => {
    const isSaved = await save('edit-topic', { path, name });
    if (isSaved) setParameters({ topic: joined(parentOf(placed), name) });
    return isSaved;
  };
  return (
    <div class="stack">
      <header class="heading">
        <div>
          {placed.above.length > 0 && <p class="eyebrow">{parentOf(placed).replaceAll('/', ' › ')}</p>}
          <Renamable name={node.name} onRename={rename} />
          {node.description && <p class="hint">{node.description}</p>}
        </div>
        {!readOnly && (
          <div class="actions">
            <Entry label="A new subtopic" action="Add" onEnter={(name) => addTopic(path, name)} />
            <Removal placed={placed} />
          </div>
        )}
      </header>
      <Card
        title="What finds its pages"
        hint="Examples pull the results towards them. A stop-site is left out, here and in the subtopics"
      >
        {hasText && <Query placed={placed} />}
        <div class="columns three marks">
          {MARKS.map((marks) => (
            <MarkList key={marks[0]} placed={placed} marks={marks} />
          ))}
        </div>
      </Card>
      <Filling placed={placed} />
    </div>
  );
}

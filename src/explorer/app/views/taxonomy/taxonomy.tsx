// The taxonomy editor: the tree of topics, and the chosen topic with the pages that fill it.
import type { Taxonomy, TaxonomyNode } from '../../../../features/directory/taxonomy.js';
import { placedNodes } from '../../../../features/directory/taxonomy.js';
import { useAnswer } from '../../api.js';
import { Entry } from '../../parts/controls.js';
import { Card } from '../../parts/layout.js';
import { Answered, Empty } from '../../parts/states.js';
import { topicAddress, useParameter, useTitle } from '../../router.js';
import { useRun } from '../../run.js';
import { addTopic, Topic } from './topic.js';

function Tree({ topics, above, chosen }: { topics: TaxonomyNode[]; above: string; chosen?: string }) {
  return (
    <ul class="tree">
      {topics.map(({ name, topics: below }) => (
        <li key={name}>
          <a href={topicAddress(above + name)} aria-current={above + name === chosen ? 'page' : undefined}>
            {name}
          </a>
          {below && <Tree topics={below} above={`${above}${name}/`} chosen={chosen} />}
        </li>
      ))}
    </ul>
  );
}

function Editor({ taxonomy }: { taxonomy: Taxonomy }) {
  const { readOnly, stats } = useRun();
  const path = useParameter('topic');
  const all = placedNodes(taxonomy.topics);
  const chosen = path ? all.find((placed) => placed.path === path) : all[0];
  useTitle(chosen?.node.name ?? 'Taxonomy');
  return (
    <div class="columns after-tree">
      <Card title="Taxonomy" hint="The topics of the directory">
        <nav aria-label="Topics">
          <Tree topics={taxonomy.topics} above="" chosen={chosen?.path} />
        </nav>
        {!readOnly && <Entry label="A new topic" action="Add" onEnter={(name) => addTopic('', name)} />}
      </Card>
      {chosen ? (
        <Topic key={chosen.path} placed={chosen} />
      ) : (
        <Empty title={all.length > 0 ? 'Choose a topic' : 'There are no topics yet'}>
          A topic fills with the best hubs and authorities for its name. Then sharpen it with a query, examples and
          stop-sites. The directory command makes a site of the result.
          {all.length === 0 && stats.themes > 0 && ' With no topics, it makes a site of the themes.'}
        </Empty>
      )}
    </div>
  );
}

export const TaxonomyView = () => (
  <div class="sheet">
    <Answered asked={useAnswer('taxonomy', {})}>{(taxonomy) => <Editor taxonomy={taxonomy} />}</Answered>
  </div>
);

// All the communities as a list and as a map, under one filter.
import { type Given, useAnswer } from '../../api.js';
import { categoryPaths, Select } from '../../parts/controls.js';
import { Icon } from '../../parts/icon.js';
import { SearchBox } from '../../parts/search-box.js';
import { Empty, NotYet } from '../../parts/states.js';
import { setParameters, useCountParameter, useParameter, useTitle } from '../../router.js';
import { useHasStage, useRun } from '../../run.js';
import { CommunityList } from './list.js';
import { MapPanel } from './map-panel.js';

type Selection = Given<'communities'>;

const SORTS = [
  ['', 'Best first'],
  ['size', 'By size'],
  ['density', 'By density'],
  ['name', 'By name'],
] as const;
const VERDICTS = [
  ['', 'Any verdict'],
  ['in', 'Marked in'],
  ['undecided', 'Undecided'],
  ['out', 'Marked out'],
] as const;
const KINDS = [
  ['', 'Any kind'],
  ['topic', 'Topics'],
  ['copied', 'Copied lists'],
] as const;
const SIZES = [10, 25, 50, 100].map((size) => [`${size}`, `${size} or more`] as const);

function Choice({ name, label, choices }: { name: string; label: string; choices: (readonly [string, string])[] }) {
  const onChoose = (value: string) => setParameters({ [name]: value });
  return <Select label={label} value={useParameter(name)} choices={choices} onChoose={onChoose} />;
}

function Toolbar({ query = '', reverse }: Selection) {
  const isClassified = useHasStage('classify');
  const hasCopied = !!useRun().stats.expand?.copied;
  const categories = categoryPaths(useAnswer('categories', isClassified ? {} : undefined).answer?.categories);
  const categoryChoices = categories.map((path) => [path, path] as const);
  return (
    <search class="toolbar">
      <div>
        <SearchBox label="Search the communities" query={query} onSearch={(typed) => setParameters({ query: typed })} />
        <Choice name="sort" label="Order" choices={[...SORTS]} />
        <button
          type="button"
          aria-label="Reverse the order"
          title="Reverse the order"
          aria-pressed={reverse}
          onClick={() => setParameters({ reverse: !reverse })}
        >
          <Icon name="reverse" />
        </button>
      </div>
      <div class="filters">
        {isClassified && (
          <Choice name="category" label="Category" choices={[['', 'Any category'], ...categoryChoices]} />
        )}
        {hasCopied && <Choice name="kind" label="Kind" choices={[...KINDS]} />}
        <Choice name="minSize" label="Members" choices={[['', 'Any size'], ...SIZES]} />
        <Choice name="verdict" label="Verdict" choices={[...VERDICTS]} />
      </div>
    </search>
  );
}

function Communities() {
  const filter = {
    query: useParameter('query'),
    kind: useParameter('kind') as Selection['kind'],
    category: useParameter('category'),
    verdict: useParameter('verdict') as Selection['verdict'],
    minSize: useCountParameter('minSize') || undefined,
  };
  const selection = { ...filter, sort: useParameter('sort') as Selection['sort'], reverse: !!useParameter('reverse') };
  return (
    <div class="first-screen">
      <section class="list-panel" aria-label="The list of communities">
        <h1 class="unseen">Communities</h1>
        <Toolbar {...selection} />
        <CommunityList selection={selection} />
      </section>
      <MapPanel filter={filter} />
    </div>
  );
}

export function CommunitiesView() {
  useTitle('Communities');
  const { stages, communities, cores } = useRun().stats;
  if (!stages.includes('expand')) {
    const commands = stages.includes('trawl') ? ['expand RUN'] : ['trawl RUN', 'expand RUN'];
    return <NotYet title="This run has no communities yet" commands={commands} />;
  }
  if (communities > 0) return <Communities />;
  return (
    <Empty title="No communities were found">
      {cores > 0 ? 'No core grew large enough.' : 'The trawl found no cores.'} <a href="/run">The run’s funnel</a> shows
      what each rule removed, and how to relax it.
    </Empty>
  );
}

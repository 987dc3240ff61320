// Topic search: the hubs and authorities for a query by two methods side by side, and the query's several senses.
import type { Sense } from '../../../features/rank/queries/scoring.js';
import type { SearchResult } from '../../../features/search/search.js';
import { type Asked, useAnswer } from '../api.js';
import { capitalised, counted } from '../format.js';
import { Entry } from '../parts/controls.js';
import { Card } from '../parts/layout.js';
import { PageName, RankedPages, type Side } from '../parts/pages.js';
import { Answered, Empty, Notes } from '../parts/states.js';
import { navigate, searchAddress, useParameter, useTitle } from '../router.js';
import { useRun } from '../run.js';

const SENSES = 6;
const SENSE_PAGES = { authorities: 4, hubs: 2 };
const SUGGESTIONS = 6;

const METHODS = {
  HITS: 'favours the one most tightly knit group',
  SALSA: 'favours what is widely cited, in any group',
};

function Ranked({ side, method, asked }: { side: Side; method: keyof typeof METHODS; asked: Asked<SearchResult> }) {
  return (
    <Card title={`${capitalised(side)} by ${method}`} hint={side === 'authorities' && `${method} ${METHODS[method]}`}>
      <Answered asked={asked}>{(result) => <RankedPages pages={result[side]} side={side} />}</Answered>
    </Card>
  );
}

const SenseCard = ({ sense }: { sense: Sense }) => (
  <Card title={sense.name} hint={sense.terms.slice(0, 5).join(' · ')}>
    <ul class="rows">
      {(['authorities', 'hubs'] as const).flatMap((side) =>
        sense[side].slice(0, SENSE_PAGES[side]).map((page) => (
          <li key={`${side} ${page.url}`}>
            <PageName page={page} />
            {side === 'hubs' && <span class="tag">hub</span>}
          </li>
        )),
      )}
    </ul>
  </Card>
);

function Results({ query }: { query: string }) {
  const hits = useAnswer('search', { query, senses: SENSES });
  // After the first, which may have to build the index for both.
  const salsa = useAnswer('search', hits.answer && { query, method: 'salsa' });
  return (
    <Answered asked={hits} waiting="Searching">
      {({ matched, baseSize, links, notes, matches, senses = [] }) =>
        matched === 0 ? (
          <Empty title="No page matches">Try fewer or other words.</Empty>
        ) : (
          <>
            <p class="hint" role="status">
              {counted(matched, 'page matches', 'pages match')}. With their neighbours, {counted(baseSize, 'page')} and{' '}
              {counted(links, 'link')} were ranked.{' '}
              {senses.length > 1 && <a href="#senses">It has {senses.length} senses, below.</a>}
            </p>
            <Notes notes={notes} />
            {links === 0 ? (
              <Card title="The best matches" hint="By their words alone">
                <RankedPages pages={matches} side="authorities" />
              </Card>
            ) : (
              (['authorities', 'hubs'] as const).map((side) => (
                <div key={side} class="columns">
                  <Ranked side={side} method="HITS" asked={hits} />
                  <Ranked side={side} method="SALSA" asked={salsa} />
                </div>
              ))
            )}
            {senses.length > 0 && (
              <>
                <header id="senses">
                  <h2>Senses of “{query}”</h2>
                  <p class="hint">Distinct groups of pages around these words, the strongest first</p>
                </header>
                <div class="columns three">
                  {senses.map((sense) => (
                    <SenseCard key={sense.name} sense={sense} />
                  ))}
                </div>
              </>
            )}
          </>
        )
      }
    </Answered>
  );
}

function Invitation() {
  const best = useAnswer('communities', useRun().stats.communities > 0 ? { limit: SUGGESTIONS } : undefined).answer;
  const terms = new Set(best?.rows.flatMap((community) => community.terms.slice(0, 1)));
  return (
    <Empty title="Find the hubs and authorities on a topic">
      Put a phrase in quotes, <b>+</b> before a word that must occur, and <b>-</b> before one that must not.
      <span class="tags">
        {Array.from(terms, (term) => (
          <a key={term} class="tag" href={searchAddress(term)}>
            {term}
          </a>
        ))}
      </span>
    </Empty>
  );
}

export function SearchView() {
  const query = useParameter('query');
  useTitle(query || 'Topic search');
  if (!useRun().hasText) {
    return (
      <Empty title="This run has no text to search">
        Its inputs held links alone. <a href="/page">Look up a page</a> to find those that are like it.
      </Empty>
    );
  }
  return (
    <div class="sheet" key={query}>
      <h1 class="unseen">Topic search</h1>
      <Entry
        label="A topic"
        action="Search"
        initial={query}
        isSearch
        onEnter={(typed) => navigate(searchAddress(typed))}
      />
      {query ? <Results query={query} /> : <Invitation />}
    </div>
  );
}

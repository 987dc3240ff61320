// One page: where it belongs, what it is known for, what is like it, and its links.
import type { PageReport } from '../../../../features/inspect/page.js';
import { type Answer, useAnswer } from '../../api.js';
import { bare, clipped, count, nameOf, score } from '../../format.js';
import { Entry, Pager } from '../../parts/controls.js';
import { Bar, Card, Facts } from '../../parts/layout.js';
import { CommunityItem, LinkDetails, OutsideLinks, PageName, RankedPages } from '../../parts/pages.js';
import { Answered, Empty, Notes } from '../../parts/states.js';
import { ThemePath } from '../../parts/themes.js';
import {
  navigate,
  pageAddress,
  searchAddress,
  setParameters,
  useCountParameter,
  useParameter,
  useTitle,
} from '../../router.js';
import { useRun } from '../../run.js';
import { CategoryChoice, CategoryReasons } from './category.js';

const LINKS_LISTED = 15;
const TOP = 8;
const EXAMPLES = 4;

const Heading = ({ page }: { page: Answer<'page'> }) => (
  <header class="heading">
    <div>
      {page.themes.length > 0 && <ThemePath path={page.themes} />}
      <h1>
        <bdi>{nameOf(page)}</bdi>
      </h1>
      <p class="address">{page.url}</p>
      {page.excerpt && (
        <p class="excerpt" dir="auto">
          {page.excerpt}
        </p>
      )}
    </div>
    <OutsideLinks url={page.url} replay={page.replay} />
    <Facts
      facts={[
        ['In-links', count(page.inDegree)],
        ['Out-links', count(page.outDegree)],
        ['Site', page.site],
        ['In the snapshot', page.captured ? 'Captured' : 'Links only'],
        page.captureDate && ['Captured on', page.captureDate.slice(0, 10)],
        page.displayTitle !== undefined && page.title.trim() !== page.displayTitle && page.title.trim()
          ? ['Its own title', clipped(page.title, 60)]
          : undefined,
      ]}
    />
  </header>
);

const Memberships = ({ page: { communities } }: { page: PageReport }) => (
  <Card title="Communities" hint="Those that it is a member of">
    {communities.length === 0 && <Empty>It is in no community.</Empty>}
    <ul class="rows">
      {communities.map((community) => (
        <CommunityItem key={community.id} community={community}>
          {Object.entries(community.roles)
            .map(([role, value]) => `${role}, score ${score(value)}`)
            .join(' · ')}
        </CommunityItem>
      ))}
    </ul>
  </Card>
);

function KnownFor({ url }: { url: string }) {
  const { hasText } = useRun();
  const asked = useAnswer('known-for', hasText ? { url, top: TOP } : undefined);
  return (
    <Card title="Known for" hint="The topics of the pages that lead to it">
      {hasText ? (
        <Answered asked={asked} waiting="Reading the pages around it">
          {({ topics, notes }) => (
            <>
              {topics.length === 0 && <Empty>{notes[0] ?? 'It is known for nothing in particular'}.</Empty>}
              <ol class="rows">
                {topics.map((topic) => (
                  <li key={topic.term}>
                    <div class="named">
                      <a href={searchAddress(topic.term)}>{topic.term}</a>
                    </div>
                    <Bar share={topic.score / topics[0].score} />
                  </li>
                ))}
              </ol>
            </>
          )}
        </Answered>
      ) : (
        <Empty>This run has links alone, and no words to go by.</Empty>
      )}
    </Card>
  );
}

const Similar = ({ url }: { url: string }) => (
  <Card title="Similar pages" hint="Cited by the same pages as it is">
    <Answered asked={useAnswer('similar', { url, top: TOP })} waiting="Looking">
      {({ authorities, notes }) =>
        authorities.length === 0 ? (
          <Empty>{notes[0] ?? 'None was found'}.</Empty>
        ) : (
          <>
            <RankedPages pages={authorities} side="authorities" />
            <Notes notes={notes} />
          </>
        )
      }
    </Answered>
  </Card>
);

function Links({ page, direction }: { page: PageReport; direction: 'in' | 'out' }) {
  const offset = useCountParameter(direction);
  const [title, total, hint] =
    direction === 'in'
      ? ['In-links', page.inDegree, 'Pages that link to it']
      : ['Out-links', page.outDegree, 'Pages that it links to'];
  return (
    <Card title={title} hint={`${hint}, with any anchor text`}>
      <Answered asked={useAnswer('links', { url: page.url, direction, offset, limit: LINKS_LISTED })}>
        {({ rows: links }) => (
          <ul class="rows" aria-label={title}>
            {links.map((link) => (
              <li key={link.url}>
                <PageName page={link} />
                <LinkDetails link={link} />
              </li>
            ))}
          </ul>
        )}
      </Answered>
      {total === 0 && <Empty>The snapshot has none.</Empty>}
      <Pager
        offset={offset}
        limit={LINKS_LISTED}
        total={total}
        onMove={(to) => setParameters({ [direction]: to || undefined })}
      />
    </Card>
  );
}

function Page({ url }: { url: string }) {
  const asked = useAnswer('page', { url });
  useTitle(asked.answer && nameOf(asked.answer));
  return (
    <Answered asked={asked}>
      {(page) => (
        <>
          <Heading page={page} />
          {page.category && (
            <Card title="Category" hint="Where it is filed, and why">
              <div class="columns three">
                <CategoryChoice explanation={page.category} />
                <CategoryReasons explanation={page.category} />
              </div>
            </Card>
          )}
          <div class="columns three">
            <Memberships page={page} />
            <KnownFor url={page.url} />
            <Similar url={page.url} />
          </div>
          <div class="columns">
            <Links page={page} direction="in" />
            <Links page={page} direction="out" />
          </div>
        </>
      )}
    </Answered>
  );
}

function Invitation() {
  useTitle('Pages');
  const { stats, hasText } = useRun();
  const best = useAnswer('community', stats.communities > 0 ? { id: 1, limit: EXAMPLES } : undefined).answer;
  return (
    <Empty title="Look up a page">
      Give the address of any of the {count(stats.pages)} pages, to see its links, its communities, and what is like it.
      {hasText && (
        <>
          {' '}
          To find a page by its words, use <a href="/search">the topic search</a>.
        </>
      )}
      <span class="tags">
        {best?.authorities.rows.map(({ url }) => (
          <a key={url} class="tag" href={pageAddress(url)}>
            {clipped(bare(url), 40)}
          </a>
        ))}
      </span>
    </Empty>
  );
}

export function PageView() {
  const url = useParameter('url');
  return (
    <div class="sheet" key={url}>
      <Entry
        label="The URL of a page"
        action="Look up"
        initial={url}
        isSearch
        onEnter={(typed) => navigate(pageAddress(typed))}
      />
      {url ? <Page url={url} /> : <Invitation />}
    </div>
  );
}

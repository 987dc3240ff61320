// What the panel beside the map shows: all themes, one theme, one community, the copied ones, or a search.
import { save, useAnswer } from '../../api.js';
import { count, counted } from '../../format.js';
import { Renamable } from '../../parts/renamable.js';
import { Answered, Empty } from '../../parts/states.js';
import { CopiedNote, communitySizes, MoveToTheme, pathText, ThemePath } from '../../parts/themes.js';
import { communityAddress, useCountParameter, useTitle } from '../../router.js';
import { useRun } from '../../run.js';
import { addressOfNode, pointing } from './focus.js';
import { AddressPager, CommunityRows, LISTED, PageRows, Section, ThemePages, ThemeRow, ThemeRows } from './rows.js';

const TERMS = 8;
const MEMBERS = 8;

const Terms = ({ terms }: { terms: string[] }) =>
  terms.length > 0 && <p class="hint">Typical words: {terms.slice(0, TERMS).join(', ')}</p>;

export function AllThemes() {
  useTitle('Themes');
  const { pages, communities, expand } = useRun().stats;
  const { topThemes = 0, themedPages = 0, copied = 0 } = expand ?? {};
  return (
    <>
      <header>
        <h1>{counted(topThemes, 'theme')}</h1>
        <p class="hint">
          They hold {themedPages < pages ? `${count(themedPages)} of the` : 'all'} {counted(pages, 'page')}, and{' '}
          {counted(communities - copied, 'community', 'communities')}. A community is a set of pages that link to the
          same pages; a theme groups related ones.
        </p>
      </header>
      <ThemeRows />
      {copied > 0 && (
        <Section title="Set apart">
          <ul class="rows">
            <li class="theme-row" {...pointing('copied')}>
              <div class="named">
                <a href={addressOfNode('copied')}>Copied lists</a>
                <span class="under">Mirrors, templates and link schemes</span>
              </div>
              <span class="score">{counted(copied, 'community', 'communities')}</span>
            </li>
          </ul>
        </Section>
      )}
    </>
  );
}

export function Copied() {
  useTitle('Copied lists');
  return (
    <>
      <header>
        <ThemePath path={[]} />
        <h1>Copied lists</h1>
        <p class="hint">
          The hubs of these communities repeat one list of links, as mirrors, templates and link schemes do. They are
          under no theme.
        </p>
      </header>
      <CommunityRows title="Communities" selection={{ kind: 'copied' }} />
    </>
  );
}

export function OneTheme({ id }: { id: number }) {
  const asked = useAnswer('theme', { id, limit: 1 });
  useTitle(asked.answer?.name);
  return (
    <Answered asked={asked}>
      {({ name, foundName, path, terms, pages, communityCount, themes, leadingPages }) => (
        <>
          <header>
            <ThemePath path={path.slice(0, -1)} />
            <Renamable
              name={name}
              fallback={foundName ?? name}
              onRename={(typed) => save('rename-theme', { id, name: typed })}
            />
            <p>
              A theme of {counted(pages, 'page')}, with{' '}
              {communityCount > 0 ? counted(communityCount, 'community', 'communities') : 'no community'}
              {foundName && ` · found as “${foundName}”`}
            </p>
            <Terms terms={terms} />
          </header>
          {themes.total > 0 && (
            <Section title="Narrower themes" total={themes.total}>
              <ThemeRows parent={id} topTheme={path[0].id} />
            </Section>
          )}
          <CommunityRows title={themes.total > 0 ? 'All its communities' : 'Communities'} selection={{ theme: id }} />
          {themes.total > 0 ? <PageRows title="Leading pages" pages={leadingPages} /> : <ThemePages id={id} />}
        </>
      )}
    </Answered>
  );
}

export function OneCommunity({ id }: { id: number }) {
  const asked = useAnswer('community', { id, limit: MEMBERS });
  useTitle(asked.answer?.name);
  return (
    <Answered asked={asked}>
      {(community) => (
        <>
          <header>
            <ThemePath path={community.themePath} isCopied={community.kind === 'copied'} />
            <Renamable
              name={community.name}
              fallback={community.foundName ?? community.name}
              onRename={(name) => save('decide-community', { id, name })}
            />
            <p>A community: {communitySizes(community)}</p>
            <Terms terms={community.terms} />
            <CopiedNote community={community} />
            <div class="actions">
              <a class="button primary" href={communityAddress(id)}>
                All members and links
              </a>
              <MoveToTheme community={community} />
            </div>
          </header>
          <PageRows title="Authorities" total={community.authorities.total} pages={community.authorities.rows} />
          <PageRows title="Hubs" total={community.hubs.total} pages={community.hubs.rows} />
        </>
      )}
    </Answered>
  );
}

export function Found({ query }: { query: string }) {
  useTitle('Themes');
  const themes = useAnswer('find-themes', { query, offset: useCountParameter('themes'), limit: LISTED });
  const communities = useAnswer('communities', { query, limit: 1 }).answer;
  return (
    <>
      <Answered asked={themes}>
        {({ total, rows }) =>
          total > 0 ? (
            <Section title="Themes" total={total}>
              <ol class="rows" aria-label="Themes">
                {rows.map(({ path, ...theme }) => (
                  <ThemeRow
                    key={theme.id}
                    theme={theme}
                    topTheme={path[0].id}
                    under={path.length > 1 ? `in ${pathText(path.slice(0, -1))}` : undefined}
                  />
                ))}
              </ol>
              <AddressPager name="themes" total={total} />
            </Section>
          ) : (
            communities?.total === 0 && <Empty title="No theme or community matches">Try fewer words.</Empty>
          )
        }
      </Answered>
      <CommunityRows title="Communities" selection={{ query }} />
    </>
  );
}

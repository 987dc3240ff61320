// The lists of the panel beside the map of themes.
import type { ComponentChildren } from 'preact';
import type { ListedPage } from '../../../../features/community/queries/page-rows.js';
import type { ListedTheme } from '../../../../features/community/queries/themes.js';
import { type Given, save, useAnswer } from '../../api.js';
import { themeColour } from '../../colours.js';
import { count, counted } from '../../format.js';
import { Pager, Verdicts } from '../../parts/controls.js';
import { Dot } from '../../parts/layout.js';
import { CaptureLink, PageName } from '../../parts/pages.js';
import { Answered } from '../../parts/states.js';
import { cluesOf, communitySizes } from '../../parts/themes.js';
import { setParameters, themeAddress, useCountParameter } from '../../router.js';
import { addressOfNode, pointing } from './focus.js';

export const LISTED = 50;

export const Section = ({ title, total, children }: { title: string; total?: number; children: ComponentChildren }) => (
  <section>
    <h2>
      {title} {total !== undefined && <span class="hint">{count(total)}</span>}
    </h2>
    {children}
  </section>
);

/** Its offset is the address's parameter `name`. */
export const AddressPager = ({ name, total }: { name: string; total: number }) => (
  <Pager
    offset={useCountParameter(name)}
    limit={LISTED}
    total={total}
    onMove={(to) => setParameters({ [name]: to || undefined })}
  />
);

interface ThemeRowProps {
  theme: ListedTheme;
  topTheme: number;
  /** In place of the names of what is in it. */
  under?: string;
}

export const ThemeRow = ({ theme, topTheme, under = theme.examples.join(' · ') }: ThemeRowProps) => (
  <li class="theme-row" {...pointing(`t${theme.id}`)}>
    <Dot colour={themeColour(topTheme)} />
    <div class="named">
      <a href={themeAddress(theme.id)} title={theme.name}>
        <bdi>{theme.name}</bdi>
      </a>
      {under && <span class="under">{under}</span>}
    </div>
    <span class="score">
      {counted(theme.pages, 'page')}
      <br />
      {theme.communityCount > 0 && counted(theme.communityCount, 'community', 'communities')}
    </span>
  </li>
);

/** Without a parent, the top themes. */
export function ThemeRows({ parent, topTheme }: { parent?: number; topTheme?: number }) {
  const asked = useAnswer('themes', { parent, offset: useCountParameter('themes'), limit: LISTED });
  return (
    <Answered asked={asked}>
      {({ total, rows }) => (
        <>
          <ol class="rows" aria-label="Themes">
            {rows.map((theme) => (
              <ThemeRow key={theme.id} theme={theme} topTheme={topTheme ?? theme.id} />
            ))}
          </ol>
          <AddressPager name="themes" total={total} />
        </>
      )}
    </Answered>
  );
}

export function CommunityRows({ title, selection }: { title: string; selection: Given<'communities'> }) {
  const asked = useAnswer('communities', { ...selection, offset: useCountParameter('communities'), limit: LISTED });
  return (
    <Answered asked={asked}>
      {({ total, rows }) =>
        total > 0 && (
          <Section title={title} total={total}>
            <ol class="rows" aria-label="Communities">
              {rows.map((community) => (
                <li key={community.id} class={`theme-row ${community.verdict ?? ''}`} {...pointing(`c${community.id}`)}>
                  <div class="named">
                    <a href={addressOfNode(`c${community.id}`)} title={community.name}>
                      <bdi>{community.name}</bdi>
                    </a>
                    <span class="under">{[communitySizes(community), ...cluesOf(community)].join(' · ')}</span>
                  </div>
                  <Verdicts
                    subject={community.name}
                    verdict={community.verdict}
                    onDecide={(verdict) => save('decide-community', { id: community.id, verdict })}
                  />
                </li>
              ))}
            </ol>
            <AddressPager name="communities" total={total} />
          </Section>
        )
      }
    </Answered>
  );
}

export function PageRows({ title, total, pages }: { title: string; total?: number; pages: ListedPage[] }) {
  if (pages.length === 0) return null;
  return (
    <Section title={title} total={total}>
      <ol class="rows" aria-label={title}>
        {pages.map((page) => (
          <li key={page.url} {...pointing(page.url)}>
            <PageName page={page} />
            <CaptureLink url={page.url} />
          </li>
        ))}
      </ol>
    </Section>
  );
}

export const ThemePages = ({ id }: { id: number }) => (
  <Answered asked={useAnswer('theme-pages', { id, offset: useCountParameter('pages'), limit: LISTED })}>
    {({ total, rows }) => (
      <>
        <PageRows title="Pages" total={total} pages={rows} />
        <AddressPager name="pages" total={total} />
      </>
    )}
  </Answered>
);

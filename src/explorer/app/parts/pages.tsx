// Pages in lists. Titles, anchors and URLs come from strangers: they are only ever text, and lead only to this app,
// except in `OutsideLinks` and `CaptureLink`.
import type { ComponentChildren } from 'preact';
import type { CommunityHead } from '../../../features/community/queries/communities.js';
import type { ListedLink, ListedPage } from '../../../features/community/queries/page-rows.js';
import type { RankedPage } from '../../../features/rank/queries/scoring.js';
import { bare, counted, nameOf, score } from '../format.js';
import { communityAddress, pageAddress, withQuery } from '../router.js';
import { useRun } from '../run.js';
import { Icon } from './icon.js';
import { Bar, CategoryTag } from './layout.js';
import { Empty } from './states.js';
import { KindTag } from './themes.js';

export type Side = 'hubs' | 'authorities';

/** With --replay. The server knows the date, and leads on to the archive. */
export function CaptureLink({ url }: { url: string }) {
  if (!useRun().hasReplay || !url.includes('.')) return null;
  return (
    <a
      class="button quiet"
      href={withQuery('/replay', { url })}
      target="_blank"
      rel="noopener noreferrer"
      title="Open the archived page"
      aria-label="Open the archived page"
    >
      <Icon name="outside" />
    </a>
  );
}

export function PageName({ page, children }: { page: ListedPage; children?: ComponentChildren }) {
  return (
    <div class="named">
      <a href={pageAddress(page.url)} title={nameOf(page)}>
        <bdi>{nameOf(page)}</bdi>
      </a>
      {nameOf(page) !== bare(page.url) && (
        <span class="under" title={page.url}>
          {bare(page.url)}
        </span>
      )}
      {children}
    </div>
  );
}

export const Score = ({ value, best, side }: { value: number; best: number; side: Side }) => (
  <span class="score">
    {score(value)}
    <Bar share={value / best} tone={side} />
  </span>
);

interface RankedProps<Page> {
  pages: Page[];
  side: Side;
  after?: (page: Page) => ComponentChildren;
}

export function RankedPages<Page extends RankedPage>({ pages, side, after }: RankedProps<Page>) {
  if (pages.length === 0) return <Empty>No {side}.</Empty>;
  const best = Math.max(...pages.map((page) => page.score));
  return (
    <ol class="rows">
      {pages.map((page, place) => (
        <li key={page.url}>
          <span class="place">{place + 1}</span>
          <PageName page={page} />
          <Score value={page.score} best={best} side={side} />
          {after?.(page)}
        </li>
      ))}
    </ol>
  );
}

/** Its anchor text; and at host or domain grain, the links between pages that it stands for. */
export const LinkDetails = ({ link: { anchor, pageLinks } }: { link: ListedLink }) => (
  <>
    {anchor && <q title={anchor}>{anchor}</q>}
    {pageLinks && (
      <>
        <span class="tag">{counted(pageLinks.count, 'page link')}</span>
        <ul class="page-links">
          {pageLinks.examples.map(({ source, target }) => (
            <li key={`${source} ${target}`} title={`${source} → ${target}`}>
              {bare(source)} → {bare(target)}
            </li>
          ))}
        </ul>
      </>
    )}
  </>
);

export const CommunityItem = ({ community, children }: { community: CommunityHead; children: ComponentChildren }) => (
  <li>
    <span class="place">{community.id}</span>
    <div class="named">
      <a href={communityAddress(community.id)} title={community.name}>
        <bdi>{community.name}</bdi>
      </a>
      <span class="under">{children}</span>
    </div>
    {community.kind === 'copied' ? <KindTag community={community} /> : <CategoryTag category={community.category} />}
  </li>
);

const Outside = ({ href, children }: { href: string; children: string }) => (
  <a class="button" href={href} target="_blank" rel="noopener noreferrer">
    {children}
    <Icon name="outside" />
  </a>
);

/** Only an http or https URL becomes a link. `replay` is the address of its capture. */
export function OutsideLinks({ url, replay }: { url: string; replay?: string }) {
  const isWeb = /^https?:\/\//i.test(url);
  if (!isWeb && !replay) return null;
  return (
    <div class="actions">
      {replay && <Outside href={replay}>Archived page</Outside>}
      {isWeb && <Outside href={url}>Live page</Outside>}
      {!replay && <Outside href={`https://web.archive.org/web/*/${url}`}>Wayback Machine</Outside>}
    </div>
  );
}

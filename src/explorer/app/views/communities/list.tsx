// The list of communities. However long it is, only the rows in sight are asked for and drawn.
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CommunityHead } from '../../../../features/community/queries/communities.js';
import { apiAddress, type Given, save, useAnswer } from '../../api.js';
import { count, counted } from '../../format.js';
import { Download, Verdicts } from '../../parts/controls.js';
import { CategoryTag } from '../../parts/layout.js';
import { Empty, Failed, Loading } from '../../parts/states.js';
import { cluesOf, communitySizes, KindTag } from '../../parts/themes.js';
import { communityAddress } from '../../router.js';
import { useRun } from '../../run.js';
import { pointed } from './pointed.js';

/** In pixels, as in communities.css. */
const ROW_HEIGHT = 76;
/** Browsers cannot scroll much further. A longer list moves faster than the scroll bar. */
const MAX_HEIGHT = 16_000_000;
/** Rows are asked for in batches of this many, with one more on each side. */
const BATCH = 30;
const SPARE_ROWS = 3;

/** Where each selection was left, for the way back from a community. */
const scrolledTo = new Map<string, number>();

function Row({ community, top }: { community: CommunityHead; top: number }) {
  const { id, name, category, verdict } = community;
  const [point, leave] = [() => pointed.set(id), () => pointed.set(undefined)];
  return (
    <li
      class={`community-row ${verdict ?? ''}`}
      style={{ top: `${top}px` }}
      onPointerEnter={point}
      onPointerLeave={leave}
      onFocusIn={point}
      onFocusOut={leave}
    >
      <span class="place">{id}</span>
      <div class="named">
        <div class="headline">
          <a href={communityAddress(id)}>
            <bdi>{name}</bdi>
          </a>
          {category && community.kind === 'topic' ? (
            <CategoryTag category={category} />
          ) : (
            <KindTag community={community} />
          )}
        </div>
        <span class="sizes">{communitySizes(community)}</span>
        <span class="under">{cluesOf(community).join(' · ')}</span>
      </div>
      <Verdicts subject={name} verdict={verdict} onDecide={(next) => save('decide-community', { id, verdict: next })} />
    </li>
  );
}

/** The up and down keys go from name to name. */
function stepByArrows(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  const row = (event.target as Element).closest('li');
  const link = (event.key === 'ArrowDown' ? row?.nextElementSibling : row?.previousElementSibling)?.querySelector('a');
  if (!link) return;
  event.preventDefault();
  link.focus({ preventScroll: true });
  link.closest('li')?.scrollIntoView({ block: 'nearest' });
}

function useScrolling(key: string, isFilled: boolean) {
  const element = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ top: scrolledTo.get(key) ?? 0, height: innerHeight });
  const measure = () => {
    const { scrollTop: top = 0, clientHeight: height = 0 } = element.current ?? {};
    scrolledTo.set(key, top);
    setView({ top, height });
  };
  useLayoutEffect(() => {
    if (!isFilled) return;
    element.current?.scrollTo(0, scrolledTo.get(key) ?? 0);
    measure();
    addEventListener('resize', measure);
    return () => removeEventListener('resize', measure);
  }, [key, isFilled]);
  return { element, measure, ...view };
}

export function CommunityList({ selection }: { selection: Given<'communities'> }) {
  const all = useRun().stats.communities;
  const [total, setTotal] = useState<number>();
  const { element, measure, top, height } = useScrolling(apiAddress('communities', selection), total !== undefined);
  const fullHeight = (total ?? 0) * ROW_HEIGHT;
  const skipped = fullHeight > MAX_HEIGHT ? (top * (fullHeight - MAX_HEIGHT)) / (MAX_HEIGHT - height) : 0;
  const first = Math.floor((top + skipped) / ROW_HEIGHT);
  const offset = Math.max(0, Math.floor(first / BATCH) - 1) * BATCH;
  const { answer, error, loading, retry } = useAnswer('communities', { ...selection, offset, limit: 3 * BATCH });
  if (answer && answer.total !== total) setTotal(answer.total);
  useEffect(() => () => pointed.set(undefined), []);

  const last = first + Math.ceil(height / ROW_HEIGHT);
  const rows = answer?.rows
    .map((community, k) => ({ community, place: answer.offset + k }))
    .filter(({ place }) => place >= first - SPARE_ROWS && place <= last + SPARE_ROWS);
  return (
    <>
      <div class="scroller" ref={element} onScroll={measure} aria-busy={loading}>
        {error && <Failed message={error} retry={retry} />}
        {!answer && !error && <Loading />}
        {answer?.total === 0 && (
          <Empty title="No community matches">
            Try fewer words, or <a href="/communities">clear the filters</a>.
          </Empty>
        )}
        <ol style={{ height: `${answer ? Math.min(fullHeight, MAX_HEIGHT) : 0}px` }} onKeyDown={stepByArrows}>
          {rows?.map(({ community, place }) => (
            <Row key={community.id} community={community} top={place * ROW_HEIGHT - skipped} />
          ))}
        </ol>
      </div>
      <footer>
        <span role="status">
          {total !== undefined && total < all && `${count(total)} of `}
          {counted(all, 'community', 'communities')}
        </span>
        <Download what="communities" format="csv">
          All as CSV
        </Download>
      </footer>
    </>
  );
}

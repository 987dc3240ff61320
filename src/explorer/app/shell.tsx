// What is around every view: the navigation, the news of the run, and the notices.
import { useEffect, useErrorBoundary, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { notice, timesRedone, useAnswer } from './api.js';
import { useCell } from './cell.js';
import { isDark, toggleDark } from './colours.js';
import { capitalised } from './format.js';
import icon from './icon.svg';
import { useKeys } from './keys.js';
import { Icon } from './parts/icon.js';
import { Empty, Failed, Loading } from './parts/states.js';
import { replaceAddress, useAddress } from './router.js';
import { type Run, RunContext } from './run.js';
import { CommunitiesView } from './views/communities/communities.js';
import { CommunityView } from './views/community/community.js';
import { PageView } from './views/page/page.js';
import { ReviewView } from './views/review.js';
import { RunView } from './views/run/run.js';
import { SearchView } from './views/search.js';
import { TaxonomyView } from './views/taxonomy/taxonomy.js';
import { ThemesView } from './views/themes/themes.js';

const SECTIONS = [
  { path: '/', name: 'Themes', View: ThemesView },
  { path: '/communities', name: 'Communities', View: CommunitiesView },
  { path: '/search', name: 'Topic search', View: SearchView },
  { path: '/page', name: 'Pages', View: PageView },
  { path: '/review', name: 'Review', View: ReviewView },
  { path: '/taxonomy', name: 'Taxonomy', View: TaxonomyView },
  { path: '/run', name: 'The run', View: RunView },
];

const POLL_MILLISECONDS = 5000;
const NOTICE_MILLISECONDS = { plain: 1800, long: 10_000 };

const communityAt = (path: string) => Number(/^\/communities\/(\d+)$/.exec(path)?.[1] ?? Number.NaN);

/** With one of these, and in a run without themes, `/` is the list of communities. */
const LIST_PARAMETERS = ['query', 'sort', 'reverse', 'category', 'verdict', 'minSize', 'map'];

function viewPath({ pathname, searchParams }: URL, run: Run | undefined): string {
  const isList = run?.stats.themes === 0 || LIST_PARAMETERS.some((key) => searchParams.has(key));
  return pathname === '/' && isList ? '/communities' : pathname;
}

function Header({ run, path }: { run?: Run; path: string }) {
  const dark = useCell(isDark);
  const current = Number.isNaN(communityAt(path)) ? path : '/communities';
  const sections = SECTIONS.filter((section) => section.path !== '/' || run?.stats.themes !== 0);
  return (
    <header class="masthead">
      <a class="skip" href="#view">
        Skip to the content
      </a>
      <a class="brand" href="/">
        <img src={icon} alt="" width="24" height="24" />
        webtrawl
      </a>
      <nav aria-label="Views">
        {sections.map((section) => (
          <a key={section.path} href={section.path} aria-current={section.path === current ? 'page' : undefined}>
            {section.name}
          </a>
        ))}
      </nav>
      <span class="run-name" title="The run's folder">
        {run?.name}
      </span>
      {run?.readOnly && <span class="tag">Read-only</span>}
      <button type="button" class="quiet" onClick={toggleDark} aria-label={`Use the ${dark ? 'light' : 'dark'} theme`}>
        <Icon name={dark ? 'sun' : 'moon'} />
      </button>
    </header>
  );
}

function Banners({ warnings }: { warnings: string[] }) {
  const redone = useCell(timesRedone);
  const [dismissed, setDismissed] = useState(0);
  return (
    <div role="status">
      {redone > dismissed && (
        <p class="banner">
          The run was redone, and these are its new results. Communities may have new numbers; your decisions are kept.
          <button type="button" onClick={() => setDismissed(redone)}>
            Dismiss
          </button>
        </p>
      )}
      {warnings.map((warning) => (
        <p key={warning} class="banner">
          {warning}
        </p>
      ))}
    </div>
  );
}

function Notices() {
  const shown = useCell(notice);
  useLayoutEffect(() => {
    const wait = NOTICE_MILLISECONDS[shown?.isError || shown?.undo ? 'long' : 'plain'];
    const timer = setTimeout(() => notice.set(undefined), wait);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="notices" role="status">
      {shown && (
        <p class={shown.isError ? 'error' : ''}>
          {capitalised(shown.message)}
          {shown.undo && (
            <button type="button" onClick={shown.undo}>
              Undo
            </button>
          )}
        </p>
      )}
    </div>
  );
}

function CurrentView({ path }: { path: string }) {
  const [error, retry] = useErrorBoundary();
  if (error) return <Failed message={`This view could not be drawn: ${error}`} retry={retry} />;
  if (!Number.isNaN(communityAt(path))) return <CommunityView id={communityAt(path)} />;
  const section = SECTIONS.find((other) => other.path === path);
  if (section) return <section.View />;
  return (
    <Empty title="There is no such view">
      Go to <a href="/">the first screen</a>.
    </Empty>
  );
}

/** The last that was heard of the run. Asking again and again is how the app learns that it was redone. */
function useWatchedRun() {
  const asked = useAnswer('run', {});
  const known = useRef<Run>(undefined);
  if (asked.answer && JSON.stringify(asked.answer) !== JSON.stringify(known.current)) known.current = asked.answer;
  useEffect(() => {
    if (asked.loading) return;
    const timer = setInterval(() => document.hidden || asked.retry(), POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [asked.loading]);
  return { ...asked, run: known.current };
}

export function Shell() {
  const { run, error, retry } = useWatchedRun();
  const address = useAddress();
  const path = viewPath(address, run);
  // Or else clearing the list's last filter would leave the list.
  useLayoutEffect(() => {
    if (path !== address.pathname && run?.stats.themes) replaceAddress(path + address.search);
  }, [path, address]);
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    // The link that led here is gone; from the view's start, the keyboard need not pass the navigation again.
    if (document.activeElement === document.body && run) main.current?.focus({ preventScroll: true });
  }, [path]);
  useKeys({ '/': () => main.current?.querySelector<HTMLElement>('input[type=search]')?.focus() });
  return (
    <>
      <Header run={run} path={path} />
      {run && <Banners warnings={error ? [error] : run.warnings} />}
      <main id="view" ref={main} tabIndex={-1}>
        {run ? (
          <RunContext.Provider value={run}>
            <CurrentView key={path} path={path} />
          </RunContext.Provider>
        ) : error ? (
          <Failed message={error} retry={retry} />
        ) : (
          <Loading />
        )}
      </main>
      <Notices />
    </>
  );
}

// The first screen: the tree of themes, as a panel and as a map that show the same place.
import { useEffect } from 'preact/hooks';
import { Download } from '../../parts/controls.js';
import { SearchBox } from '../../parts/search-box.js';
import { setParameters, useParameter } from '../../router.js';
import { pointedNode, useFocus } from './focus.js';
import { ThemeMap } from './map.js';
import { AllThemes, Copied, Found, OneCommunity, OneTheme } from './panels.js';

function Panel({ focus }: { focus: string }) {
  if (focus === 'all') return <AllThemes />;
  if (focus === 'copied') return <Copied />;
  const id = Number(focus.slice(1));
  return focus[0] === 't' ? <OneTheme id={id} /> : <OneCommunity id={id} />;
}

export function ThemesView() {
  const [focus, query] = [useFocus(), useParameter('find')];
  useEffect(() => pointedNode.set(undefined), [focus, query]);
  return (
    <div class="first-screen">
      <section class="list-panel" aria-label="Themes">
        <search class="toolbar">
          <SearchBox
            label="Search the themes and communities"
            query={query}
            onSearch={(find) => setParameters({ find, themes: undefined, communities: undefined })}
          />
        </search>
        <div class="theme-panel" key={query ? 'found' : focus}>
          {query ? <Found query={query} /> : <Panel focus={focus} />}
        </div>
        <footer>
          <a href="/communities">All communities in one list</a>
          <Download what="themes" format="csv">
            Themes as CSV
          </Download>
        </footer>
      </section>
      <ThemeMap focus={focus} />
    </div>
  );
}

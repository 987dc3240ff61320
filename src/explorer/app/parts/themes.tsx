// A community's place in the tree of themes and its kind, wherever it is shown; and moving it.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CommunityHead } from '../../../features/community/queries/communities.js';
import type { ThemeLabel } from '../../../features/community/queries/curated-themes.js';
import { save, useAnswer } from '../api.js';
import { themeColour } from '../colours.js';
import { count, counted, percent } from '../format.js';
import { themeAddress } from '../router.js';
import { useRun } from '../run.js';
import { Dot } from './layout.js';
import { Answered, Empty } from './states.js';

const CHOICES = 30;

export const pathText = (path: ThemeLabel[]): string => path.map(({ name }) => name).join(' › ');

export const communitySizes = ({ authorityCount, hubCount }: CommunityHead): string =>
  `${counted(authorityCount, 'authority', 'authorities')} · ${counted(hubCount, 'hub')}`;

/** Its top sites; or its terms, if it is all on one site, as in a wiki. */
export const cluesOf = ({ sites, terms }: CommunityHead): string[] =>
  sites.length > 1 || terms.length === 0 ? sites : terms;

export const ThemePath = ({ path, isCopied }: { path: ThemeLabel[]; isCopied?: boolean }) => (
  <nav class="theme-path" aria-label="Place among the themes">
    <a href="/">All themes</a>
    {isCopied && path.length === 0 && <a href="/?copied=true">Copied lists</a>}
    {path.map(({ id, name }) => (
      <a key={id} href={themeAddress(id)}>
        <bdi>{name}</bdi>
      </a>
    ))}
  </nav>
);

/** Its top theme, or that it is copied. */
export function KindTag({ community: { kind, themePath } }: { community: CommunityHead }) {
  if (kind === 'copied')
    return (
      <span class="tag copied" title="Its hubs repeat one list">
        copied
      </span>
    );
  if (themePath.length === 0) return null;
  return (
    <span class="tag" title={pathText(themePath)}>
      <Dot colour={themeColour(themePath[0].id)} />
      <bdi>{themePath[0].name}</bdi>
    </span>
  );
}

export function evidenceText({ evidence }: CommunityHead): string | undefined {
  if (!evidence) return undefined;
  const { repeatingHubs, listSimilarity } = evidence;
  const repeating = `${count(repeatingHubs)} of its hubs ${repeatingHubs === 1 ? 'repeats' : 'repeat'} much of another’s list`;
  return `${repeating}; a typical hub’s links are ${percent(listSimilarity)} like those of its nearest hub.`;
}

export const CopiedNote = ({ community }: { community: CommunityHead }) =>
  community.kind === 'copied' && <p class="note">A copied list: {evidenceText(community)}</p>;

function ThemeChoices({ query, onChoose }: { query: string; onChoose: (theme: ThemeLabel) => void }) {
  const top = useAnswer('themes', query ? undefined : { limit: CHOICES });
  const found = useAnswer('find-themes', query ? { query, limit: CHOICES } : undefined);
  return (
    <Answered<{ rows: (ThemeLabel & { path?: ThemeLabel[] })[] }> asked={query ? found : top}>
      {({ rows }) =>
        rows.length === 0 ? (
          <Empty>No theme has those words.</Empty>
        ) : (
          <ul class="rows choosable">
            {rows.map(({ path, ...theme }) => (
              <li key={theme.id}>
                <button type="button" onClick={() => onChoose(theme)}>
                  <Dot colour={themeColour((path?.[0] ?? theme).id)} />
                  <span class="named">
                    <bdi>{theme.name}</bdi>
                    {path && path.length > 1 && <span class="under">in {pathText(path.slice(0, -1))}</span>}
                  </span>
                </button>
              </li>
            ))}
          </ul>
        )
      }
    </Answered>
  );
}

function MoveDialog({ community, onEnd }: { community: CommunityHead; onEnd: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [typed, setTyped] = useState('');
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const move = async (theme: ThemeLabel | undefined) => {
    const message = theme ? `Moved to ${theme.name}` : 'Moved back';
    if (await save('move-community', { id: community.id, theme: theme?.id }, { message })) dialog.current?.close();
  };
  return (
    <dialog ref={dialog} class="card move-dialog" aria-label="Move to a theme" onClose={onEnd}>
      <h2>
        Move <bdi>{community.name}</bdi> to
      </h2>
      <input
        type="text"
        aria-label="Search the themes"
        placeholder="Search the themes of every level"
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <ThemeChoices query={typed.trim()} onChoose={move} />
      <div class="actions">
        {community.moved && (
          <button type="button" onClick={() => move(undefined)}>
            Back to where it was found
          </button>
        )}
        <button type="button" onClick={() => dialog.current?.close()}>
          Cancel
        </button>
      </div>
    </dialog>
  );
}

export function MoveToTheme({ community }: { community: CommunityHead }) {
  const { readOnly, stats } = useRun();
  const [isOpen, setOpen] = useState(false);
  if (readOnly || stats.themes === 0) return null;
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Move to a theme
      </button>
      {isOpen && <MoveDialog community={community} onEnd={() => setOpen(false)} />}
    </>
  );
}

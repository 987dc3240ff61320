import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { CategoryNode } from '../../../features/classify/queries/categories.js';
import type { Judgement } from '../../../features/community/queries/decisions.js';
import { apiAddress, type Given } from '../api.js';
import { capitalised, count } from '../format.js';
import { useRun } from '../run.js';
import { Icon } from './icon.js';

const VERDICTS = ['in', 'undecided', 'out'] as const;

interface VerdictProps {
  /** What is being judged, for those who cannot see the row. */
  subject: string;
  verdict: Judgement | undefined;
  withWords?: boolean;
  onDecide: (verdict: Judgement) => void;
}

/** In, undecided or out. A read-only explorer shows the verdict alone. */
export function Verdicts({ subject, verdict = 'undecided', withWords, onDecide }: VerdictProps) {
  if (useRun().readOnly) return verdict === 'undecided' ? null : <span class={`tag ${verdict}`}>{verdict}</span>;
  return (
    <fieldset class="segments verdicts" aria-label={`Verdict on ${subject}`}>
      {VERDICTS.map((choice) => (
        <button
          key={choice}
          type="button"
          class={choice}
          aria-pressed={choice === verdict}
          aria-label={capitalised(choice)}
          title={`Mark ${choice}`}
          onClick={() => onDecide(choice)}
        >
          <Icon name={choice} />
          {withWords && capitalised(choice)}
        </button>
      ))}
    </fieldset>
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  choices: (readonly [value: string, name: string])[];
  onChoose: (value: string) => void;
}

export const Select = ({ label, value, choices, onChoose }: ChoiceProps) => (
  <select aria-label={label} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
    {choices.map(([choice, name]) => (
      <option key={choice} value={choice}>
        {name}
      </option>
    ))}
  </select>
);

export const Segments = ({ label, value, choices, onChoose }: ChoiceProps) => (
  <fieldset class="segments" aria-label={label}>
    {choices.map(([choice, name]) => (
      <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onChoose(choice)}>
        {name}
      </button>
    ))}
  </fieldset>
);

interface PagerProps {
  offset: number;
  limit: number;
  total: number;
  onMove: (offset: number) => void;
}

export function Pager({ offset, limit, total, onMove }: PagerProps) {
  if (total <= limit && offset === 0) return null;
  const end = Math.min(total, offset + limit);
  return (
    <div class="pager">
      <span>{offset < total ? `${count(offset + 1)}–${count(end)} of ${count(total)}` : 'Past the end'}</span>
      <button
        type="button"
        aria-label="Previous"
        disabled={offset === 0}
        onClick={() => onMove(Math.max(0, Math.min(offset, total) - limit))}
      >
        <Icon name="left" />
      </button>
      <button type="button" aria-label="Next" disabled={end >= total} onClick={() => onMove(end)}>
        <Icon name="right" />
      </button>
    </div>
  );
}

export const Download = ({ children, ...given }: Given<'export'> & { children: ComponentChildren }) => (
  <a class="button" href={apiAddress('export', given)} download>
    <Icon name="download" />
    {children}
  </a>
);

interface EntryProps {
  label: string;
  action: string;
  initial?: string;
  suggestions?: string[];
  /** A search keeps its text, and `/` leads to it. */
  isSearch?: boolean;
  onEnter: (text: string) => void;
}

/** One line of text, and a button that sends it. */
export function Entry({ label, action, initial = '', suggestions, isSearch, onEnter }: EntryProps) {
  const [typed, setTyped] = useState(initial);
  const list = useId();
  const submit = (event: Event) => {
    event.preventDefault();
    if (typed.trim() === '') return;
    onEnter(typed.trim());
    if (!isSearch) setTyped('');
  };
  const field = { 'aria-label': label, placeholder: label, value: typed, list, autocomplete: 'off' };
  return (
    <form class={isSearch ? 'entry large' : 'entry'} onSubmit={submit}>
      {isSearch ? (
        <input {...field} type="search" onInput={(event) => setTyped(event.currentTarget.value)} />
      ) : (
        <input {...field} type="text" onInput={(event) => setTyped(event.currentTarget.value)} />
      )}
      <datalist id={list}>
        {suggestions?.map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
      <button type="submit" class={isSearch ? 'primary' : ''}>
        {action}
      </button>
    </form>
  );
}

/** Each parent before its children. */
export const categoryPaths = (nodes: CategoryNode[] = []): string[] =>
  nodes.flatMap(({ category, children }) => [category, ...categoryPaths(children)]);

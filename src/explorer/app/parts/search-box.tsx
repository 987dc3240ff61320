import { useLayoutEffect, useState } from 'preact/hooks';
import { Icon } from './icon.js';

const TYPING_MILLISECONDS = 150;

interface SearchBoxProps {
  label: string;
  query: string;
  /** Called at a pause in the typing. */
  onSearch: (query: string) => void;
}

export function SearchBox({ label, query, onSearch }: SearchBoxProps) {
  const [typed, setTyped] = useState(query);
  // Not after the next paint, which would overwrite what was typed until then.
  useLayoutEffect(() => setTyped((now) => (now.trim() === query ? now : query)), [query]);
  useLayoutEffect(() => {
    if (typed.trim() === query) return;
    const timer = setTimeout(() => onSearch(typed.trim()), TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <label class="search-box">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder="Search by name, site or URL"
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <kbd>/</kbd>
    </label>
  );
}

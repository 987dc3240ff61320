import { useLayoutEffect } from 'preact/hooks';

/** Single keys that act anywhere in a view, except while the user is typing. */
export function useKeys(actions: Record<string, (() => void) | undefined>): void {
  // Not after the next paint: a key pressed until then would be lost, or act on what was shown before.
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const isTyping = (event.target as Element).matches('input, select, textarea');
      const action = actions[event.key];
      if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
}

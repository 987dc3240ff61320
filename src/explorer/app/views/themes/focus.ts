// What the first screen is on, as the key of a node of the map. The address holds it.
import { Cell } from '../../cell.js';
import { themeAddress, useCountParameter, useParameter, withQuery } from '../../router.js';

/** The node's key, or the page's URL, that has the pointer or the keyboard's focus. The map lights it up. */
export const pointedNode = new Cell<string | undefined>(undefined);

/** Spread on a row of a list. */
export const pointing = (key: string) => ({
  onPointerEnter: () => pointedNode.set(key),
  onFocusIn: () => pointedNode.set(key),
  onPointerLeave: () => pointedNode.set(undefined),
  onFocusOut: () => pointedNode.set(undefined),
});

export function addressOfNode(key: string): string {
  if (key === 'copied') return withQuery('/', { copied: true });
  return key[0] === 't' ? themeAddress(Number(key.slice(1))) : withQuery('/', { community: key.slice(1) });
}

export function useFocus(): string {
  const [theme, community, copied] = [
    useCountParameter('theme'),
    useCountParameter('community'),
    useParameter('copied'),
  ];
  return community ? `c${community}` : theme ? `t${theme}` : copied ? 'copied' : 'all';
}

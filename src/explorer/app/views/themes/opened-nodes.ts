// The nodes of the map that have been fetched. After a change, the old ones are shown until the new have come.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { OpenedCircle } from '../../../../features/community/queries/theme-map.js';
import { ask, useRevision } from '../../api.js';

const NODES_A_REQUEST = 24;
const MAX_KEPT = 2000;

export function useOpenedNodes() {
  const revision = useRevision();
  const kept = useRef(new Map<string, { revision: string; node: OpenedCircle }>()).current;
  const isFetching = useRef(false);
  const [, setFetches] = useState(0);
  const [error, setError] = useState<string>();
  useEffect(() => setError(undefined), [revision]);

  /** Fetches those that are missing or old, one request at a time; the component is then drawn again. */
  async function fetchNodes(wanted: string[]): Promise<void> {
    const missing = wanted.filter((key) => kept.get(key)?.revision !== revision);
    if (missing.length === 0 || isFetching.current || error) return;
    if (kept.size > MAX_KEPT) for (const key of kept.keys()) if (!wanted.includes(key)) kept.delete(key);
    const keys = missing.slice(0, NODES_A_REQUEST);
    isFetching.current = true;
    try {
      for (const node of (await ask('theme-map', { node: keys })).nodes) kept.set(node.key, { revision, node });
    } catch (thrown) {
      const { message, cause } = thrown as Error;
      // An old node may name one that is gone. The map is then fetched again from the top.
      const old = [...kept].filter(([, entry]) => entry.revision !== revision);
      if (cause === 'not-found' && old.length > 0) for (const [key] of old) kept.delete(key);
      else setError(message);
    }
    isFetching.current = false;
    setFetches((count) => count + 1);
  }

  return { opened: (key: string) => kept.get(key)?.node, fetchNodes, error, retry: () => setError(undefined) };
}

// The files that make up a WebGraph graph. They share a base name, and only the .properties can be told by content.
import { existsSync } from 'node:fs';

export interface BvFiles {
  graph: string;
  properties: string;
  offsets?: string;
  urls?: string;
}

const EXTENSION = /\.(?:graph|properties|offsets|urls(?:\.gz)?)$/;

/** The graph that `path` is a file of, or the base name of. */
export function bvFilesOf(path: string): BvFiles | undefined {
  if (!EXTENSION.test(path) && existsSync(path)) return undefined;
  const base = path.replace(EXTENSION, '');
  const [graph, properties, offsets, urls] = [['graph'], ['properties'], ['offsets'], ['urls', 'urls.gz']].map(
    (extensions) => extensions.map((extension) => `${base}.${extension}`).find(existsSync),
  );
  return graph && properties ? { graph, properties, ...(offsets && { offsets }), ...(urls && { urls }) } : undefined;
}

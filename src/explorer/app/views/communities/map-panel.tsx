// The map of communities, with its legend. It is drawn by WebGL where a graphics card does that, and else as SVG.
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { CommunityMap } from '../../../../features/community/queries/map.js';
import { type Given, useAnswer } from '../../api.js';
import { themeColour, topLevel, useCategoryColours } from '../../colours.js';
import { count } from '../../format.js';
import { Select } from '../../parts/controls.js';
import { Dot } from '../../parts/layout.js';
import { Failed, Loading } from '../../parts/states.js';
import { setParameters, useCountParameter, useParameter } from '../../router.js';
import { useHasStage, useRun } from '../../run.js';
import { type Picture, pictureOf } from './picture.js';
import { MAX_SPOTS, SvgMap } from './svg-map.js';

type Drawer = (props: { picture: Picture; onFailure: () => void }) => preact.JSX.Element;

/** With more, a community is less than a pixel, and the page stands still for seconds. */
const MAP_SIZES = [1000, 10_000];
const LEGEND_ENTRIES = 10;

/** In software, WebGL holds the page up for most of a second at each start. */
function hasFastWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2', { failIfMajorPerformanceCaveat: true });
  const about = context?.getExtension('WEBGL_debug_renderer_info');
  const renderer = about ? context?.getParameter(about.UNMASKED_RENDERER_WEBGL) : '';
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null && !/SwiftShader|llvmpipe/.test(renderer);
}

let isFast: boolean | undefined;

/** The list need not wait for the WebGL code, so it is loaded apart. */
function Drawing({ map }: { map: CommunityMap }) {
  const [colourOf, isClassified] = [useCategoryColours(), useHasStage('classify')];
  const hasThemes = useRun().stats.themes > 0;
  const picture = useMemo(() => {
    if (isClassified) return pictureOf(map, ({ category }) => colourOf(category));
    return pictureOf(map, hasThemes ? ({ topTheme }) => themeColour(topTheme) : undefined);
  }, [map]);
  const [drawer, setDrawer] = useState<{ Draw: Drawer }>();
  const fallBack = () => setDrawer({ Draw: SvgMap });
  useEffect(() => {
    isFast ??= hasFastWebGl();
    if (!isFast && map.nodes.length <= MAX_SPOTS) fallBack();
    else import('./webgl-map.js').then(({ WebGlMap }) => setDrawer({ Draw: WebGlMap }), fallBack);
  }, []);
  return drawer ? <drawer.Draw picture={picture} onFailure={fallBack} /> : <Loading what="Drawing the map" />;
}

function Legend({ map }: { map: CommunityMap }) {
  const [colourOf, chosen] = [useCategoryColours(), useParameter('category')];
  const counts = new Map<string, number>();
  for (const { category } of map.nodes)
    if (category) counts.set(topLevel(category), (counts.get(topLevel(category)) ?? 0) + 1);
  const largest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, LEGEND_ENTRIES);
  return (
    <div class="legend">
      {largest.map(([category]) => (
        <button
          key={category}
          type="button"
          class="tag"
          aria-pressed={category === chosen}
          onClick={() => setParameters({ category: category !== chosen && category })}
        >
          <Dot colour={colourOf(category)} />
          {category}
        </button>
      ))}
    </div>
  );
}

function SizeChoice({ limit, total }: { limit: number; total: number }) {
  if (total <= MAP_SIZES[0]) return null;
  const sizes = MAP_SIZES.map(
    (size) => [`${size}`, size < total ? `The best ${count(size)}` : `All ${count(total)}`] as const,
  );
  return (
    <Select
      label="Communities on the map"
      value={`${limit}`}
      choices={sizes}
      onChoose={(map) => setParameters({ map })}
    />
  );
}

export function MapPanel({ filter }: { filter: Given<'map'> }) {
  const limit = MAP_SIZES[useCountParameter('map') > MAP_SIZES[0] ? 1 : 0];
  const isClassified = useHasStage('classify');
  const hasThemes = useRun().stats.themes > 0;
  const { answer: map, error, retry } = useAnswer('map', { ...filter, limit });
  const isDrawn = map?.nodes.length === Math.min(limit, map?.total ?? 0);
  return (
    <section class="map-panel" aria-label="The map of communities">
      {error && <Failed message={error} retry={retry} />}
      {!error && (map && isDrawn ? <Drawing key={limit} map={map} /> : <Loading what="Drawing the map" />)}
      <footer>
        {map && <Legend map={map} />}
        <p class="hint">
          Lines join communities that overlap or cite each other.{' '}
          {isClassified
            ? 'Colour shows the category'
            : hasThemes
              ? 'Colour shows the theme'
              : 'Close neighbours share a colour'}
          ; size, the members.
        </p>
        {map && <SizeChoice limit={limit} total={map.total} />}
      </footer>
    </section>
  );
}

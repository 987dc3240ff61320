// The map of themes. A click goes into a circle, and the panel beside the map follows; the wheel only zooms.
import { useEffect, useRef } from 'preact/hooks';
import type { MapCircle } from '../../../../features/community/queries/theme-map.js';
import { useAnswer } from '../../api.js';
import { useCell } from '../../cell.js';
import { themeColour } from '../../colours.js';
import { counted } from '../../format.js';
import { Dot } from '../../parts/layout.js';
import { Failed, Loading } from '../../parts/states.js';
import { navigate, pageAddress } from '../../router.js';
import { Zoom } from '../communities/overlay.js';
import { useCamera, type Viewport, WHOLE_MAP } from './camera.js';
import { addressOfNode, pointedNode } from './focus.js';
import { circleName, LINE_HEIGHT, labelsOf } from './labels.js';
import { useOpenedNodes } from './opened-nodes.js';
import { type SceneCircle, sceneOf } from './scene.js';

const ZOOM_STEP = 1.8;
/** Browsers draw a circle wrongly if its radius is many screens; one so large is only a background. */
const MAX_DRAWN_SCREENS = 30;

const TYPE_NAMES = { theme: 'Theme', community: 'Community', page: 'Page', copied: 'Communities', range: 'More' };

function tooltip(shown: SceneCircle): string {
  const { type, role, pages, url } = shown.circle;
  const what = role ?? TYPE_NAMES[type].toLowerCase();
  return [circleName(shown), pages ? `${what}, ${counted(pages, 'page')}` : what, url].filter(Boolean).join('\n');
}

function Shape({ shown }: { shown: SceneCircle }) {
  const { x, y, radius, state, circle } = shown;
  const classes = [circle.type, state, circle.role, circle.out && 'out'].filter(Boolean).join(' ');
  return <circle cx={x} cy={y} r={radius} class={classes} style={{ color: themeColour(circle.topTheme) }} />;
}

const addressOf = ({ key, url, type }: MapCircle) =>
  type === 'range' ? undefined : key ? addressOfNode(key) : pageAddress(url ?? '');

function Labels({ circles, viewport }: { circles: SceneCircle[]; viewport: Viewport }) {
  const pointed = useCell(pointedNode);
  const lit = circles.find(({ key, circle, state }) => state !== 'entered' && (circle.url ?? key) === pointed);
  return (
    <g class="labels">
      {lit && <circle cx={lit.x} cy={lit.y} r={lit.radius + 1} />}
      {labelsOf(circles, viewport).map(({ key, style, lines, x, y, size, width, height }) => (
        <g key={key} class={style}>
          {style === 'title' && (
            <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={height / 2} />
          )}
          <text font-size={size}>
            {lines.map((line, k) => (
              <tspan key={k} x={x} y={y + (k - (lines.length - 1) / 2) * LINE_HEIGHT * size}>
                {line}
              </tspan>
            ))}
          </text>
        </g>
      ))}
    </g>
  );
}

function Legend({ circles }: { circles: SceneCircle[] }) {
  if (!circles.some(({ state, circle }) => state === 'active' && circle.role))
    return (
      <p class="hint">
        Faint circles are themes, and solid ones communities. Click one to go in, and beside it to go back.
      </p>
    );
  return (
    <p class="hint roles">
      <Dot colour="var(--authorities)" /> Authorities are linked to <Dot colour="var(--hubs)" /> Hubs link to them
      <Dot colour="var(--edge)" /> Affiliates are tied more loosely
    </p>
  );
}

/** `focus` is the key of the node that the panel shows. */
export function ThemeMap({ focus }: { focus: string }) {
  const container = useRef<HTMLDivElement>(null);
  const { camera, viewport, jumpTo, flyTo, zoom } = useCamera(container);
  const { opened, fetchNodes, error, retry } = useOpenedNodes();
  const { circles = [], wanted = [] } = viewport ? sceneOf(opened, camera, viewport) : {};
  useEffect(() => void fetchNodes(wanted));

  const asked = useAnswer('theme-map', focus === 'all' ? undefined : { node: [focus] }).answer?.nodes[0];
  const target = focus === 'all' ? WHOLE_MAP : asked?.key === focus ? asked : undefined;
  const hasStarted = useRef(false);
  useEffect(() => {
    if (target) (hasStarted.current ? flyTo : jumpTo)(target);
    hasStarted.current ||= target !== undefined;
  }, [focus, target?.x, target?.y, target?.radius]);

  const around = circles.filter(
    ({ state, x, y, radius }) =>
      state === 'entered' && viewport && Math.hypot(x - viewport.width / 2, y - viewport.height / 2) < radius,
  );
  const goTo = (circle: MapCircle | undefined) => {
    const address = circle ? addressOf(circle) : '/';
    if (address && (circle?.key ?? 'all') !== focus) navigate(address);
    flyTo(circle ?? WHOLE_MAP);
  };
  const goBack = (event: Event) => event.defaultPrevented || goTo(around.at(-2)?.circle);
  const enter = (event: MouseEvent, circle: MapCircle) => {
    if (!circle.key || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(circle);
  };
  const largest = viewport ? MAX_DRAWN_SCREENS * viewport.width : 0;
  return (
    <section class="map-panel" aria-label="The map of themes">
      <div class="map theme-map">
        <div class="canvas" ref={container}>
          {viewport && (
            <svg width={viewport.width} height={viewport.height} aria-hidden="true">
              {/* biome-ignore lint/a11y/noStaticElementInteractions: the panel's path does the same by keyboard */}
              <rect width="100%" height="100%" onClick={goBack} />
              {circles.map((shown) =>
                shown.state === 'active' ? (
                  <a
                    key={shown.key}
                    href={addressOf(shown.circle)}
                    tabindex={-1}
                    onClick={(event) => enter(event, shown.circle)}
                    onPointerEnter={() => pointedNode.set(shown.circle.url ?? shown.key)}
                    onPointerLeave={() => pointedNode.set(undefined)}
                  >
                    <title>{tooltip(shown)}</title>
                    <Shape shown={shown} />
                  </a>
                ) : (
                  shown.radius < largest && <Shape key={shown.key} shown={shown} />
                ),
              )}
              <Labels circles={circles} viewport={viewport} />
            </svg>
          )}
        </div>
        {error ? <Failed message={error} retry={retry} /> : !opened('all') && <Loading what="Drawing the map" />}
        {around.length > 0 && <p class="place-name">{circleName(around[around.length - 1])}</p>}
        <Zoom plus={() => zoom(ZOOM_STEP)} minus={() => zoom(1 / ZOOM_STEP)} fit={() => goTo(undefined)} />
      </div>
      <footer>
        <Legend circles={circles} />
      </footer>
    </section>
  );
}

// The map by sigma.js: it can be dragged and zoomed, and copes with thousands of communities.
import { UndirectedGraph } from 'graphology';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Sigma } from 'sigma';
import { useCell } from '../../cell.js';
import { isDark } from '../../colours.js';
import { communityAddress, navigate } from '../../router.js';
import { Names, Zoom } from './overlay.js';
import { FAINT_OPACITY, type Frame, MARGIN, type MapLine, type Picture, type Spot } from './picture.js';
import { pointed } from './pointed.js';

type MapGraph = UndirectedGraph<Spot, MapLine>;

/** Pixels of an edge that its smoothing takes. */
const FEATHER = 1;

function graphOf({ spots, lines }: Picture): MapGraph {
  const graph: MapGraph = new UndirectedGraph();
  for (const spot of spots) graph.addNode(spot.id, spot);
  for (const line of lines) graph.addEdge(line.source, line.target, line);
  return graph;
}

function draw(graph: MapGraph, container: HTMLElement) {
  const opacity = ({ isFaint }: Spot | MapLine) => (isFaint ? FAINT_OPACITY : 1);
  const side = Math.min(container.clientWidth, container.clientHeight) - 2 * MARGIN;
  const sigma = new Sigma(graph, container, {
    settings: {
      stagePadding: MARGIN,
      itemSizesReference: 'positions',
      renderLabels: false,
      minEdgeThickness: 1,
      maxCameraRatio: 2,
      enableCameraRotation: false,
      allowInvalidContainer: true,
    },
    styles: {
      // Its y axis points up, and its sizes are all in the units of the positions.
      nodes: {
        x: ({ x }) => x,
        y: ({ y }) => 1 - y,
        size: ({ radius }) => radius,
        color: ({ colour }) => colour,
        opacity,
        cursor: 'pointer',
      },
      edges: {
        size: ({ width }) => (width + FEATHER) / side,
        color: getComputedStyle(container).getPropertyValue('--thread'),
        opacity,
      },
    },
  });
  sigma.on('enterNode', ({ node }) => pointed.set(Number(node)));
  sigma.on('leaveNode', () => pointed.set(undefined));
  sigma.on('clickNode', ({ node }) => navigate(communityAddress(Number(node))));
  return sigma.setCustomBBox({ x: [0, 1], y: [0, 1] });
}

type Drawn = ReturnType<typeof draw>;

function frameOf(sigma: Drawn): Frame {
  const [start, end] = [sigma.graphToViewport({ x: 0, y: 1 }), sigma.graphToViewport({ x: 1, y: 0 })];
  return { left: start.x, top: start.y, side: end.x - start.x, radius: sigma.scaleSize(1), ...sigma.getDimensions() };
}

export function WebGlMap({ picture, onFailure }: { picture: Picture; onFailure: () => void }) {
  const container = useRef<HTMLDivElement>(null);
  const drawn = useRef<Drawn>(undefined);
  const [frame, setFrame] = useState<Frame>();
  const dark = useCell(isDark);
  useEffect(() => void drawn.current?.setGraph(graphOf(picture)), [picture]);
  useEffect(() => {
    try {
      const sigma = draw(graphOf(picture), container.current as HTMLElement);
      sigma.on('afterRender', () => setFrame(frameOf(sigma))).scheduleRefresh();
      const resizing = new ResizeObserver(() => sigma.scheduleRender());
      resizing.observe(sigma.getContainer());
      drawn.current = sigma;
      return () => {
        resizing.disconnect();
        sigma.kill();
      };
    } catch {
      return onFailure();
    }
  }, [dark]);
  const camera = () => drawn.current?.getCamera();
  return (
    <div class="map">
      <div class="canvas" ref={container} role="img" aria-label="A map of the communities that are in the list" />
      {frame && <Names picture={picture} frame={frame} />}
      <Zoom plus={() => camera()?.zoomIn()} minus={() => camera()?.zoomOut()} fit={() => camera()?.reset()} />
    </div>
  );
}

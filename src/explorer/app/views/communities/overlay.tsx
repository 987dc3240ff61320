// What lies over the map: the names, the community that is pointed at, and the zoom buttons.
// Names are drawn here because sigma.js lets its labels overlap.
import { useMemo } from 'preact/hooks';
import type { Disc } from '../../../../features/community/queries/map-layout.js';
import { useCell } from '../../cell.js';
import { Icon } from '../../parts/icon.js';
import { type Frame, onScreen, type Picture, type Spot } from './picture.js';
import { pointed } from './pointed.js';

const MAX_NAMES = 24;
/** Only so many of the spots in sight may get a name, or stand in the way of one. */
const CONSIDERED = 300;
/** In pixels: about the width of a letter and the height of a line, and the room that a name keeps round it. */
const [LETTER, LINE, ROOM_X, ROOM_Y] = [6.8, 14, 10, 22];

/** A text below a disc or above it, by its middle. It reaches as far to each side. */
function beside({ x, y, radius }: Disc, text: string, frame: Frame, direction = 1) {
  const reach = (LETTER * text.length) / 2;
  return {
    text,
    reach,
    x: Math.max(reach + 8, Math.min(frame.width - reach - 8, x)),
    y: y + direction * (radius + 10),
  };
}

type PlacedName = ReturnType<typeof beside> & { spot: Spot };

const collide = (a: PlacedName, b: PlacedName) =>
  Math.abs(a.x - b.x) < a.reach + b.reach + ROOM_X && Math.abs(a.y - b.y) < ROOM_Y;

const covers = (name: PlacedName, { x, y, radius }: Disc) =>
  Math.abs(name.x - x) < name.reach + radius / 2 && Math.abs(name.y - y) < LINE / 2 + radius;

/** Those of the best communities in sight, each if it is clear of those before, and of larger spots than its own. */
function chooseNames(spots: Spot[], frame: Frame): PlacedName[] {
  const inSight: (Disc & { spot: Spot })[] = [];
  for (const spot of spots) {
    const disc = onScreen(spot, frame);
    const isInSight = !spot.isFaint && disc.x > 0 && disc.x < frame.width && disc.y > 0 && disc.y < frame.height;
    if (isInSight && inSight.push({ ...disc, spot }) === CONSIDERED) break;
  }
  const chosen: PlacedName[] = [];
  for (const disc of inSight) {
    const hidden = (name: PlacedName) => inSight.filter((other) => covers(name, other));
    const [best] = [1, -1]
      .map((direction) => ({ ...beside(disc, disc.spot.label, frame, direction), spot: disc.spot }))
      .filter((name) => !chosen.some((other) => collide(name, other)))
      .filter((name) => hidden(name).every(({ radius }) => radius < disc.radius))
      .sort((a, b) => hidden(a).length - hidden(b).length);
    if (best && chosen.push(best) === MAX_NAMES) break;
  }
  return chosen;
}

function Pointed({ spot, picture, frame }: { spot: Spot; picture: Picture; frame: Frame }) {
  const centre = onScreen(spot, frame);
  const name = beside({ ...centre, radius: centre.radius + 6 }, spot.name, frame);
  const others = picture.lines.flatMap(({ source, target }) =>
    source === spot.id ? [target] : target === spot.id ? [source] : [],
  );
  return (
    <g class="lit">
      {others.map((id) => {
        const { x, y } = onScreen(picture.spots[id - 1], frame);
        return <line key={id} x1={centre.x} y1={centre.y} x2={x} y2={y} />;
      })}
      <circle cx={centre.x} cy={centre.y} r={centre.radius + 1} fill={spot.colour} />
      <rect x={name.x - name.reach - 8} y={name.y - 11} width={2 * name.reach + 16} height={22} rx={6} />
      <text x={name.x} y={name.y}>
        {name.text}
      </text>
    </g>
  );
}

export function Names({ picture, frame }: { picture: Picture; frame: Frame }) {
  const lit = picture.spots[(useCell(pointed) ?? 0) - 1];
  const names = useMemo(() => chooseNames(picture.spots, frame), [picture, frame]);
  return (
    <svg class="names" width={frame.width} height={frame.height} aria-hidden="true">
      {names.map(
        ({ spot, x, y }) =>
          spot !== lit && (
            <text key={spot.id} x={x} y={y}>
              {spot.label}
            </text>
          ),
      )}
      {lit && <Pointed spot={lit} picture={picture} frame={frame} />}
    </svg>
  );
}

const ZOOMS = { plus: 'Zoom in', minus: 'Zoom out', fit: 'Show the whole map' };

export const Zoom = (actions: Record<keyof typeof ZOOMS, () => void>) => (
  <div class="zoom">
    {(['plus', 'minus', 'fit'] as const).map((name) => (
      <button key={name} type="button" aria-label={ZOOMS[name]} title={ZOOMS[name]} onClick={actions[name]}>
        <Icon name={name} />
      </button>
    ))}
  </div>
);

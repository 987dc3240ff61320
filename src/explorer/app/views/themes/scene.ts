// The circles of the map that are in sight, and the nodes whose contents that takes. Its size depends on the screen
// alone. A circle that fills the screen is `entered`; its children are `active`, with names, and can be clicked; and
// theirs are a `preview`.
import type { Disc } from '../../../../features/community/queries/map-layout.js';
import type { MapCircle, OpenedCircle } from '../../../../features/community/queries/theme-map.js';
import { project, type Viewport } from './camera.js';

export interface SceneCircle extends Disc {
  /** Unique in the scene. */
  key: string;
  /** The key of the node that holds it. */
  parent: string;
  circle: MapCircle;
  state: 'entered' | 'active' | 'preview';
}

export interface Scene {
  /** Each before those inside it. */
  circles: SceneCircle[];
  wanted: string[];
}

/** A share of the screen's shorter side. It lies between the camera's radius, and that of the largest child then. */
const ENTERED_RADIUS = 0.4;
/** In pixels: the least radius at which a circle is drawn, and at which its contents are. Pages cost most to read. */
const [DRAWN_RADIUS, PREVIEW_RADIUS, PAGE_PREVIEW_RADIUS] = [1, 30, 50];

function isInSight({ x, y, radius }: Disc, { width, height }: Viewport): boolean {
  return radius >= DRAWN_RADIUS && Math.hypot(Math.max(0, -x, x - width), Math.max(0, -y, y - height)) < radius;
}

export function sceneOf(opened: (key: string) => OpenedCircle | undefined, camera: Disc, viewport: Viewport): Scene {
  const scene: Scene = { circles: [], wanted: [] };
  const enteredRadius = ENTERED_RADIUS * Math.min(viewport.width, viewport.height);
  const visit = (key: string, isEntered: boolean) => {
    scene.wanted.push(key);
    for (const circle of opened(key)?.children ?? []) {
      const disc = project(circle, camera, viewport);
      if (!isInSight(disc, viewport)) continue;
      const state = !isEntered ? 'preview' : circle.key && disc.radius >= enteredRadius ? 'entered' : 'active';
      scene.circles.push({ ...disc, key: circle.key ?? `${key} ${circle.url}`, parent: key, circle, state });
      const least = circle.type === 'community' ? PAGE_PREVIEW_RADIUS : PREVIEW_RADIUS;
      if (circle.key && isEntered && disc.radius >= least) visit(circle.key, state === 'entered');
    }
  };
  visit('all', true);
  return scene;
}

// Which part of the map is in sight, and how dragging, the wheel and a pinch change that.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Disc } from '../../../../features/community/queries/map-layout.js';

export interface Viewport {
  width: number;
  height: number;
}

export const WHOLE_MAP: Disc = { x: 0, y: 0, radius: 1 };

/** The camera is a circle of the map. On the screen its radius is this share of the shorter side. */
const FILL = 0.485;
const [MIN_RADIUS, MAX_RADIUS] = [1e-11, 1.5];
const FLIGHT_MILLISECONDS = 450;
const ZOOM_A_WHEEL_PIXEL = 0.002;
const PIXELS_A_WHEEL_LINE = 30;
/** A pointer that moves further than this is dragging, and does not click. */
const DRAG_PIXELS = 4;

const scaleOf = (camera: Disc, { width, height }: Viewport) => (FILL * Math.min(width, height)) / camera.radius;

export function project({ x, y, radius }: Disc, camera: Disc, viewport: Viewport): Disc {
  const scale = scaleOf(camera, viewport);
  return {
    x: viewport.width / 2 + scale * (x - camera.x),
    y: viewport.height / 2 + scale * (y - camera.y),
    radius: scale * radius,
  };
}

/** The radius changes by a constant factor in each instant, and the centre in step with it: a zoom about one point. */
function between(from: Disc, to: Disc, time: number): Disc {
  const radius = from.radius * (to.radius / from.radius) ** time;
  const isZoom = Math.abs(to.radius / from.radius - 1) > 0.01;
  const share = isZoom ? (radius - from.radius) / (to.radius - from.radius) : time;
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), radius };
}

export function useCamera(container: RefObject<HTMLElement | null>) {
  const [camera, setCamera] = useState(WHOLE_MAP);
  const [viewport, setViewport] = useState<Viewport>();
  const now = useRef(camera);
  const flight = useRef(0);

  function jumpTo({ x, y, radius }: Disc): void {
    cancelAnimationFrame(flight.current);
    const within = (value: number) => Math.max(-1, Math.min(1, value));
    now.current = { x: within(x), y: within(y), radius: Math.max(MIN_RADIUS, Math.min(MAX_RADIUS, radius)) };
    setCamera(now.current);
  }

  function flyTo(to: Disc): void {
    const [from, start] = [now.current, performance.now()];
    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const step = () => {
      const time = isStill ? 1 : Math.min(1, (performance.now() - start) / FLIGHT_MILLISECONDS);
      jumpTo(between(from, to, 1 - (1 - time) ** 3));
      if (time < 1) flight.current = requestAnimationFrame(step);
    };
    step();
  }

  useLayoutEffect(() => {
    const element = container.current as HTMLElement;
    const stop = new AbortController();
    const { signal } = stop;
    const pointers = new Map<number, PointerEvent>();
    let dragged = 0;
    /** Moves the map by (dx, dy) pixels, and magnifies it about a pointer. */
    const move = (dx: number, dy: number, magnification: number, { clientX, clientY }: MouseEvent) => {
      const box = element.getBoundingClientRect();
      const { x, y, radius } = now.current;
      const scale = scaleOf(now.current, box);
      const next = Math.min(MAX_RADIUS, radius / magnification);
      const pull = 1 - next / radius;
      jumpTo({
        x: x + (pull * (clientX - box.left - box.width / 2) - dx) / scale,
        y: y + (pull * (clientY - box.top - box.height / 2) - dy) / scale,
        radius: next,
      });
    };
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_A_WHEEL_LINE);
      move(0, 0, Math.exp(-ZOOM_A_WHEEL_PIXEL * pixels), event);
    };
    const onDown = (event: PointerEvent) => {
      if (event.button === 0) pointers.set(event.pointerId, event);
      dragged = 0;
    };
    const onMove = (event: PointerEvent) => {
      const last = pointers.get(event.pointerId);
      if (!last) return;
      pointers.set(event.pointerId, event);
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      dragged += Math.hypot(dx, dy);
      const other = [...pointers.values()].find((pointer) => pointer !== event);
      const apart = (one: PointerEvent, two: PointerEvent) => Math.hypot(one.x - two.x, one.y - two.y) || 1;
      if (other) move(0, 0, apart(event, other) / apart(last, other), other);
      else move(dx, dy, 1, event);
    };
    const onUp = (event: PointerEvent) => pointers.delete(event.pointerId);
    element.addEventListener('wheel', onWheel, { signal, passive: false });
    element.addEventListener('pointerdown', onDown, { signal });
    element.addEventListener('click', (event) => dragged > DRAG_PIXELS && event.preventDefault(), {
      signal,
      capture: true,
    });
    element.addEventListener('dragstart', (event) => event.preventDefault(), { signal });
    addEventListener('pointermove', onMove, { signal });
    addEventListener('pointerup', onUp, { signal });
    addEventListener('pointercancel', onUp, { signal });
    const resizing = new ResizeObserver(() =>
      setViewport({ width: element.clientWidth, height: element.clientHeight }),
    );
    resizing.observe(element);
    return () => {
      stop.abort();
      resizing.disconnect();
      cancelAnimationFrame(flight.current);
    };
  }, []);

  const zoom = (magnification: number) => flyTo({ ...now.current, radius: now.current.radius / magnification });
  return { camera, viewport, jumpTo, flyTo, zoom };
}

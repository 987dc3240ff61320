// Names for the circles in sight: the largest first, each wrapped inside its circle, and none over another.
import { bare, clipped } from '../../format.js';
import type { Viewport } from './camera.js';
import type { SceneCircle } from './scene.js';

export interface MapLabel {
  key: string;
  style: 'name' | 'title' | 'inner';
  lines: string[];
  /** The middle, the font size and the box, in pixels. */
  x: number;
  y: number;
  size: number;
  width: number;
  height: number;
}

const MAX_LABELS = 170;
const MAX_LINES = 3;
const LONG_WORD = 14;
/** In pixels. */
const [MIN_RADIUS, MIN_FONT, MAX_FONT, MIN_WIDTH] = [16, 9.5, 19, 44];
const [MIN_HEADED_RADIUS, MIN_INNER_RADIUS, MAX_HEADING_FONT, MAX_INNER_FONT] = [70, 21, 16, 12];
/** In ems. */
export const LINE_HEIGHT = 1.2;
const LETTER_WIDTH = 0.58;
const WIDE_LETTER = /[\u2e80-\ud7ff\uff00-\uff60]/g;

/** In letters of ordinary width. */
const lengthOf = (text: string) => text.length + (text.match(WIDE_LETTER)?.length ?? 0);

export const circleName = ({ circle }: SceneCircle): string => circle.name.trim() || bare(circle.url ?? '');

function wrap(text: string, letters: number, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = lines.length > 0 ? `${lines.at(-1)} ${word}` : undefined;
    if (longer && (lengthOf(longer) <= letters || lines.length === most)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => clipped(line, Math.ceil(((letters + 1) * line.length) / lengthOf(line))));
}

function labelOf(circle: SceneCircle): MapLabel {
  const { key, x, y, radius } = circle;
  const style = circle.state === 'preview' ? 'inner' : 'name';
  const name = clipped(circleName(circle), 90);
  // Smaller type, if that saves the longest word from being cut.
  const fitting = (1.75 * radius) / (LETTER_WIDTH * Math.min(LONG_WORD, Math.max(...name.split(/\s+/).map(lengthOf))));
  const size = Math.max(MIN_FONT, Math.min(style === 'inner' ? MAX_INNER_FONT : MAX_FONT, 8 + radius / 10, fitting));
  const letters = Math.floor(Math.max(MIN_WIDTH, 1.75 * radius) / (LETTER_WIDTH * size));
  const most = Math.max(2, Math.min(MAX_LINES, Math.floor((1.3 * radius) / (LINE_HEIGHT * size))));
  const lines = wrap(name, letters, most);
  const width = LETTER_WIDTH * size * Math.max(...lines.map(lengthOf));
  return { key, style, lines, x, y, size, width, height: LINE_HEIGHT * size * lines.length };
}

const collide = (a: MapLabel, b: MapLabel) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** A circle that has room for the names of those inside it has its own as a heading, on its upper rim. */
function headingOf(circle: SceneCircle): MapLabel {
  const size = Math.min(MAX_HEADING_FONT, 11 + circle.radius / 30);
  const lines = wrap(circleName(circle), Math.floor((1.8 * circle.radius) / (LETTER_WIDTH * size)), 1);
  const width = (LETTER_WIDTH * lengthOf(lines[0]) + 1.5) * size;
  const y = circle.y - circle.radius + size;
  return { key: circle.key, style: 'title', lines, x: circle.x, y, size, width, height: 1.6 * size };
}

export function labelsOf(circles: SceneCircle[], { width, height }: Viewport): MapLabel[] {
  const labels: MapLabel[] = [];
  const add = (label: MapLabel) =>
    labels.length < MAX_LABELS &&
    Math.abs(label.x - width / 2) < (width - label.width) / 2 &&
    Math.abs(label.y - height / 2) < (height - label.height) / 2 &&
    !labels.some((other) => collide(label, other)) &&
    labels.push(label) > 0;
  const large = circles.filter(({ radius }) => radius >= MIN_RADIUS).sort((a, b) => b.radius - a.radius);
  const inner = large.filter(
    ({ state, circle, radius }) => state === 'preview' && circle.key && radius >= MIN_INNER_RADIUS,
  );
  const headed = new Set<string>();
  for (const circle of large.filter(({ state }) => state === 'active')) {
    const hasRoom = circle.radius >= MIN_HEADED_RADIUS && inner.some(({ parent }) => parent === circle.key);
    if (hasRoom && add(headingOf(circle))) headed.add(circle.key);
    else add(labelOf(circle));
  }
  for (const circle of inner) if (headed.has(circle.parent)) add(labelOf(circle));
  return labels;
}

// The degree distributions, on logarithmic scales.
import type { DegreeDistribution } from '../../../../features/inspect/degrees.js';
import { useAnswer } from '../../api.js';
import { clipped, compact, count, counted, nameOf } from '../../format.js';
import { Card } from '../../parts/layout.js';
import { Answered } from '../../parts/states.js';
import { pageAddress } from '../../router.js';

const [WIDTH, HEIGHT, TOP, MAX_STEP] = [600, 150, 18, 60];
/** With more bins than this, the ranges do not fit under them. */
const ROOMY = 10;

function Histogram({ distribution: { bins, highest }, links }: { distribution: DegreeDistribution; links: string }) {
  const step = Math.min(MAX_STEP, WIDTH / bins.length);
  const tallest = Math.log1p(Math.max(1, ...bins.map(({ pages }) => pages)));
  return (
    <>
      <svg
        class="drawing histogram"
        viewBox={`0 0 ${WIDTH} ${TOP + HEIGHT + 22}`}
        role="img"
        aria-label={`Pages by their number of ${links}`}
      >
        {bins.map(({ from, to, pages }, bin) => {
          const height = (HEIGHT * Math.log1p(pages)) / tallest;
          const range = from === to ? `${from}` : `${count(from)}–${count(to)}`;
          return (
            <g key={from} transform={`translate(${step * (bin + 0.5)} ${TOP + HEIGHT})`}>
              <title>{`${counted(pages, 'page')} with ${range} ${links}`}</title>
              <rect x={2 - step / 2} y={-height} width={step - 4} height={height} rx={2} />
              <text y={-height - 5}>{compact(pages)}</text>
              <text class="axis" y={16}>
                {bins.length > ROOMY ? compact(from) : range}
              </text>
            </g>
          );
        })}
      </svg>
      {highest && (
        <p class="hint">
          The most, {count(highest.degree)}: <a href={pageAddress(highest.url)}>{clipped(nameOf(highest), 60)}</a>
        </p>
      )}
    </>
  );
}

export function Degrees() {
  const asked = useAnswer('degrees', {});
  return (
    <div class="columns">
      {(['in', 'out'] as const).map((direction) => (
        <Card
          key={direction}
          title={`Pages by their ${direction}-links`}
          hint="Links along the bottom; both scales are logarithmic"
        >
          <Answered asked={asked} waiting="Counting">
            {(degrees) => <Histogram distribution={degrees[direction]} links={`${direction}-links`} />}
          </Answered>
        </Card>
      ))}
    </div>
  );
}

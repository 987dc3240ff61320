// The links from a community's best hubs to its best authorities, drawn in two ways.
import { useState } from 'preact/hooks';
import type { CommunityDetail, DetailedMember } from '../../../../features/community/queries/detail.js';
import { bare, capitalised, clipped, count, nameOf } from '../../format.js';
import type { Side } from '../../parts/pages.js';
import { pageAddress } from '../../router.js';
import { isInCore } from './members.js';

interface DrawingProps {
  community: CommunityDetail;
  /** The id of the core to mark, or 0 for all. */
  core: number;
}

/** Each link, by the places of its ends. Those of cores come last, to be drawn on top. */
function linksOf({ community: { hubs, authorities, matrix }, core }: DrawingProps) {
  const links = matrix.flatMap((places, hub) =>
    places.map((authority) => {
      const [from, to] = [hubs.rows[hub], authorities.rows[authority]];
      const inCore = from.cores.some((id) => (!core || id === core) && to.cores.includes(id));
      return { key: `${hub} ${authority}`, hubs: hub, authorities: authority, from, to, inCore };
    }),
  );
  return links
    .filter(({ from, to }) => from.verdict !== 'out' && to.verdict !== 'out')
    .sort((a, b) => Number(a.inCore) - Number(b.inCore));
}

function caption(community: CommunityDetail, side: Side): string {
  const { rows, total } = community[side];
  return rows.length < total ? `The best ${rows.length} of ${count(total)} ${side}` : capitalised(side);
}

/** Where titles repeat, as "Links" and "Home" do, only addresses tell pages apart. */
function labelOf(member: DetailedMember, others: DetailedMember[], length: number): string {
  const isShared = others.some((other) => other !== member && nameOf(other) === nameOf(member));
  return clipped(isShared ? bare(member.url) : nameOf(member), length);
}

const [WIDTH, TOP, ROW, LABEL_WIDTH, LABEL_LENGTH] = [900, 26, 19, 270, 38];
const COLUMN_X = { hubs: LABEL_WIDTH, authorities: WIDTH - LABEL_WIDTH };

export function Bipartite({ community, core }: DrawingProps) {
  const [pointed, setPointed] = useState<{ side: Side; place: number }>();
  const height = ROW * Math.max(community.hubs.rows.length, community.authorities.rows.length, 12);
  const y = (side: Side, place: number) => TOP + (height * (place + 0.5)) / community[side].rows.length;
  const column = (side: Side, outwards: number) => (
    <g class={side} text-anchor={outwards < 0 ? 'end' : 'start'}>
      <text class="caption" x={COLUMN_X[side] + 14 * outwards} y={12}>
        {caption(community, side)}
      </text>
      {community[side].rows.map((member, place, rows) => (
        <a
          key={member.url}
          href={pageAddress(member.url)}
          tabindex={-1}
          class={`${member.verdict ?? ''} ${isInCore(member, core) ? 'core' : ''}`}
          onPointerEnter={() => setPointed({ side, place })}
          onPointerLeave={() => setPointed(undefined)}
        >
          <title>{member.url}</title>
          <circle cx={COLUMN_X[side]} cy={y(side, place)} r={3 + 4 * (member.score / rows[0].score || 0)} />
          <text x={COLUMN_X[side] + 14 * outwards} y={y(side, place) + 4}>
            {labelOf(member, rows, LABEL_LENGTH)}
          </text>
        </a>
      ))}
    </g>
  );
  return (
    <svg
      class={`drawing bipartite ${pointed ? 'pointing' : ''}`}
      viewBox={`0 0 ${WIDTH} ${TOP + height}`}
      role="img"
      aria-label="Hubs on the left, linked to authorities on the right"
    >
      {linksOf({ community, core }).map((link) => {
        const [from, to] = [y('hubs', link.hubs), y('authorities', link.authorities)];
        return (
          <path
            key={link.key}
            class={`${link.inCore ? 'core' : ''} ${pointed && link[pointed.side] === pointed.place ? 'lit' : ''}`}
            d={`M${COLUMN_X.hubs} ${from}C${WIDTH / 2} ${from} ${WIDTH / 2} ${to} ${COLUMN_X.authorities} ${to}`}
          />
        );
      })}
      {column('hubs', -1)}
      {column('authorities', 1)}
    </svg>
  );
}

const [MAX_CELL, GRID_WIDTH, HEAD_HEIGHT, SIDE_WIDTH, HEAD_LENGTH, SIDE_LENGTH] = [24, 620, 150, 210, 24, 30];

export function Matrix({ community, core }: DrawingProps) {
  const [hubs, authorities] = [community.hubs.rows, community.authorities.rows];
  const cell = Math.min(MAX_CELL, GRID_WIDTH / Math.max(hubs.length, authorities.length));
  const spare = (GRID_WIDTH - cell * authorities.length) / 2;
  const x = (place: number) => SIDE_WIDTH + cell * place;
  const y = (place: number) => HEAD_HEIGHT + cell * place;
  const label = (member: DetailedMember, text: string, transform: string) => (
    <a key={member.url} href={pageAddress(member.url)} tabindex={-1} class={member.verdict}>
      <title>{member.url}</title>
      <text transform={transform}>{text}</text>
    </a>
  );
  return (
    <svg
      class="drawing matrix"
      viewBox={`${-spare} 0 ${WIDTH} ${y(hubs.length) + 4}`}
      role="img"
      aria-label="A row for each hub, a column for each authority, and a square for each link"
    >
      <g class="authorities">
        <text class="caption" x={SIDE_WIDTH - 8} y={HEAD_HEIGHT - 40} text-anchor="end">
          {caption(community, 'authorities')} →
        </text>
        {authorities.map((member, place) =>
          label(
            member,
            labelOf(member, authorities, HEAD_LENGTH),
            `translate(${x(place + 0.5) + 3} ${HEAD_HEIGHT - 6}) rotate(-65)`,
          ),
        )}
      </g>
      <g class="hubs" text-anchor="end">
        <text class="caption" x={SIDE_WIDTH - 8} y={HEAD_HEIGHT - 14}>
          {caption(community, 'hubs')} ↓
        </text>
        {hubs.map((member, place) =>
          label(member, labelOf(member, hubs, SIDE_LENGTH), `translate(${SIDE_WIDTH - 8} ${y(place + 0.5) + 4})`),
        )}
      </g>
      <rect class="ground" x={x(0)} y={y(0)} width={cell * authorities.length} height={cell * hubs.length} rx={3} />
      {linksOf({ community, core }).map((link) => (
        <rect
          key={link.key}
          class={link.inCore ? 'core' : ''}
          x={x(link.authorities) + 1}
          y={y(link.hubs) + 1}
          width={cell - 2}
          height={cell - 2}
          rx={2}
        >
          <title>{`${nameOf(link.from)} → ${nameOf(link.to)}`}</title>
        </rect>
      ))}
    </svg>
  );
}

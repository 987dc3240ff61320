// How a community's members link: as a drawing, as a matrix, or core by core.
import type { CommunityDetail } from '../../../../features/community/queries/detail.js';
import { useAnswer } from '../../api.js';
import { capitalised, counted } from '../../format.js';
import { Segments, Select } from '../../parts/controls.js';
import { Card } from '../../parts/layout.js';
import { PageName } from '../../parts/pages.js';
import { Answered } from '../../parts/states.js';
import { setParameters, useCountParameter, useParameter } from '../../router.js';
import { Bipartite, Matrix } from './drawings.js';

const MATRIX_SIDE = 30;

const LargeMatrix = ({ id, core }: { id: number; core: number }) => (
  <Answered asked={useAnswer('community', { id, limit: MATRIX_SIDE })}>
    {(community) => <Matrix community={community} core={core} />}
  </Answered>
);

/** A core's pages need not be among the best members, so they are listed too. */
const CorePages = ({ core }: { core: number }) => (
  <Answered asked={useAnswer('core', { id: core })}>
    {(pages) => (
      <div class="columns core-pages">
        {(['fans', 'centers'] as const).map((side) => (
          <div key={side}>
            <h3>
              {capitalised(side)} of core {core}
            </h3>
            {pages[side].map((url) => (
              <PageName key={url} page={{ url, title: '' }} />
            ))}
          </div>
        ))}
      </div>
    )}
  </Answered>
);

export function Structure({ community }: { community: CommunityDetail }) {
  const [view, core] = [useParameter('view'), useCountParameter('core')];
  const cores = community.cores.map(
    ({ id, fans, centers }) =>
      [`${id}`, `Core ${id}: ${counted(fans, 'fan')} × ${counted(centers, 'center')}`] as const,
  );
  const actions = (
    <div class="actions">
      <Select
        label="The core to mark"
        value={`${core || ''}`}
        choices={[['', 'Every core'], ...cores]}
        onChoose={(id) => setParameters({ core: id })}
      />
      <Segments
        label="How to show the links"
        value={view}
        choices={[
          ['', 'Drawing'],
          ['matrix', 'Matrix'],
        ]}
        onChoose={(chosen) => setParameters({ view: chosen })}
      />
    </div>
  );
  return (
    <Card title="Links" hint="Cores are in colour: in a core, every hub links to every authority" actions={actions}>
      {view === 'matrix' ? (
        <LargeMatrix id={community.id} core={core} />
      ) : (
        <Bipartite community={community} core={core} />
      )}
      {core > 0 && <CorePages core={core} />}
    </Card>
  );
}

// One community: what it is, how its members link, who they are, and what lies next to it.
import type { CommunityDetail } from '../../../../features/community/queries/detail.js';
import { save, useAnswer } from '../../api.js';
import { capitalised, count, counted, percent } from '../../format.js';
import { Download, Verdicts } from '../../parts/controls.js';
import { Card, CategoryTag, Facts } from '../../parts/layout.js';
import { CommunityItem } from '../../parts/pages.js';
import { Renamable } from '../../parts/renamable.js';
import { Answered, Empty } from '../../parts/states.js';
import { CopiedNote, evidenceText, MoveToTheme, ThemePath } from '../../parts/themes.js';
import { searchAddress, useTitle } from '../../router.js';
import { useRun } from '../../run.js';
import { Affiliates, LISTED, Members } from './members.js';
import { Structure } from './structure.js';

const NEIGHBOURS = 20;
const TERMS = 10;

function Heading({ community }: { community: CommunityDetail }) {
  const { id, name, foundName, terms, verdict, category, categoryShare = 0 } = community;
  const { stats, hasText } = useRun();
  return (
    <header class="heading">
      <div>
        {stats.themes > 0 && <ThemePath path={community.themePath} isCopied={community.kind === 'copied'} />}
        <p class="eyebrow">
          Community {count(id)} of {count(stats.communities)}
          {foundName && ` · found as “${foundName}”`}
          {community.moved && ' · moved to this theme by a curator'}
          {verdict === 'out' && ' · marked out, so exports leave it out'}
        </p>
        <Renamable
          name={name}
          fallback={foundName ?? name}
          onRename={(typed) => save('decide-community', { id, name: typed })}
        />
        <p class="tags">
          {terms.slice(0, TERMS).map((term) => (
            <a key={term} class="tag" href={hasText ? searchAddress(term) : undefined}>
              {term}
            </a>
          ))}
        </p>
      </div>
      <div class="actions">
        <Verdicts
          subject={name}
          verdict={verdict}
          withWords
          onDecide={(next) => save('decide-community', { id, verdict: next })}
        />
        <MoveToTheme community={community} />
        <Download what="communities" community={id} format="csv">
          CSV
        </Download>
        <Download what="communities" community={id} format="gexf">
          GEXF
        </Download>
      </div>
      <Facts
        facts={[
          ['Authorities', count(community.authorityCount)],
          ['Hubs', count(community.hubCount)],
          community.affiliateCount > 0 ? ['Affiliates', count(community.affiliateCount)] : undefined,
          ['Links', count(community.linkCount), 'From its hubs to its authorities'],
          ['Density', percent(community.density), 'The share of hub and authority pairs that are linked'],
          ['Cores', count(community.coreCount)],
          ['Score', count(Math.round(community.score)), 'How far its links exceed what chance would give'],
          ['Kind', capitalised(community.kind), evidenceText(community)],
          category && [
            `Category (${percent(categoryShare)} of members)`,
            <CategoryTag key={category} category={category} />,
          ],
        ]}
      />
    </header>
  );
}

const Neighbours = ({ id }: { id: number }) => (
  <Card title="Neighbours" hint="Communities that it overlaps or cites">
    <Answered asked={useAnswer('neighbours', { id, limit: NEIGHBOURS })}>
      {({ rows: neighbours }) =>
        neighbours.length === 0 ? (
          <Empty>It touches no other community.</Empty>
        ) : (
          <ul class="rows">
            {neighbours.map(({ shared, links, ...community }) => (
              <CommunityItem key={community.id} community={community}>
                {[shared > 0 && counted(shared, 'shared page'), links > 0 && `${counted(links, 'link')} to it`]
                  .filter(Boolean)
                  .join(' · ')}
              </CommunityItem>
            ))}
          </ul>
        )
      }
    </Answered>
  </Card>
);

export function CommunityView({ id }: { id: number }) {
  const asked = useAnswer('community', { id, limit: LISTED });
  useTitle(asked.answer?.name);
  return (
    <div class="sheet">
      <Answered asked={asked}>
        {(community) => (
          <>
            <Heading community={community} />
            <CopiedNote community={community} />
            <div class="columns with-aside">
              <Structure community={community} />
              <aside class="as-tall">
                <Neighbours id={id} />
              </aside>
            </div>
            <div class="columns ragged">
              <Members community={community} side="hubs" />
              <Members community={community} side="authorities" />
            </div>
            {community.affiliateCount > 0 && <Affiliates id={id} />}
          </>
        )}
      </Answered>
    </div>
  );
}

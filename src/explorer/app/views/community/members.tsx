// One side of a community, a row for each member, with the links behind it and the curator's verdict.
import { useState } from 'preact/hooks';
import type { Judgement } from '../../../../features/community/queries/decisions.js';
import type { CommunityDetail, DetailedMember } from '../../../../features/community/queries/detail.js';
import { save, useAnswer } from '../../api.js';
import { capitalised, counted, nameOf } from '../../format.js';
import { Entry, Pager, Verdicts } from '../../parts/controls.js';
import { Icon } from '../../parts/icon.js';
import { Card } from '../../parts/layout.js';
import { CaptureLink, LinkDetails, PageName, Score, type Side } from '../../parts/pages.js';
import { Answered, Empty } from '../../parts/states.js';
import { setParameters, useCountParameter } from '../../router.js';
import { useRun } from '../../run.js';

export const LISTED = 20;
const LINKS_LISTED = 10;

const HINTS = {
  hubs: 'Pages that link to many of the authorities',
  authorities: 'Pages that many of the hubs link to',
};

/** With a core chosen, whether the member is in that one; otherwise whether it is in any. */
export const isInCore = ({ cores }: DetailedMember, core: number): boolean =>
  core ? cores.includes(core) : cores.length > 0;

function Evidence({ id, url }: { id: number; url: string }) {
  const [offset, setOffset] = useState(0);
  return (
    <div class="evidence">
      <Answered asked={useAnswer('membership', { id, url, offset, limit: LINKS_LISTED })}>
        {({ total, rows }) => (
          <>
            {total === 0 && <Empty>No link that counts ties it to the other members.</Empty>}
            <ul class="rows">
              {rows.map((link) => (
                <li key={`${link.direction} ${link.url}`}>
                  <span class="place">{link.direction === 'in' ? 'from' : 'to'}</span>
                  <PageName page={link} />
                  <LinkDetails link={link} />
                </li>
              ))}
            </ul>
            <Pager offset={offset} limit={LINKS_LISTED} total={total} onMove={setOffset} />
          </>
        )}
      </Answered>
    </div>
  );
}

interface MemberProps {
  community: CommunityDetail;
  side: Side;
  member: DetailedMember;
  place: number;
}

function Member({ community: { id, ...community }, side, member, place }: MemberProps) {
  const { url, score, links, cores, verdict } = member;
  const core = useCountParameter('core');
  const [isOpen, setOpen] = useState(false);
  return (
    <li class={verdict}>
      <span class="place">{place}</span>
      <PageName page={member} />
      <CaptureLink url={url} />
      {isInCore(member, core) && (
        <span class="tag core" title={`In ${cores.length === 1 ? 'core' : 'cores'} ${cores.join(', ')}`}>
          core
        </span>
      )}
      <Score value={score} best={community[side].rows[0].score} side={side} />
      <button
        type="button"
        class="quiet opener"
        aria-expanded={isOpen}
        title="Why it is a member"
        onClick={() => setOpen(!isOpen)}
      >
        {counted(links, 'link')}
        <Icon name="down" />
      </button>
      <Verdicts
        subject={nameOf(member)}
        verdict={verdict}
        onDecide={(next) => save('decide-member', { id, url, verdict: next })}
      />
      {isOpen && <Evidence id={id} url={url} />}
    </li>
  );
}

/** A judged affiliate leaves the list, so the notice offers the way back. */
function judgeAffiliate(id: number, url: string, verdict: Judgement): void {
  const undo = () => save('decide-member', { id, url, verdict: 'undecided' });
  if (verdict !== 'undecided')
    save(
      'decide-member',
      { id, url, verdict },
      { message: verdict === 'in' ? 'It is now a member' : 'Left out', undo },
    );
}

export function Affiliates({ id }: { id: number }) {
  const offset = useCountParameter('affiliates');
  return (
    <Card title="Affiliates" hint="Neither hubs nor authorities, but most of their links tie them here">
      <Answered asked={useAnswer('affiliates', { id, offset, limit: LISTED })}>
        {({ total, rows }) => (
          <>
            <ol class="rows" aria-label="Affiliates">
              {rows.map((page, k) => (
                <li key={page.url}>
                  <span class="place">{offset + k + 1}</span>
                  <PageName page={page} />
                  <CaptureLink url={page.url} />
                  <Score value={page.score} best={1} side="authorities" />
                  <Verdicts
                    subject={nameOf(page)}
                    verdict={undefined}
                    onDecide={(verdict) => judgeAffiliate(id, page.url, verdict)}
                  />
                </li>
              ))}
            </ol>
            <Pager
              offset={offset}
              limit={LISTED}
              total={total}
              onMove={(to) => setParameters({ affiliates: to || undefined })}
            />
          </>
        )}
      </Answered>
    </Card>
  );
}

export function Members({ community, side }: { community: CommunityDetail; side: Side }) {
  const { id } = community;
  const { readOnly } = useRun();
  const offset = useCountParameter(side);
  const later = useAnswer('community', offset > 0 ? { id, offset, limit: LISTED } : undefined);
  const add = (url: string) =>
    save(
      'decide-member',
      { id, url, verdict: 'in' },
      { message: 'Added, at the end of the side with which it has more links' },
    );
  return (
    <Card title={capitalised(side)} hint={HINTS[side]}>
      <Answered asked={offset > 0 ? later : { ...later, answer: community }}>
        {({ [side]: members }) => (
          <ol class="rows" aria-label={capitalised(side)}>
            {members.rows.map((member, k) => (
              <Member
                key={member.url}
                community={community}
                side={side}
                member={member}
                place={members.offset + k + 1}
              />
            ))}
          </ol>
        )}
      </Answered>
      <Pager
        offset={offset}
        limit={LISTED}
        total={community[side].total}
        onMove={(to) => setParameters({ [side]: to || undefined })}
      />
      {!readOnly && side === 'authorities' && (
        <Entry label="The URL of a page that belongs here" action="Add" onEnter={add} />
      )}
    </Card>
  );
}

// What the run would not take: rejected groups of pages, and damaged places in files.
import { useState } from 'preact/hooks';
import type { RejectedRow } from '../../../../features/prune/queries/rejected.js';
import { useAnswer } from '../../api.js';
import { count, counted } from '../../format.js';
import { Download, Pager } from '../../parts/controls.js';
import { Card } from '../../parts/layout.js';
import { PageName } from '../../parts/pages.js';
import { Answered, Empty } from '../../parts/states.js';
import { useRun } from '../../run.js';

const LISTED = 10;

const Urls = ({ title, urls }: { title: string; urls: string[] }) => (
  <div>
    <h3>{title}</h3>
    {urls.slice(0, LISTED).map((url) => (
      <PageName key={url} page={{ url, title: '' }} />
    ))}
    {urls.length > LISTED && <p class="hint">and {count(urls.length - LISTED)} more, in the download</p>}
  </div>
);

const Group = ({ group: { kind, pages, sites, targets } }: { group: RejectedRow }) => (
  <details>
    <summary>
      <span class="tag">{kind}</span>
      <span class="named">{sites.slice(0, 4).join(', ')}</span>
      <span class="hint">
        {counted(pages.length, 'page')} × {counted(targets.length, 'link')}
      </span>
    </summary>
    <div class="columns">
      <Urls title="The pages" urls={pages} />
      <Urls title="What they link to" urls={targets} />
    </div>
  </details>
);

export function Rejected() {
  const { mirrors = 0, farms = 0 } = useRun().stats.rejected ?? {};
  const total = mirrors + farms;
  const [offset, setOffset] = useState(0);
  const asked = useAnswer('rejected', total > 0 ? { offset, limit: LISTED } : undefined);
  return (
    <Card
      title="Rejected mirrors and farms"
      hint="Pages that repeat one list of links, or come from one source; each group counts as one fan"
      actions={
        total > 0 && (
          <Download what="rejected" format="csv">
            CSV
          </Download>
        )
      }
    >
      {total === 0 ? (
        <Empty>None was rejected.</Empty>
      ) : (
        <Answered asked={asked}>{({ rows }) => rows.map((group) => <Group key={group.id} group={group} />)}</Answered>
      )}
      <Pager offset={offset} limit={LISTED} total={total} onMove={setOffset} />
    </Card>
  );
}

export function Problems() {
  const { damaged, damagedFiles, skipped } = useRun().stats;
  const [offset, setOffset] = useState(0);
  const asked = useAnswer('problems', damaged > 0 ? { offset, limit: LISTED } : undefined);
  return (
    <Card
      title="Damaged files"
      hint={
        damaged > 0
          ? `${counted(damaged, 'place')} in ${counted(damagedFiles, 'file')}; the rest was read`
          : 'Every file was read to its end, and none was damaged'
      }
      actions={
        damaged > 0 && (
          <Download what="problems" format="csv">
            CSV
          </Download>
        )
      }
    >
      {damaged > 0 && (
        <Answered asked={asked}>
          {({ total, rows }) => (
            <>
              <ul class="rows">
                {rows.map(({ file, place, cause }) => (
                  <li key={`${file} ${place} ${cause}`}>
                    <div class="problem">
                      {cause}
                      <p class="hint">
                        {file}, {place}
                      </p>
                    </div>
                  </li>
                ))}
              </ul>
              <Pager offset={offset} limit={LISTED} total={total} onMove={setOffset} />
            </>
          )}
        </Answered>
      )}
      {Object.keys(skipped).length > 0 && <h3>Left out by design</h3>}
      <ul class="rows tight">
        {Object.entries(skipped).map(([kind, times]) => (
          <li key={kind}>
            <div class="named">{kind}</div>
            <span class="score">{count(times)}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

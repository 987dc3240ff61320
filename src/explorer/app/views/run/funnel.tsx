// From the links loaded to the communities, with what each rule removed.
import type { ExpandSummary } from '../../../../features/community/summary.js';
import type { TrawlResult } from '../../../../features/trawl/summary.js';
import { capitalised, count, counted } from '../../format.js';
import { Card } from '../../parts/layout.js';
import { NotYet } from '../../parts/states.js';
import { useRun } from '../../run.js';

interface FunnelStep {
  what: string;
  amount: number;
  /** For a removal: how many are left after it, and the flag that relaxes it. */
  left?: number;
  flag?: string;
}

function linkSteps({ pruning, peeled, left, coreLinks }: TrawlResult): FunnelStep[] {
  const peeling = {
    what: 'links of pages with too few others to form a core',
    links: peeled.links,
    flag: '--fans, --centers',
  };
  let remaining = pruning.loaded;
  const removals = [...pruning.rules, peeling].map(({ what, links, flag }) => {
    remaining -= links;
    return { what, amount: links, left: remaining, flag };
  });
  return [
    { what: 'links loaded', amount: pruning.loaded },
    ...removals,
    { what: 'links trawled', amount: left.links },
    ...(coreLinks === undefined ? [] : [{ what: 'links in cores', amount: coreLinks }]),
  ];
}

function coreSteps({ cores, fans, centers, partial }: TrawlResult, expand: ExpandSummary | undefined): FunnelStep[] {
  const found = {
    what: `cores of at least ${fans} fans and ${centers} centers${partial ? ' (stopped early)' : ''}`,
    amount: cores,
  };
  if (!expand) return [found];
  const { communities, copied = 0, merged, tooSmall, byChance = 0, pages } = expand;
  const grown = communities + merged + tooSmall + byChance;
  return [
    found,
    { what: 'cores that began no community of their own', amount: cores - grown, left: grown },
    { what: 'communities that grew from the rest', amount: grown },
    { what: 'no more than chance would give', amount: byChance, left: grown - byChance },
    { what: 'too small', amount: tooSmall, left: communities + merged, flag: '--min-members' },
    { what: 'merged into better ones', amount: merged, left: communities },
    {
      what: `communities, with ${counted(pages, 'page')}${copied > 0 ? `; ${count(copied)} of them copied` : ''}`,
      amount: communities,
    },
  ];
}

function Steps({ steps }: { steps: FunnelStep[] }) {
  const width = (amount: number) => `${(100 * amount) / Math.max(1, steps[0].amount)}%`;
  return (
    <tbody>
      {steps.map(({ what, amount, left, flag }) => (
        <tr key={what} class={left === undefined ? 'kept' : 'removed'}>
          <th scope="row">
            {capitalised(what)} {flag && <code title="The flag that relaxes this rule">{flag}</code>}
          </th>
          <td class="number">{`${left !== undefined && amount > 0 ? '−' : ''}${count(amount)}`}</td>
          <td>{amount > 0 && <span style={{ marginLeft: width(left ?? 0), width: width(amount) }} />}</td>
        </tr>
      ))}
    </tbody>
  );
}

/** What a trawl that found no cores has tried. */
function Advice() {
  const advice = useRun().stats.trawl?.advice;
  if (!advice) return null;
  return (
    <p class="note">
      {capitalised(advice.cause)}. There are cores with <code>{advice.flags}</code>
    </p>
  );
}

export function Funnel() {
  const { trawl, expand } = useRun().stats;
  return (
    <Card title="From links to communities" hint="What each rule removed, in order, and the flag that relaxes it">
      {trawl ? (
        <table class="funnel">
          <Steps steps={linkSteps(trawl)} />
          <Steps steps={coreSteps(trawl, expand)} />
        </table>
      ) : (
        <NotYet title="This run has not been trawled" commands={['trawl RUN']} />
      )}
      {trawl?.oneSite && (
        <p class="note">
          Nearly all links come from {trawl.oneSite.join(' and ')}. So links inside a site count, pages are taken as
          independent, and site-wide menus are left out.
        </p>
      )}
      <Advice />
    </Card>
  );
}

// Drops the links that make false cores, rule after rule, and counts what each rule dropped.
// The input is not changed. With no rule to apply, the result is the input itself.
import { NONE } from '../../core/arrays.js';
import type { Adjacency } from '../../core/csr.js';
import { findFarms } from './farms.js';
import { closeGaps, copyEndorsements, copyWithout, discount, type Flagged, inDegrees, overIndegree } from './filter.js';
import { findWeakHubs } from './hubs.js';
import { findMirrors } from './mirrors.js';
import { findPopular } from './popular.js';
import { type PruneRule, type RejectedGroup, type RuleCount, ruleCount } from './rules.js';

export interface PruneInput {
  readonly out: Adjacency;
  readonly sites: number;
  readonly siteOf: Uint32Array;
  /** Beside `out.targets`: 1 for a link that is no endorsement. */
  readonly marked: Uint8Array | undefined;
}

export interface PruneRules {
  readonly raw: boolean;
  readonly maxIndegree: number | undefined;
  readonly minSites: number;
  readonly keepNofollow: boolean;
  readonly keepInternal: boolean;
  readonly keepFarms: boolean;
  readonly keepMirrors: boolean;
  readonly keepPopular: boolean;
}

export interface PrunedLinks {
  /** From fan to center, over the input's page numbers. */
  readonly links: Adjacency;
  /**
   * Every link that is one site's own word for another: `links` before the rules on weak hubs and popular pages,
   * which are there to spare the trawl. Communities grow along these. Absent if `raw`, as they are then all links.
   */
  readonly endorsements?: Adjacency;
  /** The rules that were applied, in order. */
  readonly rules: RuleCount[];
  readonly rejected: RejectedGroup[];
}

type OnStep = (step: string) => void;

/** `onStep` is told what is about to be done. */
export function prune(input: PruneInput, settings: PruneRules, onStep: OnStep = () => {}): PrunedLinks {
  const { out } = input;
  const cap = settings.maxIndegree === undefined ? undefined : overIndegree(out, settings.maxIndegree);
  if (settings.raw) {
    const links = cap ? copyWithout(out, cap.flags) : out;
    const rules = cap ? [ruleCount('max-indegree', out.targets.length - links.targets.length, cap.count)] : [];
    return { links, rules, rejected: [] };
  }
  const { endorsements, degrees, rules, rejected } = endorsementsOf(input, settings, onStep);
  const weak = findWeakHubs(endorsements, input.siteOf, settings.minSites);
  rules.push(ruleCount('min-sites', discount(endorsements, weak.flags, degrees), weak.count));

  const unwanted = new Uint8Array(degrees.length);
  const dropCenters = (rule: PruneRule, { flags, count }: Flagged) => {
    let links = 0;
    for (let page = flags.indexOf(1); page >= 0; page = flags.indexOf(1, page + 1)) {
      links += degrees[page];
      degrees[page] = 0;
      unwanted[page] = 1;
    }
    rules.push(ruleCount(rule, links, count));
  };
  if (cap) dropCenters('max-indegree', cap);
  onStep('finding popular pages');
  if (!settings.keepPopular) dropCenters('popular', findPopular(endorsements, weak.flags, degrees));
  return { links: copyWithout(endorsements, unwanted, weak.flags), endorsements, rules, rejected };
}

function endorsementsOf({ out, marked, siteOf, sites }: PruneInput, settings: PruneRules, onStep: OnStep) {
  const { keepNofollow, keepInternal } = settings;
  const copy = copyEndorsements(out, keepNofollow ? undefined : marked, keepInternal ? undefined : siteOf);
  let { links } = copy;
  const rules = [
    ...(keepNofollow ? [] : [ruleCount('nofollow', copy.unendorsed)]),
    ...(keepInternal ? [] : [ruleCount('internal', copy.internal)]),
  ];
  const degrees = inDegrees(links);
  const reject = (rule: PruneRule, groups: RejectedGroup[]) => {
    const before = links.targets.length;
    const followers = groups.flatMap((group) => strikeFollowers(links, group, degrees));
    links = closeGaps(links, Uint32Array.from(followers).sort());
    rules.push(ruleCount(rule, before - links.targets.length, followers.length));
    return groups;
  };
  onStep('finding link farms');
  const farms = settings.keepFarms ? [] : reject('farms', findFarms(links, siteOf, sites));
  onStep('finding mirrors');
  const mirrors = settings.keepMirrors ? [] : reject('mirrors', findMirrors(links, degrees));
  return { endorsements: links, degrees, rules, rejected: [...farms, ...mirrors] };
}

/** Overwrites with NONE what the pages after the first repeat: a farm's block, or all of a mirror. Returns those pages. */
function strikeFollowers(links: Adjacency, { kind, pages, targets }: RejectedGroup, degrees: Uint32Array): number[] {
  const block = kind === 'farm' ? new Set(targets) : undefined;
  const followers = [...pages.subarray(1)];
  for (const page of followers) {
    for (let k = links.offsets[page]; k < links.offsets[page + 1]; k++) {
      if (block && !block.has(links.targets[k])) continue;
      degrees[links.targets[k]]--;
      links.targets[k] = NONE;
    }
  }
  return followers;
}

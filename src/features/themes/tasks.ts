import { arraysOf, type Shared } from '../../runtime/shared-arrays.js';
import type { Task } from '../../runtime/task.js';
import { Snapshot } from '../load/index.js';
import { SnapshotNamer } from '../naming/index.js';
import { findAffiliates } from './affiliates.js';
import { type Clusters, propagateLabels } from './contraction.js';
import { clusterEdges, communityEdges, pageEdges } from './edges.js';
import { joinByExcess } from './excess-links.js';
import type { Edges } from './graph/weighted-graph.js';
import type { Memberships } from './memberships.js';
import { allLinks, endorsements } from './passes.js';
import { attachPages, type Placement, scorePages } from './placement.js';
import type { Affiliates, ThemeName } from './stored.js';
import type { Range } from './sweep.js';
import { textOf } from './text/page-text.js';
import { nearestEdges, type Postings, reweighLinks } from './text/similarity.js';
import { type TermVectors, VectorBuilder } from './text/vectors.js';
import type { Vocabulary } from './text/vocabulary.js';

type RowArrays = { readonly offsets: Uint32Array; readonly targets: Uint32Array };

interface MembersInput extends Range {
  readonly memberships: Shared<Memberships>;
}

export const affiliate: Task<MembersInput, Affiliates> = {
  name: 'themes/affiliate',
  isPure: true,
  run: (input, place) => findAffiliates(endorsements(place.run), arraysOf(input.memberships, place), input),
};

export const join: Task<MembersInput & { readonly sides: Shared<{ shares: Float32Array }> }, Uint32Array> = {
  name: 'themes/join',
  isPure: true,
  run: (input, place) =>
    joinByExcess(
      endorsements(place.run),
      arraysOf(input.memberships, place),
      arraysOf(input.sides, place).shares,
      input,
    ),
};

export const propagate: Task<MembersInput & { readonly clusters: Shared<Clusters> }, Uint32Array> = {
  name: 'themes/propagate',
  isPure: true,
  run: (input, place) =>
    propagateLabels(
      endorsements(place.run),
      arraysOf(input.memberships, place),
      arraysOf(input.clusters, place),
      input,
    ),
};

/** What a node of the clustered graph is. Pages may be joined by all their links, or by endorsements alone. */
export type NodeKind = 'page' | 'endorsed page' | 'cluster' | 'community';

interface EdgesInput extends MembersInput {
  readonly kind: NodeKind;
  readonly nodes: Shared<{ nodeOf: Uint32Array }>;
  /** The share of a range's links for which its sample has room. */
  readonly rate: number;
}

export const sampleEdges: Task<EdgesInput, Edges> = {
  name: 'themes/sampleEdges',
  isPure: true,
  run(input, place) {
    const { kind, rate, from, to } = input;
    const links = endorsements(place.run);
    const out = kind === 'page' ? allLinks(place.run).out : links.out;
    const memberships = arraysOf(input.memberships, place);
    const { nodeOf } = arraysOf(input.nodes, place);
    const capacity = Math.ceil(rate * (out.start(to) - out.start(from))) + 1;
    if (kind === 'community') return communityEdges(links, memberships, input, capacity);
    if (kind === 'cluster') return clusterEdges(out, nodeOf, input, capacity);
    return pageEdges(out, links.out, { nodeOf, memberships }, input, capacity);
  },
};

interface TextsInput extends Range {
  /** With a row of pages for each node. */
  readonly texts: Shared<RowArrays & Vocabulary>;
  readonly mostTerms: number;
}

export const readTexts: Task<TextsInput, TermVectors> = {
  name: 'themes/readTexts',
  isPure: true,
  run({ from, to, texts, mostTerms }, place) {
    const { offsets, targets, ...vocabulary } = arraysOf(texts, place);
    const snapshot = place.run.view(Snapshot);
    const builder = new VectorBuilder(vocabulary, mostTerms);
    for (let node = from; node < to; node++) {
      const isAlone = offsets[node + 1] - offsets[node] === 1;
      for (let k = offsets[node]; k < offsets[node + 1]; k++) builder.addPage(textOf(snapshot, targets[k], isAlone));
      builder.endNode();
    }
    return builder.vectors();
  },
};

interface CompareInput extends Range {
  readonly vectors: Shared<TermVectors>;
  readonly postings: Shared<Postings>;
  readonly graph: Shared<RowArrays & { weights: Float32Array; siteOf: Uint32Array }>;
  readonly nearest: number;
}

export const compareTexts: Task<CompareInput, { linked: Edges; similar: Edges }> = {
  name: 'themes/compareTexts',
  isPure: true,
  run(input, place) {
    const vectors = arraysOf(input.vectors, place);
    const postings = arraysOf(input.postings, place);
    const graph = arraysOf(input.graph, place);
    return {
      linked: reweighLinks(vectors, postings.starts.length - 1, graph, input),
      similar: nearestEdges(vectors, postings, graph.siteOf, input.nearest, input),
    };
  },
};

interface PlacementInput extends Range {
  readonly placement: Shared<Placement>;
  readonly levels: number;
}

export const attach: Task<PlacementInput, Uint32Array> = {
  name: 'themes/attach',
  isPure: true,
  run: (input, place) => attachPages(allLinks(place.run), arraysOf(input.placement, place), input.levels, input),
};

export const score: Task<PlacementInput, Uint8Array> = {
  name: 'themes/score',
  isPure: true,
  run: (input, place) => scorePages(allLinks(place.run), arraysOf(input.placement, place), input.levels, input),
};

/** The themes of the range are all the children of one parent. */
export interface Siblings extends Range {
  readonly parentTerms: readonly string[];
}

interface NamingInput {
  /** With a row of pages for each theme. */
  readonly themes: Shared<RowArrays & { size: Uint32Array }>;
  readonly families: readonly Siblings[];
}

export const nameThemes: Task<NamingInput, ThemeName[]> = {
  name: 'themes/nameThemes',
  isPure: true,
  run({ themes, families }, place) {
    const { offsets, targets, size } = arraysOf(themes, place);
    return families.flatMap(({ from, to, parentTerms }) => {
      const groups = Array.from(size.subarray(from, to), (pages, k) => ({
        pages: targets.subarray(offsets[from + k], offsets[from + k + 1]),
        size: pages,
      }));
      return place.run
        .view(SnapshotNamer)
        .nameSiblings(groups, parentTerms)
        .map(({ name, terms, support }) => ({ name, terms, support }));
    });
  },
};

/** Why a link is no endorsement, as bits: three `rel` values, and `embed` for an iframe or a refresh, which no reader chooses. */
export const MARKS = { nofollow: 1, sponsored: 2, ugc: 4, embed: 8 } as const;

export type Mark = keyof typeof MARKS;

export const marksOfRel = (rel: string): number =>
  rel
    .toLowerCase()
    .split(/[\s,]+/)
    .reduce((marks, word) => (Object.hasOwn(MARKS, word) ? marks | MARKS[word as Mark] : marks), 0);

export const namesOfMarks = (marks: number): Mark[] =>
  (Object.keys(MARKS) as Mark[]).filter((name) => marks & MARKS[name]);

// What the host does with the tables that grow with the pages. Threads share those, so they stay outside this memory.

export const NONE: u32 = 0xffffffff;

/** Each replaces the pages of a list by their entries in one table. */
export declare function lookUpLabels(list: usize, length: u32): void;
export declare function lookUpMemberships(list: usize, length: u32): void;
/** Writes 8 bytes for each page: its label, and the volume of that label as an f32. */
export declare function lookUpClusters(list: usize, length: u32, into: usize): void;

/** For each address in the list, fills in the `Member` there from its `membership`. */
export declare function readSides(list: usize, length: u32): void;
/** As in memberships.ts. */
export declare function hasCommunity(membership: u32, community: u32): bool;
export declare function shareCommunity(membership: u32, other: u32): bool;

export declare function inDegree(page: u32): u32;

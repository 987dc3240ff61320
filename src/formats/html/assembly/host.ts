// What scanner.ts provides.

/** Writes the UTF-8 for `[from, to)`, which starts with an ampersand, at `into`, and returns its length. */
export declare function decodeReference(from: usize, to: usize, isInAttribute: bool, into: usize): usize;

/** Is told the content of each `meta` tag that is addressed to all robots or to this one. */
export declare function onRobots(from: usize, to: usize): void;

/** Is told the content of each `<meta http-equiv="refresh">`. */
export declare function onRefresh(from: usize, to: usize, isInNoScript: bool): void;

/** Writes the URL that the first `length` bytes of `reference` lead to at `into`, unless it is too long. Returns its length. */
export declare function resolveReference(length: usize, into: usize): i32;

/** The MARKS bits for the value of a `rel`. */
export declare function marksOfRel(from: usize, to: usize): u32;

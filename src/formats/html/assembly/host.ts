// What scanner.ts provides.

/** Writes the UTF-8 for `[from, to)`, which starts with an ampersand, at `into`, and returns its length. */
export declare function decodeReference(from: usize, to: usize, isInAttribute: bool, into: usize): usize;

/** Is told the content of each `<meta name="robots">`. */
export declare function onRobots(from: usize, to: usize): void;

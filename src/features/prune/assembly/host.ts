// What the kernel of prune.wasm.ts asks of its host, ../endorsements.ts. A list is pushed at `top`.

/** Pushes the page's links in the snapshot, and returns their number. */
export declare function pushLinks(page: u32): u32;
/** Pushes a byte for each of those links, 1 if it is marked. Returns false, and pushes nothing, if no mark counts. */
export declare function pushMarks(page: u32): bool;
/** Pushes the pages that cite a page in the snapshot, and returns their number. */
export declare function pushCiters(page: u32): u32;
export declare function inDegree(page: u32): u32;
/** How many pages cite `page` from outside its site, where sites count. It may stop counting past `most`. */
export declare function citersOutside(page: u32, most: u32): u32;

export declare function siteOf(page: u32): u32;
/** The first page of a page's site; or -1, if that site's pages are not all adjacent. */
export declare function siteStart(page: u32): i32;
/** The page after the last of that site. */
export declare function siteEnd(page: u32): u32;
/** These two take links out of a page's list in place, and return how many are left. */
export declare function dropInternal(page: u32, links: usize, length: u32): u32;
export declare function dropRepeats(page: u32, links: usize, length: u32): u32;

/** Takes a mirror group or a farm. */
export declare function addGroup(pages: usize, pageCount: u32, targets: usize, targetCount: u32): void;

// The constants that the kernels and their host both use.

/** Independent hubs of a small topic often agree on all of a shorter list. */
export const MIN_LINKS = 8;
/** Two lightly edited copies of a list differ from each other twice as much as from the original. */
export const LOOSE_RESEMBLANCE = 0.7;
/** A sketch is three keys of two least hashes each, 64 parity bits, and the number of links. */
export const SKETCH_WORDS = 6;
/** Set on a page whose sketch is that of the page listed before it. No page number has this bit. */
export const SAME_SKETCH = 0x40000000;

/** Fewer pages than this often share links by chance, as a personal page and its list of bookmarks do. */
export const FARM_PAGES = 5;

/** Kumar et al. (1999) drop every link to a page with more fans than this. */
export const MANY_FANS = 50;
/** How many of a popular page's fans are read. */
export const SAMPLE = 32;

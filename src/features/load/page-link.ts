export interface PageLink {
  /** The page at the link's other end. */
  url: string;
  title: string;
  anchor: string;
}

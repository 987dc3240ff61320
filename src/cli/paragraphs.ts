/** Paragraphs with a blank line between them; empty ones are left out. */
export const paragraphs = (...blocks: (string[] | undefined)[]): string[] =>
  blocks
    .filter((block): block is string[] => block !== undefined && block.length > 0)
    .flatMap((block, k) => (k > 0 ? ['', ...block] : block));

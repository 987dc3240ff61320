/** The hubs or the authorities of a growing community, or the candidates for them, in order of page. It is reused. */
export class Side {
  length = 0;
  pages = new Uint32Array(256);
  /** The authorities that a hub cites, or the sites among the hubs that cite an authority. */
  ties = new Uint32Array(256);
  scores = new Float64Array(256);
  /** 1 if a good share of the page's links go to the other side. */
  devoted = new Uint8Array(256);

  /** Empties it, with room for `most` pages. */
  reset(most: number): this {
    this.length = 0;
    if (most <= this.pages.length) return this;
    this.pages = new Uint32Array(2 * most);
    this.ties = new Uint32Array(2 * most);
    this.scores = new Float64Array(2 * most);
    this.devoted = new Uint8Array(2 * most);
    return this;
  }

  push(page: number, ties: number, score: number, devoted: number): void {
    this.pages[this.length] = page;
    this.ties[this.length] = ties;
    this.scores[this.length] = score;
    this.devoted[this.length++] = devoted;
  }

  /** Adds the page at `place` in another side. */
  take(from: Side, place: number, score = from.scores[place]): void {
    this.push(from.pages[place], from.ties[place], score, from.devoted[place]);
  }

  /** Becomes these pages, with equal scores. */
  become(pages: Uint32Array): this {
    this.reset(pages.length);
    for (let k = 0; k < pages.length; k++) this.push(pages[k], 0, 1, 0);
    return this;
  }

  copy(from: Side): this {
    this.reset(from.length);
    for (let k = 0; k < from.length; k++) this.take(from, k);
    return this;
  }

  /** Becomes the pages of `kept`, and those of `others` that are `wanted`. A page in both is as `others` has it. */
  join(kept: Side, others: Side, wanted: (place: number) => boolean = () => true): this {
    this.reset(kept.length + others.length);
    let next = 0;
    for (let k = 0; k < others.length; k++) {
      while (next < kept.length && kept.pages[next] < others.pages[k]) this.take(kept, next++);
      const inBoth = next < kept.length && kept.pages[next] === others.pages[k];
      if (inBoth) next++;
      if (inBoth || wanted(k)) this.take(others, k);
    }
    while (next < kept.length) this.take(kept, next++);
    return this;
  }

  /** How many of its pages another side has too. */
  sharedWith(other: Side): number {
    let shared = 0;
    for (let k = 0, next = 0; k < this.length; k++) {
      while (next < other.length && other.pages[next] < this.pages[k]) next++;
      if (next < other.length && other.pages[next] === this.pages[k]) shared++;
    }
    return shared;
  }

  allTies(): number {
    let ties = 0;
    for (let k = 0; k < this.length; k++) ties += this.ties[k];
    return ties;
  }

  equals(other: Side): boolean {
    return this.length === other.length && this.sharedWith(other) === this.length;
  }
}

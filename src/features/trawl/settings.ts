import { flag, integer, number, type Settings } from '../../core/settings.js';
import { pruneSettings } from '../prune/index.js';

/** The search recurses once for each member up to the least size, so that must fit the stack. */
const SIZES = { min: 1, max: 1000 };

export const trawlSettings = {
  fans: integer('a core has at least N fans, from as many sites unless --raw', 3, SIZES),
  centers: integer('a core has at least N centers', 3, SIZES),
  all: flag('every maximal core, not only cores that share no link; there can be billions'),
  limit: integer('stop after N cores, and say that the list is partial', undefined, { min: 1 }),
  timeout: {
    ...number('stop trawling after this long, and say that the list is partial', undefined),
    value: 'SECONDS',
  },
};

export type TrawlSettings = Settings<typeof trawlSettings>;

/** All that decides which cores are found. */
export const pruneAndTrawlSettings = { ...trawlSettings, ...pruneSettings };

import { integer } from '../../core/settings.js';

export const expandSettings = {
  minMembers: integer('leave out communities with fewer than N pages', 0),
};

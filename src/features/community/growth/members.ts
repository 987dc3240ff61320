// Turns the fit's memberships, which are by page, into lists by community.
import { sharedUint32 } from '../../../core/arrays.js';
import type { CoreList } from '../../trawl/index.js';
import { eachMembership, IS_CLEAR } from './assignment.js';
import type { Fit } from './fit.js';

/** The clear members of each seed's community, in order of page; nothing for a seed that was merged or dissolved. */
export function clearMembers({ hub, authority, successors }: Fit): CoreList {
  const eachMember = (visit: (side: number, page: number) => void) => {
    for (const [side, assignment] of [hub, authority].entries()) {
      eachMembership(assignment, (page, community, detail) => {
        if (detail & IS_CLEAR && successors[community] === community) visit(2 * community + side, page);
      });
    }
  };
  // Side s is counted at s + 2 and filled through s + 1, which leaves its end there.
  const offsets = sharedUint32(2 * successors.length + 2);
  eachMember((side) => offsets[side + 2]++);
  for (let side = 2; side < offsets.length; side++) offsets[side] += offsets[side - 1];
  const pages = sharedUint32(offsets[offsets.length - 1]);
  eachMember((side, page) => {
    pages[offsets[side + 1]++] = page;
  });
  return { offsets: offsets.subarray(0, -1), pages };
}

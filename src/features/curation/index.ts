// What other features may use of this one.
export {
  type CommunityDecision,
  type Curation,
  curationFile,
  readCuration,
  updateCuration,
  type Verdict,
} from './stored.js';

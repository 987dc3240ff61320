// All that is learned from labels. It names no page, so it can classify another snapshot.
import type { Calibration } from './calibration.js';
import type { LinkModel } from './links/relax.js';
import type { ByText, TextWeights } from './text/scorer.js';
import type { Vocabulary } from './text/vocabulary.js';

export type Method = 'stacked' | 'hyperclass';

export interface Model {
  readonly method: Method;
  readonly categories: readonly string[];
  /** Whether the labels often put a page in more than one category. */
  readonly several: boolean;
  readonly vocabulary: Vocabulary;
  readonly text: TextWeights;
  readonly textCalibration: ByText<Calibration>;
  /** Absent if it was trained on text only. */
  readonly links?: { readonly model: LinkModel; readonly calibration: ByText<Calibration> };
}

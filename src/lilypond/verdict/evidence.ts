import type { Diagnostic } from '../../system/diagnostics.js';
import type { Attempt } from '../engines/run.js';
import type { MatchPhrase } from '../log/phrases.js';
import type { Source } from '../sources/source.js';

/** What there is to go on, in finding out why a run said what it did. */
export interface Evidence extends Attempt {
  failed: boolean;
  diagnostics: Diagnostic[];
  /** What LilyPond printed on standard error outside any diagnostic. */
  rest: string;
  matchPhrase: MatchPhrase;
  /** Absolute. */
  input: string;
  /** The files that the score reads, as far as anyone knows. */
  sources(): Source[];
}

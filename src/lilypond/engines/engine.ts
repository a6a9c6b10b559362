import type { Capture } from '../../system/processes/capture.js';
import type { Exit } from '../../system/processes/start.js';
import type { Installation } from '../installations/installation.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Option } from '../invocation/lilypond-options.js';
import type { Briefing } from '../scheme/briefing.js';

/** One run of LilyPond on one file. */
export interface Run {
  lilypond: Installation;
  options: Option[];
  invocation: Invocation;
  briefing: Briefing;
  stdout: Capture;
  stderr: Capture;
}

/** A way of starting LilyPond. After an abort, it settles once the run's processes are gone. */
export type Engine = (run: Run, abort: AbortSignal) => Promise<Exit>;

// Decides from a run's exit and log whether its worker may take another score. worker.scm checks LilyPond's state.
import { isError } from '../../system/diagnostics.js';
import type { Exit } from '../../system/processes/start.js';
import { type MatchPhrase, PHRASES } from '../log/phrases.js';
import { readLog } from '../log/read-log.js';

/** A reason completes the sentence "a worker retires, since its score …". */
export type Reuse = { reuse: true } | { reuse: false; reason: string };

export interface Outcome {
  exit: Exit;
  /** What was printed during this score. What LilyPond printed as it started is repeated for every score. */
  log: string;
  matchPhrase: MatchPhrase;
  /** From English to LilyPond's language. */
  translations: ReadonlyMap<string, string>;
  /** How many scores the worker has had, this one included. */
  served: number;
}

/** This bounds the memory that scores leak outside Guile's heap. */
const MAX_SCORES = 300;

/** What LilyPond's libraries say only once in a process. None of it is translated. */
const ONCE_FROM_LIBRARIES = {
  // hidden-state.scm catches deprecation warnings from Scheme code. This catches those from Guile's C code.
  Guile: /\b(is|are|been) deprecated\b/,
  Pango: /Pango-WARNING.*(couldn't load font|shaping failure|failed to shape)/,
  // It reads its settings and its caches only once.
  Fontconfig: /^Fontconfig (warning|error)/,
};

export function mayReuse(outcome: Outcome): Reuse {
  if (mayHaveBeenInterrupted(outcome)) return { reuse: false, reason: 'failed in Scheme or while it was engraved' };
  const source = sourceOfOneTimeWarning(outcome);
  if (source) return { reuse: false, reason: `got a warning that ${source} gives only once` };
  if (outcome.served >= MAX_SCORES) return { reuse: false, reason: `was its ${MAX_SCORES}th` };
  return { reuse: true };
}

/** An error in Scheme may leave LilyPond's C++ halfway through a change. After a typo, the parser stops cleanly. */
function mayHaveBeenInterrupted({ exit, log, matchPhrase }: Outcome): boolean {
  const errors = readLog(log, matchPhrase).diagnostics.filter(isError);
  if (errors.length === 0) return exit.code !== 0;
  return errors.some(({ line, message }) => !line || matchPhrase('scheme', message));
}

/** A later score in the same process would not get such a warning. */
function sourceOfOneTimeWarning({ log, matchPhrase, translations }: Outcome): string | undefined {
  const wordings = PHRASES.givenOnce.flatMap((english) => [english, translations.get(english) ?? english]);
  const firstLines = wordings.map((wording) => wording.replace(/\n.*/s, ''));
  if (firstLines.some((text) => log.includes(text))) return 'LilyPond';

  const isLilyPonds = (line: string): boolean => readLog(line, matchPhrase).diagnostics.length > 0;
  const lines = log.split(/\r?\n/);
  for (const [library, pattern] of Object.entries(ONCE_FROM_LIBRARIES)) {
    if (lines.some((line) => pattern.test(line) && !isLilyPonds(line))) return library;
  }
  return undefined;
}

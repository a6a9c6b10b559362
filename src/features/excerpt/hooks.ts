import { SHARED_FILES } from '../../lilypond/engraving.js';
import type { Events, Hooks, MatchPhrase } from '../../lilypond/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import type { ExcerptEvents } from './describe-excerpt.js';
import type { Passage } from './passage.js';
import choose from './scheme/choose.scm';
import defer from './scheme/defer.scm';
import lineRanges from './scheme/line-ranges.scm';
import locate from './scheme/locate.scm';
import openSpans from './scheme/open-spans.scm';
import printPassage from './scheme/print-passage.scm';
import skipping from './scheme/skipping.scm';
import survey from './scheme/survey.scm';
import thin from './scheme/thin.scm';
import timeline from './scheme/timeline.scm';

const FILES = [
  SHARED_FILES.bookContents,
  defer,
  timeline,
  thin,
  openSpans,
  skipping,
  survey,
  locate,
  lineRanges,
  choose,
  printPassage,
];

/** The warnings that cutting a passage out of a score can cause. */
const LEFT_OPEN = [
  'unterminated %s',
  'cannot end %s',
  'unterminated tie',
  'unterminated beam',
  'unterminated glissando',
  'unterminated hyphen; removing',
  'removing unterminated hyphen',
  'unterminated extender',
  'unterminated percent repeat',
  'cannot find start of (de)crescendo',
  'cannot find start of text spanner',
  "cannot find start of piano pedal: `%s'",
  "cannot find start of piano pedal bracket: `%s'",
  'cannot end volta spanner',
  'cannot find start of ligature',
  'no highlight to end',
  "Spanner `%s' is not fully contained in parent spanner.  Ignoring orphaned part",
  'do not have that many brackets',
  'Moment is not increasing.  Aborting interpretation.',
  "cannot find %s `%s'",
  'cannot find context: %s',
];

/** The hooks that engrave a passage in place of the whole file. */
export function hooksFor(passage: Passage): Hooks {
  return {
    name: 'excerpts',
    files: FILES,
    parameters: { excerpt: Object.entries(passage).filter(([, value]) => value !== undefined) },
    isRequired: true,
    isBrief: true,
    phrases: LEFT_OPEN,
    hides: isCausedByCut,
  };
}

/** Whether a warning is about something, such as a slur, that began or ends outside the passage. */
function isCausedByCut({ severity, message }: Diagnostic, events: Events, matchPhrase: MatchPhrase): boolean {
  const blanks = severity === 'warning' && events.as<ExcerptEvents>().has('passage') && matchPhrase(LEFT_OPEN, message);
  if (!blanks) return false;
  // "cannot find quoted music: `x'" has the shape of "cannot find Voice `x'", but no cut causes it.
  const isOfMissingQuote = blanks[0]?.endsWith(':');
  return !isOfMissingQuote;
}

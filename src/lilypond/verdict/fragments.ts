// Tells a fragment of another score from a score with a typo. An unclear case counts as a score.

import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { real } from '../../system/disk/paths.js';
import { closest } from '../../system/wording/errors.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';
import { unknownNameIn } from './unknown-commands.js';

/** Whether a file that mkly found by itself has turned out to be a fragment. docs/your-project.md states the rule. */
export function isFragment(evidence: Evidence): boolean {
  if (!evidence.failed) return isAlternativeHeader(evidence);
  if (evidence.missing.length > 0) return false;
  if (hasBareNotes(evidence)) return true;
  return !isMeantToStandAlone(evidence) && needsAnotherFile(evidence);
}

/** A header or footer file, of which -I selects one. */
function isAlternativeHeader({ score, input, events }: Evidence): boolean {
  const { version } = score.catalogue.library.source(input);
  return Boolean(score.mayBeIncluded) && !version && events.has('book') && !events.has('music');
}

/** Whether the file is notes with no braces around them, and LilyPond reported an error at the first of them. */
function hasBareNotes({ score, input, diagnostics }: Evidence): boolean {
  const { text, outline } = score.catalogue.library.source(input);
  const [firstNote] = outline().bareNotes;
  if (firstNote === undefined) return false;
  const firstLine = lineAt(text, firstNote);
  return diagnostics.some((each) => isError(each) && real(each.file ?? '') === real(input) && each.line === firstLine);
}

/** The edit distance within which a name counts as a typo for one of the score's own. */
const TYPO_DISTANCE = 1.5;

/** Whether LilyPond's first error is about a name that only another file defines, or else two weaker signs agree. */
function needsAnotherFile(evidence: Evidence): boolean {
  const { score, input, diagnostics, matchPhrase } = evidence;
  const isAboutForeignName = (error: Diagnostic): boolean => {
    const name = unknownNameIn(error, evidence);
    return name !== undefined && !matchPhrase('noNote', error.message) && isDefinedOnlyElsewhere(name, evidence);
  };
  const errors = diagnostics.filter(isError);
  if (errors[0] && isAboutForeignName(errors[0])) return true;

  // A typo in a real score can cause any one of these signs, so two are needed.
  const signs = [
    score.mayBeIncluded,
    score.catalogue.library.source(input).hasUnmatchedCloser(),
    errors.some(isAboutForeignName),
    isOnlyScheme(evidence),
  ];
  return signs.filter(Boolean).length >= 2;
}

function isOnlyScheme({ score, input, events }: Evidence): boolean {
  const { tokens } = score.catalogue.library.source(input);
  return !events.has('book') && tokens.every(({ kind }) => kind === 'scheme');
}

function isDefinedOnlyElsewhere(name: string, { score, events, sources }: Evidence): boolean {
  if (score.catalogue.definersOf(name).length === 0) return false;
  if (sources().some(({ mayDefine, isReadable }) => !isReadable || mayDefine().has(name))) return false;
  // Scores of a collection use the same names. One that defines "melod" has misspelt its own "melody".
  const defined = events.all('commands').flat();
  const ownNames = defined.filter((each) => sources().some(({ mayDefine }) => mayDefine().has(each)));
  return closest(name, ownNames, TYPO_DISTANCE) === undefined;
}

/** A file with a `\version` and more than definitions is a score. If it lacks a variable, it has lost an include. */
function isMeantToStandAlone({ score, input, sources }: Evidence): boolean {
  const { version } = score.catalogue.library.source(input);
  return version !== undefined && !sources().every(({ outline }) => outline().onlyDefines);
}

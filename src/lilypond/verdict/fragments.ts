// Tells a fragment of another score from a score with a typo. An unclear case counts as a score.

import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { real } from '../../system/disk/paths.js';
import { closest } from '../../system/wording/errors.js';
import { entryOf, type Score } from '../invocation/score.js';
import { offsetOf } from '../log/read-log.js';
import { printingAlong } from '../sources/find-scores.js';
import { NO } from '../sources/outline.js';
import { lineAt } from '../sources/tokens.js';
import type { Evidence } from './evidence.js';
import { unknownNameIn } from './unknown-commands.js';

/** Whether a file that mkly found by itself has turned out to be a fragment. docs/your-project.md states the rule. */
export function isFragment(evidence: Evidence): boolean {
  if (isMeantToStandAlone(evidence) || evidence.missing.length > 0) return false;
  if (!evidence.failed) return isAlternativeHeader(evidence);
  if (seemsToPrintNothing(evidence.score)) return !mayHideScore(evidence);
  return hasBareNotes(evidence) || needsAnotherFile(evidence);
}

/** A file with a `\version`, its own or an include's, and with more than definitions is a score. */
function isMeantToStandAlone(evidence: Evidence): boolean {
  return evidence.sources().some(({ version }) => version) && !onlyDefines(evidence);
}

const onlyDefines = ({ sources }: Evidence): boolean => sources().every(({ outline }) => outline().onlyDefines);

/** Whether its text and that of its includes have nothing but definitions, and call no code that could print. */
export function seemsToPrintNothing(score: Score): boolean {
  return printingAlong(score.catalogue, score.searchPath)(entryOf(score).file) === NO;
}

/** A header or footer file, of which -I selects one. */
function isAlternativeHeader({ score, events }: Evidence): boolean {
  return Boolean(score.mayBeIncluded) && events.has('book') && !events.has('music');
}

/**
 * A brace that closes too late puts the score inside a definition. There it breaks the syntax, or uses a variable
 * whose definition has not ended.
 */
function mayHideScore(evidence: Evidence): boolean {
  const error = evidence.diagnostics.find(isError);
  const source = evidence.sources().find(({ file }) => file === real(error?.file ?? ''));
  if (!error || !source) return false;
  const offset = offsetOf(error, source.text);
  const isInBraces = source.tokens.some(
    ({ kind, index, text }) => kind === 'group' && index < offset && offset < index + text.length,
  );
  const name = unknownNameIn(error, evidence);
  return isInBraces && (name ? isOwnName(name, evidence) : error.message.startsWith('syntax error'));
}

const isOwnName = (name: string, { sources }: Evidence): boolean =>
  sources().some(({ mayDefine, isReadable }) => !isReadable || mayDefine().has(name));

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

function isDefinedOnlyElsewhere(name: string, evidence: Evidence): boolean {
  if (evidence.score.catalogue.definersOf(name).length === 0 || isOwnName(name, evidence)) return false;
  // Scores of a collection use the same names. So this may be one of the file's own, misspelt or renamed in one place.
  const defined = evidence.events.all('commands').flat();
  const ownNames = defined.filter((each) => isOwnName(each, evidence));
  const wasRenamed = !onlyDefines(evidence) && ownNames.some((each) => isUnused(each, evidence));
  return !wasRenamed && closest(name, ownNames, TYPO_DISTANCE) === undefined;
}

/** Whether the sources define a variable at their top level, and name it nowhere else. */
function isUnused(name: string, { sources }: Evidence): boolean {
  const mentions = sources().flatMap((source) => source.strings(NAME).filter((each) => each === name));
  return mentions.length === 1 && sources().some(({ defines }) => defines().has(name));
}

/** `melody` or `violin-one` */
const NAME = /(\p{L}+(?:[-_]\p{L}+)*)/gu;

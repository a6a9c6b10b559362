import { type Diagnostic, isAtLine, isError } from '../../system/diagnostics.js';
import type { Evidence } from './evidence.js';
import { badImage, missingFontHint } from './images-and-fonts.js';
import { missingFileHint } from './missing-include.js';
import { upToNamelessInclude } from './nameless-include.js';
import { pastedCharacter } from './pasted-characters.js';
import { withRestartAdvice } from './restart-advice.js';
import { unclosedBracket, unclosedQuote } from './unclosed.js';
import {
  exitErrors,
  ghostscriptFailure,
  schemeHint,
  UNBOUND_VARIABLE,
  withSchemeReason,
} from './unexplained-failures.js';
import { unknownCommandHints } from './unknown-commands.js';
import { adviceToUpgrade } from './upgrade-advice.js';
import { tooNewSources, wrongEncodings } from './version-and-encoding.js';

/**
 * LilyPond's messages with their hints. A known cause replaces the errors that follow from it, but LilyPond's first
 * error stays.
 */
export async function explain(evidence: Evidence): Promise<Diagnostic[]> {
  const messages = upToNamelessInclude(await messagesWithHints(evidence), evidence);
  const encodingProblems = wrongEncodings(evidence);
  if (!evidence.failed) return [...encodingProblems, ...messages];

  const causes = encodingProblems.length > 0 ? encodingProblems : rootCauses(evidence, messages);
  const proposed = causes ?? [...schemeHint(evidence), ...withoutFollowUpErrors(messages, evidence)];
  const shown = withFirstError(proposed, messages.find(isError));
  const explained = [...shown, ...exitErrors(evidence, { isExplained: shown.some(isError) })];

  const leading = explained.find(isError);
  const advice = encodingProblems.length === 0 && (await adviceToUpgrade(evidence));
  if (leading && advice) leading.hint = [leading.hint, advice].filter(Boolean).join('\n');
  return explained;
}

/** Puts LilyPond's first error no later than second among the errors, so that no limit on messages cuts it off. */
function withFirstError(proposed: Diagnostic[], firstError?: Diagnostic): Diagnostic[] {
  if (!firstError) return proposed;
  const leading = proposed.find(isError);
  if (!leading) return [...proposed, firstError];
  if (repeats(leading, firstError)) return proposed;
  const others = proposed.filter((each) => !repeats(each, firstError));
  return others.toSpliced(others.indexOf(leading) + 1, 0, firstError);
}

/** Whether a diagnostic contains an error's message and, if that error has a location, is at the same one. */
function repeats(diagnostic: Diagnostic, error: Diagnostic): boolean {
  const isAtItsPlace = !error.file || (isSameLine(diagnostic, error) && diagnostic.column === error.column);
  return isError(diagnostic) && isAtItsPlace && diagnostic.message.includes(error.message);
}

/**
 * A cause to show in place of the many errors that follow from it. The checks are in order of priority, and the first
 * wins.
 */
function rootCauses(evidence: Evidence, messages: Diagnostic[]): Diagnostic[] | undefined {
  const { matchPhrase } = evidence;
  const tooNew = tooNewSources(evidence);
  if (tooNew.length > 0) return tooNew;
  const fatal = messages.find(({ message }) => matchPhrase('noPaper', message) || matchPhrase('unreadable', message));
  if (fatal) return [{ ...fatal, severity: 'error', detail: undefined }];

  const errors = messages.filter(isError);
  const missing = errors.filter(({ message }) => matchPhrase('noFile', message));
  const typo = typoBehind(missing, evidence);
  if (typo) return [typo];
  if (missing[0] && missing.length < errors.length) {
    // The other errors after a missing include are most likely about what it would have defined.
    const earlier = errors.slice(0, errors.indexOf(missing[0]));
    return [...withoutFollowUpErrors(earlier, evidence), ...missing];
  }

  const image = badImage(evidence);
  if (image) return [image];
  const ghostscript = errors.some(isAtLine) ? undefined : ghostscriptFailure(evidence);
  return ghostscript && [ghostscript];
}

/** A typo that explains the errors. If includes are `missing`, it counts only on the line of one of them. */
function typoBehind(missing: readonly Diagnostic[], evidence: Evidence): Diagnostic | undefined {
  const typo = pastedCharacter(evidence) ?? unclosedQuote(evidence);
  // A missing include may be what closes the bracket, so brackets are checked only if none is missing.
  if (missing.length === 0) return typo ?? unclosedBracket(evidence);
  return typo && missing.some((each) => isSameLine(each, typo)) ? typo : undefined;
}

const isSameLine = (one: Diagnostic, other: Diagnostic): boolean => one.file === other.file && one.line === other.line;

async function messagesWithHints(evidence: Evidence): Promise<Diagnostic[]> {
  const advise = await unknownCommandHints(evidence);
  return evidence.diagnostics.map((each) => {
    const [command] = evidence.matchPhrase('unknownCommand', each.message) ?? [];
    return { ...withSchemeReason(each, evidence), hint: command ? advise(command, each) : hintFor(each, evidence) };
  });
}

/** Drops the errors on the rest of an unknown command's line, and at each use of a variable whose definition failed. */
function withoutFollowUpErrors(messages: Diagnostic[], { matchPhrase }: Evidence): Diagnostic[] {
  const unknown = messages.filter(({ message }) => matchPhrase('unknownCommand', message));
  const isFollowUp = (each: Diagnostic): boolean =>
    isError(each) &&
    !unknown.includes(each) &&
    unknown.some((cause) => isSameLine(cause, each) && (each.column ?? 0) >= (cause.column ?? 0));
  const usesFailedDefinition = ({ message }: Diagnostic, index: number): boolean => {
    const name = UNBOUND_VARIABLE.exec(message)?.[1];
    return name !== undefined && messages.slice(0, index).some((earlier) => nameDefinedAt(earlier) === name);
  };
  return messages.filter((each, index) => !isFollowUp(each) && !usesFailedDefinition(each, index));
}

/** LilyPond quotes an error's line in two halves. This is a second half such as `(define folder`, capturing the name. */
const STARTS_DEFINITION = /^.*\n\s*\(define(?:-public)?\s+([^\s()]+)/;

const nameDefinedAt = (diagnostic: Diagnostic): string | undefined =>
  isError(diagnostic) ? STARTS_DEFINITION.exec(diagnostic.detail ?? '')?.[1] : undefined;

/** The hint to show below one of LilyPond's messages, if there is one. */
function hintFor(diagnostic: Diagnostic, evidence: Evidence): string | undefined {
  const { message, file = evidence.input } = diagnostic;
  const { matchPhrase } = evidence;
  const [missing] = matchPhrase('noFile', message) ?? [];
  if (missing !== undefined) return missingFileHint(missing, file, evidence);
  const [font] = matchPhrase('noFont', message) ?? [];
  if (font !== undefined) return missingFontHint(font, evidence);
  if (matchPhrase('noGlyph', message))
    return withRestartAdvice('Install a font that has this character.', evidence.run);
  if (matchPhrase('noPaper', message)) return "Use one of LilyPond's paper sizes, such as a4, a3, letter or tabloid.";
  if (matchPhrase('unreadable', message)) return "Check the file's permissions.";
  return undefined;
}

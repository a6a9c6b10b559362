import { type Diagnostic, isAtLine, isError } from '../../system/diagnostics.js';
import type { Evidence } from './evidence.js';
import { badImage, missingFontHint } from './images-and-fonts.js';
import { missingFileHint } from './missing-include.js';
import { pastedCharacter } from './pasted-characters.js';
import { withRestartAdvice } from './restart-advice.js';
import { unclosedBracket, unclosedQuote } from './unclosed.js';
import { exitErrors, ghostscriptFailure, schemeHint, withSchemeReason } from './unexplained-failures.js';
import { unknownCommandHints } from './unknown-commands.js';
import { adviceToUpgrade } from './upgrade-advice.js';
import { tooNewSources, wrongEncodings } from './version-and-encoding.js';

/** LilyPond's messages with their hints. A hint may fold away the errors that follow from it, but never the first. */
export async function explain(evidence: Evidence): Promise<Diagnostic[]> {
  const messages = await messagesWithHints(evidence);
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

/** Whether a diagnostic has all the words of an error, and its place if it has one. */
function repeats(diagnostic: Diagnostic, error: Diagnostic): boolean {
  const isAtItsPlace = !error.file || (isSameLine(diagnostic, error) && diagnostic.column === error.column);
  return isError(diagnostic) && isAtItsPlace && diagnostic.message.includes(error.message);
}

/** What explains a flood of errors, and is shown in place of it. */
function rootCauses(evidence: Evidence, messages: Diagnostic[]): Diagnostic[] | undefined {
  const { matchPhrase } = evidence;
  const tooNew = tooNewSources(evidence);
  if (tooNew.length > 0) return tooNew;
  const fatal = messages.find(({ message }) => matchPhrase('noPaper', message) || matchPhrase('unreadable', message));
  if (fatal) return [{ ...fatal, severity: 'error', detail: undefined }];

  const errors = messages.filter(isError);
  const missing = errors.filter(({ message }) => matchPhrase('noFile', message));
  const typo =
    pastedCharacter(evidence) ??
    unclosedQuote(evidence) ??
    (missing.length === 0 ? unclosedBracket(evidence) : undefined);
  if (typo && (missing.length === 0 || missing.some((each) => isSameLine(each, typo)))) return [typo];
  if (missing[0] && missing.length < errors.length) {
    const earlier = errors.slice(0, errors.indexOf(missing[0]));
    return [...withoutFollowUpErrors(earlier, evidence), ...missing];
  }

  const image = badImage(evidence);
  if (image) return [image];
  const ghostscript = errors.some(isAtLine) ? undefined : ghostscriptFailure(evidence);
  return ghostscript && [ghostscript];
}

const isSameLine = (one: Diagnostic, other: Diagnostic): boolean => one.file === other.file && one.line === other.line;

async function messagesWithHints(evidence: Evidence): Promise<Diagnostic[]> {
  const advise = await unknownCommandHints(evidence);
  return evidence.diagnostics.map((each) => {
    const [command] = evidence.matchPhrase('unknownCommand', each.message) ?? [];
    return { ...withSchemeReason(each, evidence), hint: command ? advise(command, each) : hintFor(each, evidence) };
  });
}

/** The parser stumbles over an unknown command again at once. */
function withoutFollowUpErrors(messages: Diagnostic[], { matchPhrase }: Evidence): Diagnostic[] {
  const unknown = messages.filter(({ message }) => matchPhrase('unknownCommand', message));
  const isFollowUp = (each: Diagnostic): boolean =>
    isError(each) &&
    !unknown.includes(each) &&
    unknown.some((cause) => isSameLine(cause, each) && (each.column ?? 0) >= (cause.column ?? 0));
  return messages.filter((each) => !isFollowUp(each));
}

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

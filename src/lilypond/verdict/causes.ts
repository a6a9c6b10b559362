import type { Diagnostic } from '../../system/diagnostics.js';
import { isError } from '../../system/diagnostics.js';
import { isLilyPondsInit } from '../log/read-log.js';
import { causeOfDeath, ghostscriptFailure, withSchemeReason } from './breakdowns.js';
import type { Evidence } from './evidence.js';
import { badImage, whereFontIs } from './images-and-fonts.js';
import { howToFind } from './missing-include.js';
import { adviceToUpgrade, tooNewSources, wrongEncodings } from './old-and-new.js';
import { withRestartAdvice } from './restart-advice.js';
import { pastedCharacter, unclosedBracket, unclosedQuote } from './typing-slips.js';
import { adviserFor } from './unknown-commands.js';

/** The diagnostics with their mends. Where one cause explains a flood of errors, it stands alone. */
export async function explain(evidence: Evidence): Promise<Diagnostic[]> {
  const misread = wrongEncodings(evidence);
  if (evidence.failed && misread.length > 0) return misread;
  const tooNew = tooNewSources(evidence);
  if (tooNew.length > 0) return tooNew;
  const causes = evidence.failed ? rootCauses(evidence) : undefined;
  const explained = [...misread, ...(causes ?? (await allWithMends(evidence)))];
  const first = explained.find(isError);
  if (first) first.mend = [first.mend, adviceToUpgrade(evidence)].filter(Boolean).join('\n') || undefined;
  return explained;
}

function rootCauses(evidence: Evidence): Diagnostic[] | undefined {
  const { diagnostics, matchPhrase } = evidence;
  const fatal = diagnostics.find(
    ({ message }) => matchPhrase('noPaper', message) || matchPhrase('unreadable', message),
  );
  if (fatal) return [{ ...fatal, severity: 'error', detail: undefined, mend: mendFor(fatal, evidence) }];

  const errors = diagnostics.filter(isError);
  const missing = errors.filter(({ message }) => matchPhrase('noFile', message));
  const slip =
    pastedCharacter(evidence) ??
    unclosedQuote(evidence) ??
    (missing.length === 0 ? unclosedBracket(evidence) : undefined);
  if (slip && (missing.length === 0 || missing.some((each) => isSameLine(each, slip)))) return [slip];
  if (missing.length > 0 && missing.length < errors.length) {
    return missing.map((each) => ({ ...each, mend: mendFor(each, evidence) }));
  }

  const image = badImage(evidence);
  if (image) return [image];
  const isInScore = errors.some(({ line, file }) => line && file && !isLilyPondsInit(file));
  const ghostscript = isInScore ? undefined : ghostscriptFailure(evidence);
  return ghostscript && [ghostscript];
}

const isSameLine = (one: Diagnostic, other: Diagnostic): boolean => one.file === other.file && one.line === other.line;

async function allWithMends(evidence: Evidence): Promise<Diagnostic[]> {
  const { failed, exit, diagnostics, matchPhrase } = evidence;
  // The parser stumbles over an unknown command again at once.
  const unknown = diagnostics.filter(({ message }) => matchPhrase('unknownCommand', message));
  const followsFromUnknown = (each: Diagnostic): boolean =>
    !unknown.includes(each) &&
    unknown.some((cause) => isSameLine(cause, each) && (each.column ?? 0) >= (cause.column ?? 0));
  const advise = await adviserFor(evidence);
  const mendOf = (each: Diagnostic): string | undefined => {
    const [command] = matchPhrase('unknownCommand', each.message) ?? [];
    return command ? advise(command, each) : mendFor(each, evidence);
  };
  const explained = diagnostics
    .filter((each) => !(isError(each) && followsFromUnknown(each)))
    .map((each) => ({ ...withSchemeReason(each, evidence), mend: mendOf(each) }));
  return failed && (exit.signal || !explained.some(isError)) ? [...explained, causeOfDeath(evidence)] : explained;
}

function mendFor(diagnostic: Diagnostic, evidence: Evidence): string | undefined {
  const { message, file = evidence.input } = diagnostic;
  const { matchPhrase } = evidence;
  const [missing] = matchPhrase('noFile', message) ?? [];
  if (missing !== undefined) return howToFind(missing, file, evidence.score);
  const [font] = matchPhrase('noFont', message) ?? [];
  if (font !== undefined) return whereFontIs(font, evidence);
  if (matchPhrase('noGlyph', message))
    return withRestartAdvice('Install a font that has this character.', evidence.run);
  if (matchPhrase('noPaper', message)) return "Use one of LilyPond's paper sizes, such as a4, a3, letter or tabloid.";
  if (matchPhrase('unreadable', message)) return "Check the file's permissions.";
  return undefined;
}

// Failures for which LilyPond gives no place or no reason: Scheme errors, Ghostscript errors and crashes.

import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { bytesOf, real, shown } from '../../system/disk/paths.js';
import { some } from '../../system/wording/errors.js';
import { howToEndQuarantine, mayBeQuarantined } from '../installations/quarantine.js';
import { isGuilesReport, isLilyPondsInit } from '../log/read-log.js';
import type { Evidence } from './evidence.js';

/** Guile's message `Unbound variable: foo`, capturing the name */
export const UNBOUND_VARIABLE = /Unbound variable: (\S+)/;
const SCHEME_STRING_OR_COMMENT = /"[^"]*"|;.*/g;
const BETWEEN_SCHEME_NAMES = /[\s(){}#$,@`]+/;
/** The place that starts a line of Guile's: `<unnamed port>: ` or `song.ly:3:14: ` */
const GUILE_LOCATION = /^(<unnamed port>|.*:\d+:\d+): /;
/** `Error: /undefined in foo` or `**** Unable to open the initial device`, capturing what follows the prefix */
const GHOSTSCRIPT_REASON = /^(?:Error: |\*+ ?)(.*\S)/m;
const CRASH_SIGNAL = /^SIG(SEGV|ABRT|BUS|FPE|ILL)/;

/** Moves Guile's reason into the message. LilyPond prints it below the quoted source, where it is easily missed. */
export function withSchemeReason(diagnostic: Diagnostic, { matchPhrase }: Evidence): Diagnostic {
  const { severity, message, file } = diagnostic;
  if (!matchPhrase('scheme', message)) return diagnostic;
  const { reason, detail } = splitDetail(diagnostic);
  const stated = `${message}: ${reason}`;
  return file && isLilyPondsInit(file) ? { severity, message: stated } : { ...diagnostic, message: stated, detail };
}

/** The detail of a Scheme error is two lines of quoted source, and then Guile's reason. */
function splitDetail({ detail = '' }: Diagnostic): { reason: string; detail: string } {
  const [before, after, ...below] = detail.split('\n');
  // A line such as "Syntax error:" only announces the reason.
  const reasonLines = below[0]?.endsWith(':') ? 2 : 1;
  return {
    reason: below.slice(0, reasonLines).join(' ').trim(),
    detail: [before, after, ...below.slice(reasonLines)].join('\n'),
  };
}

/**
 * A better location for a first error in Scheme. LilyPond gives only the start of the expression, a call, or init.ly.
 */
export function schemeHint(evidence: Evidence): Diagnostic[] {
  const error = evidence.diagnostics.find(isError);
  if (!error || !evidence.matchPhrase('scheme', error.message)) return [];
  const { reason } = splitDetail(error);
  if (error.file && isLilyPondsInit(error.file)) return [schemeFailure(reason, evidence)];
  const use = useOfUnbound(reason, evidence, error);
  const isElsewhere = use && (use.file !== real(error.file ?? '') || use.line !== error.line);
  return isElsewhere ? [{ severity: 'error', ...use, message: `Scheme code failed here: ${reason}` }] : [];
}

function schemeFailure(reason: string, evidence: Evidence): Diagnostic {
  const place = useOfUnbound(reason, evidence) ?? { file: evidence.input };
  const stage = evidence.events.has('book') ? 'engraving' : 'reading';
  return { severity: 'error', ...place, message: `Scheme code failed while ${stage}: ${reason}` };
}

/** The first use of an unbound variable at or after the error `from`, or else its first use anywhere. */
function useOfUnbound(
  reason: string,
  { sources }: Evidence,
  from?: Diagnostic,
): { file: string; line: number } | undefined {
  const name = UNBOUND_VARIABLE.exec(reason)?.[1];
  if (!name) return undefined;
  const uses = sources().flatMap(({ file, text }) =>
    text.split('\n').flatMap((line, index) => {
      const words = line.replace(SCHEME_STRING_OR_COMMENT, ' ').split(BETWEEN_SCHEME_NAMES);
      return words.includes(name) ? [{ file, line: index + 1 }] : [];
    }),
  );
  return uses.find(({ file, line }) => file === real(from?.file ?? '') && line >= (from?.line ?? 0)) ?? uses[0];
}

export function ghostscriptFailure({ events, input, score }: Evidence): Diagnostic | undefined {
  const [log] = events.last('ghostscript') ?? [];
  if (!log) return undefined;
  const printed = String(bytesOf(log));
  const [, reason = 'it gave no reason'] = GHOSTSCRIPT_REASON.exec(printed) ?? [];
  const message = `Ghostscript could not convert the pages: ${reason}`;
  // Allowing LilyPond in System Settings does not allow the Ghostscript that came with it.
  if (printed.trim() === '' && mayBeQuarantined(score.lilypond.program)) {
    const hint = `macOS may keep it in quarantine. ${howToEndQuarantine(score.lilypond.program)}`;
    return { severity: 'error', file: input, message, hint };
  }
  const images = events.all('read').flatMap(([file]) => (/\.e?ps$/i.test(file) ? shown(file) : []));
  const hint =
    images.length > 0
      ? `An image may be damaged: export ${some(images)} again.`
      : "Check the score's \\postscript code and its fonts.";
  return { severity: 'error', file: input, message, hint };
}

/**
 * Why LilyPond ended, where its own errors do not say. The exit status is reported only if nothing else explains the
 * failure.
 */
export function exitErrors(evidence: Evidence, { isExplained }: { isExplained: boolean }): Diagnostic[] {
  const { code, signal, error } = evidence.exit;
  if (error) return [{ severity: 'error', message: `LilyPond could not be started (${error})`, hint: 'Reinstall it.' }];
  if (signal) {
    const hint = CRASH_SIGNAL.test(signal)
      ? 'It crashed. Comment out music until it builds, to find the passage that it cannot take.'
      : 'If nobody stopped it, the machine may have run out of memory: try again with "-j 1".';
    return [{ severity: 'error', message: `LilyPond was killed by ${signal}`, hint }];
  }
  if (evidence.diagnostics.some(isError)) return [];
  const reason = evidence.rest.split('\n').at(-1) ?? '';
  // Some Scheme errors are reported only by Guile, with no message from LilyPond.
  if (evidence.rest.split('\n').some(isGuilesReport)) {
    return [schemeFailure(reason.replace(GUILE_LOCATION, ''), evidence)];
  }
  if (isExplained) return [];
  const message = `LilyPond failed with exit status ${code}${reason ? `: ${reason}` : ''}`;
  return [{ severity: 'error', message, hint: 'Run again with --debug to see its full log.' }];
}

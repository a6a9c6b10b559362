// Failures for which LilyPond gives no place or no reason: in Scheme, in Ghostscript, and its own death.

import type { Diagnostic } from '../../system/diagnostics.js';
import { bytesOf, shown } from '../../system/disk/paths.js';
import { some } from '../../system/wording/errors.js';
import { isLilyPondsInit } from '../log/read-log.js';
import type { Evidence } from './evidence.js';

/** Guile's reason stands below LilyPond's message and the source, where nobody looks. */
export function withSchemeReason(diagnostic: Diagnostic, evidence: Evidence): Diagnostic {
  const { message, file, detail = '' } = diagnostic;
  if (!evidence.matchPhrase('scheme', message)) return diagnostic;
  const [before, after, reason = '', ...more] = detail.split('\n');
  if (file && isLilyPondsInit(file)) return whileEngraving(reason, evidence);
  const stated = { ...diagnostic, message: `${message}: ${reason}`, detail: [before, after, ...more].join('\n') };
  // LilyPond names the start of the expression, or the call of a function that is defined elsewhere.
  const use = useOfUnbound(reason, evidence, diagnostic);
  const isThere = !use || (use.file === file && use.line === diagnostic.line);
  return isThere ? stated : { ...stated, ...use, column: undefined, detail: undefined };
}

function whileEngraving(reason: string, evidence: Evidence): Diagnostic {
  const place = useOfUnbound(reason, evidence) ?? { file: evidence.input };
  return { severity: 'error', ...place, message: `Scheme code failed while engraving: ${reason}` };
}

/** Where an unbound variable is used: from the place of the error on, or else anywhere. */
function useOfUnbound(
  reason: string,
  { sources }: Evidence,
  from?: Diagnostic,
): { file: string; line: number } | undefined {
  const name = /Unbound variable: (\S+)/.exec(reason)?.[1];
  if (!name) return undefined;
  const uses = sources().flatMap(({ file, text }) =>
    text.split('\n').flatMap((line, index) => {
      const words = line.replace(/"[^"]*"|;.*/g, ' ').split(/[\s(){}#$,@`]+/);
      return words.includes(name) ? [{ file, line: index + 1 }] : [];
    }),
  );
  return uses.find(({ file, line }) => file === from?.file && line >= (from.line ?? 0)) ?? uses[0];
}

export function ghostscriptFailure({ notes, input }: Evidence): Diagnostic | undefined {
  const [log] = notes.last('ghostscript') ?? [];
  if (!log) return undefined;
  const [, reason = 'it gave no reason'] = /^(?:Error: |\*+ ?)(.*\S)/m.exec(String(bytesOf(log))) ?? [];
  const images = notes.all('read').flatMap(([file]) => (/\.e?ps$/i.test(file) ? shown(file) : []));
  const mend =
    images.length > 0
      ? `An image may be damaged: export ${some(images)} again.`
      : "Check the score's \\postscript code and its fonts.";
  return { severity: 'error', file: input, message: `Ghostscript could not convert the pages: ${reason}`, mend };
}

export function causeOfDeath(evidence: Evidence): Diagnostic {
  const { code, signal, error } = evidence.exit;
  if (error) return { severity: 'error', message: `LilyPond could not be started (${error})`, mend: 'Reinstall it.' };
  if (signal) {
    const mend = /^SIG(SEGV|ABRT|BUS|FPE|ILL)/.test(signal)
      ? 'It crashed. Comment out music until it builds, to find the passage that it cannot take.'
      : 'If nobody stopped it, the machine may have run out of memory: try again with "-j 1".';
    return { severity: 'error', message: `LilyPond was killed by ${signal}`, mend };
  }
  const reason = evidence.rest.split('\n').at(-1) ?? '';
  // Of some errors Guile tells, and LilyPond says nothing.
  if (/: In (procedure|expression) /.test(evidence.rest))
    return whileEngraving(reason.replace(/^(<unnamed port>|.*:\d+:\d+): /, ''), evidence);
  const message = `LilyPond failed with exit status ${code}${reason ? `: ${reason}` : ''}`;
  return { severity: 'error', message, mend: 'Run again with --debug to see its full log.' };
}

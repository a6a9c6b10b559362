import { dirname, resolve } from 'node:path';
import { compareVersions, isNewerPatch } from '../installations/versions.js';
import { decode, encodingOf, firstBadLine, howToConvert } from '../system/encoding.js';
import { suggest } from '../system/errors.js';
import { entriesOf } from '../system/files.js';
import { bytesOf, shown } from '../system/paths.js';
import type { Exit } from '../system/process.js';
import { asFile, asTyped, commandLine } from '../system/shell.js';
import { type Diagnostic, isLilyPondsInit, type Recognise } from './log.js';
import { withoutComments } from './sources.js';

export interface Evidence {
  failed: boolean;
  exit: Exit;
  diagnostics: Diagnostic[];
  /** What LilyPond printed on standard error outside any diagnostic. */
  rest: string;
  is: Recognise;
  input: string;
  /** The files that the score reads, as far as anyone knows. */
  sources(): string[];
  /** The score's `\version`, if LilyPond thinks it outdated. */
  outdated?: string;
}

/** The diagnostics with their mends. Where one cause explains a flood of errors, it stands alone. */
export function explain(evidence: Evidence): Diagnostic[] {
  const { failed, exit, diagnostics, is } = evidence;
  const misread = wrongEncodings(evidence);
  if (failed && misread.length > 0) return misread;
  const tooNew = tooNewSources(evidence);
  if (tooNew.length > 0) return tooNew;
  const root = failed && diagnostics.find(({ message }) => is('noPaper', message) || is('unreadable', message));
  if (root) return [{ ...root, severity: 'error', detail: undefined, mend: mendFor(root, evidence) }];

  const explained = diagnostics.map((each) => ({ ...sharpen(each, evidence), mend: mendFor(each, evidence) }));
  const firstError = explained.find(({ severity }) => severity === 'error');
  if (firstError) firstError.mend ??= oldSyntax(firstError, evidence);
  const death = failed && (exit.signal || !firstError) ? [causeOfDeath(evidence)] : [];
  return [...misread, ...explained, ...death];
}

function wrongEncodings({ failed, diagnostics, rest, is, sources }: Evidence): Diagnostic[] {
  // Latin-1 in a comment does no harm, so an 8-bit file is blamed only if LilyPond complained of an encoding.
  const complained =
    rest.includes('decoding-error') ||
    diagnostics.some(({ message, detail }) => is('notUtf8', message) || /decod(e|ing)/.test(detail ?? ''));
  if (!failed && !complained) return [];
  return sources().flatMap((file): Diagnostic[] => {
    const bytes = bytesOf(file);
    const encoding = encodingOf(bytes);
    if (encoding === 'UTF-8' || (encoding === 'WINDOWS-1252' && !complained)) return [];
    const message = 'this file is not in UTF-8, the only encoding that LilyPond reads';
    const severity = failed ? 'error' : 'warning';
    return [{ severity, file, line: firstBadLine(bytes), message, mend: howToConvert(file, encoding) }];
  });
}

/** LilyPond names no file for this, and may give up before it has read them all. */
function tooNewSources(evidence: Evidence): Diagnostic[] {
  const { diagnostics, is, sources } = evidence;
  const first = diagnostics.find(({ message }) => is('tooOld', message));
  const [installed = '', wanted = ''] = (first && is('tooOld', first.message)) || [];
  if (!first) return [];
  return sources().flatMap((file) => {
    const text = withoutComments(decode(bytesOf(file)));
    const match = /\\version\s*"([\d.]+)"/.exec(text);
    const version = match?.[1] ?? '0';
    if (compareVersions(version, installed) <= 0 || isNewerPatch(version, installed)) return [];
    const line = text.slice(0, match?.index).split('\n').length;
    return [{ ...first, file, line, message: first.message.replace(wanted, version), mend: mendFor(first, evidence) }];
  });
}

/** Supplies the place or the reason where LilyPond's first line lacks it. */
function sharpen(diagnostic: Diagnostic, { is, input }: Evidence): Diagnostic {
  const { severity, message, file, detail = '' } = diagnostic;
  if (!is('scheme', message)) return diagnostic;
  const [before, after, reason = '', ...more] = detail.split('\n');
  if (file && isLilyPondsInit(file))
    return { severity, file: input, message: `Scheme code failed while engraving: ${reason}` };
  return { ...diagnostic, message: `${message}: ${reason}`, detail: [before, after, ...more].join('\n') };
}

function mendFor({ message, file }: Diagnostic, { is, input }: Evidence): string | undefined {
  const [missing] = is('noFile', message) ?? [];
  if (missing !== undefined) {
    const folder = dirname(resolve(dirname(file ?? input), missing));
    const near = entriesOf(folder).map(({ name }) => missing.replace(/[^/]*$/, () => name));
    return `${suggest(missing, near)}Correct the name, or name its folder in the includePaths setting or with: mkly ${asTyped('--')} -I <folder>`;
  }
  const [installed] = is('tooOld', message) ?? [];
  if (installed) return `Install a newer LilyPond or, if the file needs nothing new, write \\version "${installed}".`;
  if (is('noFont', message)) return "Correct the font's name, or install it in LilyPond's fonts/otf folder.";
  if (is('noGlyph', message)) return 'Install a font that has this character.';
  if (is('noPaper', message)) return "Use one of LilyPond's paper sizes, such as a4, a3, letter or tabloid.";
  if (is('unreadable', message)) return "Check the file's permissions.";
  return undefined;
}

function oldSyntax(error: Diagnostic, { is, input, outdated, diagnostics }: Evidence): string | undefined {
  if (!error.line || !(outdated || is('unknownCommand', error.message))) return undefined;
  const files = diagnostics.flatMap(({ severity, file }) => (severity === 'error' && file ? [file] : []));
  const names = [...new Set([input, ...files])].map((file) => asFile(shown(file)));
  // An include often has no \version of its own, and a wrong one may be the cause.
  const command = commandLine(['convert-ly', '-e', `--from=${outdated ?? '2.18.2'}`, ...names]);
  return `If this is no slip but the syntax of an older LilyPond, update it with: ${command}`;
}

function causeOfDeath({ exit: { code, signal, error }, rest, input }: Evidence): Diagnostic {
  if (error) return { severity: 'error', message: `LilyPond could not be started (${error})`, mend: 'Reinstall it.' };
  if (!signal) {
    const reason = rest.split('\n').at(-1);
    // Guile 1.8 says so itself, and LilyPond says nothing.
    if (/: In (procedure|expression) /.test(rest)) {
      return {
        severity: 'error',
        file: input,
        message: `Scheme code failed while engraving: ${reason?.replace(/^.*?: /, '')}`,
      };
    }
    const message = `LilyPond failed with exit status ${code}${reason ? `: ${reason}` : ''}`;
    return { severity: 'error', message, mend: 'Run again with --debug to see its full log.' };
  }
  const mend = /^SIG(SEGV|ABRT|BUS|FPE|ILL)/.test(signal)
    ? 'It crashed. Comment out music until it builds, to find the passage that it cannot take.'
    : 'If nobody stopped it, the machine may have run out of memory: try again with "-j 1".';
  return { severity: 'error', message: `LilyPond was killed by ${signal}`, mend };
}

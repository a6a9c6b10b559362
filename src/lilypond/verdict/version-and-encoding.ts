// Sources that are too new for this LilyPond, or in an encoding that it does not read.

import type { Diagnostic } from '../../system/diagnostics.js';
import { encodingOf, firstBadLine } from '../../system/disk/encoding.js';
import { bytesOf } from '../../system/disk/paths.js';
import { asTyped } from '../../system/processes/quoting.js';
import { compareVersions, isNewerPatch } from '../installations/versions.js';
import type { Evidence } from './evidence.js';

export const upgradeCommand = ({ score }: Evidence, ...flags: string[]): string =>
  ['mkly', '--upgrade', ...flags, ...score.words.map(asTyped)].join(' ');

export function wrongEncodings(evidence: Evidence): Diagnostic[] {
  const { failed, diagnostics, rest, matchPhrase, sources } = evidence;
  // Latin-1 in a comment does no harm, so an 8-bit file is blamed only if LilyPond complained of an encoding.
  const complained =
    rest.includes('decoding-error') ||
    diagnostics.some(({ message, detail }) => matchPhrase('notUtf8', message) || /decod(e|ing)/.test(detail ?? ''));
  if (!failed && !complained) return [];
  return sources().flatMap(({ file }): Diagnostic[] => {
    const bytes = bytesOf(file);
    const encoding = encodingOf(bytes);
    if (encoding === 'UTF-8' || (encoding === 'unknown' && !complained)) return [];
    const message = 'this file is not in UTF-8, the only encoding that LilyPond reads';
    const hint =
      encoding === 'unknown'
        ? `Save it as UTF-8 or, if it is in a Western European encoding, run: ${upgradeCommand(evidence, '--encoding', 'windows-1252')}`
        : `Save it as UTF-8, or run: ${upgradeCommand(evidence)}`;
    return [{ severity: failed ? 'error' : 'warning', file, line: firstBadLine(bytes), message, hint }];
  });
}

/**
 * An error for each source whose `\version` is too new. LilyPond names no file, and may stop before it has read them
 * all.
 */
export function tooNewSources({ diagnostics, matchPhrase, sources }: Evidence): Diagnostic[] {
  const first = diagnostics.find(({ message }) => matchPhrase('tooOld', message));
  if (!first) return [];
  const [installed = '', wanted = ''] = matchPhrase('tooOld', first.message) ?? [];
  const hint = `Install a newer LilyPond or, if the file needs nothing new, write \\version "${installed}".`;
  const located = sources().flatMap((source) => {
    const { file, version = '0' } = source;
    if (compareVersions(version, installed) <= 0 || isNewerPatch(version, installed)) return [];
    return [
      { ...first, file, line: source.lineOf(/\\version/), message: first.message.replace(wanted, version), hint },
    ];
  });
  return located.length > 0 ? located : [{ ...first, hint }];
}

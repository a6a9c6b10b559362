// What has to change in one file: its syntax, its encoding, or both.
import {
  compareVersions,
  type Installation,
  isOutdated,
  isStable,
  seriesOf,
} from '../../lilypond/installations/index.js';
import { decodeAs, encodingOf } from '../../system/disk/encoding.js';
import { shown } from '../../system/disk/paths.js';
import { some, UserError } from '../../system/wording/errors.js';
import { NO_VERSION } from './versions-read.js';

/** One file that may have to change. */
export interface Upgrade extends SyntaxChange, Decoded {
  file: string;
  bytes: Buffer;
  lilypond: Installation;
}

interface SyntaxChange {
  /** The old versions that it may be written for, the oldest first. */
  from: string[];
  /** Whether a current score includes it too, so that it may need no change. */
  mayBeCurrent: boolean;
  to: string;
}

interface Decoded {
  text: string;
  /** The change of encoding, as it is reported. Absent for UTF-8. */
  encoding?: string;
}

/** `versions` are all those that a file may be written for. */
export function syntaxChange(versions: readonly string[], { version: installed, program }: Installation): SyntaxChange {
  if (!installed) throw new UserError(`${program} does not say which version it is.`, 'Name a real LilyPond.');
  const from = versions.filter((version) => version !== NO_VERSION && isOutdated(version, installed));
  return {
    from: from.sort(compareVersions),
    mayBeCurrent: from.length < versions.length,
    to: isStable(installed) ? `${seriesOf(installed)}.0` : installed,
  };
}

/** `fallback` is the encoding of a file whose bytes do not show one. */
export function decodeFile(file: string, bytes: Buffer, fallback?: string): Decoded {
  const found = encodingOf(bytes);
  const encoding = found === 'unknown' ? fallback : found;
  if (!encoding) {
    throw new UserError(
      `${shown(file)} is not in UTF-8, and does not say what it is in.`,
      'Name that, as with --encoding windows-1252 for Western Europe.',
    );
  }
  const { text, lines } = decodeAs(encoding, bytes, shown(file));
  if (found === 'UTF-8') return { text };
  const where = lines.length > 0 ? ` on line${lines.length > 1 ? 's' : ''} ${some(lines.map(String))}` : '';
  return { text, encoding: `from ${encoding} to UTF-8${where}` };
}

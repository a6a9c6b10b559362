import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { Diagnostic } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import { codeOf, problemOf } from '../../system/wording/errors.js';

const FULL = ['the disk is full', 'Free some space, and build again.'];
const FORBIDDEN = ['permission is denied', 'Make the folder writable, or choose another with -o.'];
const LOCKED = ['it is locked or protected', 'Close the program that has it open, and build again.'];
const BLOCKED = ['a file is where a folder should be', 'Move that file away, or choose another folder with -o.'];

const CAUSES: Record<string, string[]> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EACCES: FORBIDDEN,
  EROFS: ['the disk is read-only', 'Choose another folder with -o.'],
  EPERM: LOCKED,
  EBUSY: LOCKED,
  EEXIST: BLOCKED,
  ENOTDIR: BLOCKED,
  EISDIR: ['a folder has that name', 'Move that folder away.'],
  ENOENT: ['it leads nowhere', 'If it is a link, connect its disk or remove the link.'],
};

/** Turns an error of the file system into a message with a hint. */
export function diskProblem(error: unknown): Diagnostic {
  // A failed write has no path. Outputs are given theirs, so this one was to a temporary file.
  const { path = codeOf(error) === 'ENOSPC' ? tmpdir() : undefined, dest = path } = error as {
    path?: string;
    dest?: string;
  };
  const [cause, hint] = CAUSES[codeOf(error) ?? ''] ?? [];
  if (!cause || !dest) return { severity: 'error', ...problemOf(error) };
  const place = dest.replace(/[\\/]\.mkly-.*/s, '');
  return { severity: 'error', message: `cannot write ${shown(place)}: ${cause}`, hint };
}

/** On a full disk LilyPond and Ghostscript fail obscurely, or leave a file cut short. */
export function assertRoom(dir: string, bytes: number): void {
  const { blocks, bavail, bfree, bsize } = statfsSync(dir);
  const free = (process.getuid?.() === 0 ? bfree : bavail) * bsize;
  if (blocks > 0 && free < bytes) throw Object.assign(new Error('no room'), { code: 'ENOSPC', path: dir });
}

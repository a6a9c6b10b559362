// macOS marks what a browser downloads, and kills a marked program that is not signed. Upstream's LilyPond is not.
import { basename, join } from 'node:path';
import { isFile, real } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { quote } from '../../system/processes/quoting.js';
import { ask } from '../../system/processes/start.js';
import { UserError } from '../../system/wording/errors.js';
import { askVersion, prefixOf } from './program.js';

const MARK = 'com.apple.quarantine';
/** Homebrew and MacPorts mark nothing, so their users need not wait for a trial start. */
const OF_PACKAGE_MANAGER = /\/Cellar\/|^\/opt\/local\//;
/** What a wrapper script exits with when its program gets SIGKILL. */
const KILLED_STATUS = 137;

export const mayBeQuarantined = (program: string): boolean =>
  process.platform === 'darwin' && !OF_PACKAGE_MANAGER.test(real(program));

/** Only a start can tell, since a program that the user has allowed keeps its mark. Each start may open a dialog. */
export const isQuarantined = memoize(async (program) => {
  if (!mayBeQuarantined(program)) return false;
  const { failure } = await askVersion(program);
  const hasTimedOut = failure?.killed;
  // It may have been waiting for the dialog, or just slow.
  if (hasTimedOut) return !(await ask('xattr', ['-p', MARK, real(program)])).failure;
  return failure?.signal === 'SIGKILL' || failure?.code === KILLED_STATUS;
});

export async function refuseIfQuarantined(program: string): Promise<void> {
  if (!(await isQuarantined(program))) return;
  throw new UserError(
    `macOS did not let ${program} start. It keeps a downloaded LilyPond in quarantine.`,
    howToEndQuarantine(program),
  );
}

export function howToEndQuarantine(program: string): string {
  const folder = prefixOf(program);
  const command = `xattr -dr ${MARK}`;
  // Above a wrapper script may be the whole home folder, whose other downloads must keep their marks.
  const isOwnFolder = /^lilypond/i.test(basename(folder)) || isFile(join(folder, 'libexec/gs'));
  return isOwnFolder
    ? `If you trust the download, type: ${command} ${quote(folder)}`
    : `If you trust the download, type "${command}" and a space, drag LilyPond's folder into the window, and press Return.`;
}

import { isFolder, slashed } from '../../system/disk/paths.js';
import { messageOf, UserError } from '../../system/wording/errors.js';
import { folderIdOf } from './changes/file-state.js';

/**
 * A process stays in its folder even when that is moved or deleted. This enters the one that now has its path. If there
 * is none, nothing may be built: making the output folder would put a new folder in the way of the old one's return.
 */
export function returnToStartFolder(folder: string): void {
  if (!isFolder(folder)) {
    throw new UserError(
      `the folder ${slashed(folder)} is gone.`,
      'Put it back, and mkly goes on. If you renamed it, start mkly again there.',
    );
  }
  if (folderIdOf('.') === folderIdOf(folder)) return;
  try {
    process.chdir(folder);
    // Node remembers this answer, and so can give it even if the folder goes again.
    process.cwd();
  } catch (error) {
    throw new UserError(`mkly cannot enter ${slashed(folder)}: ${messageOf(error)}`, 'Check its permissions.');
  }
}

import { statOf } from '../../../system/disk/paths.js';

/** A string that changes whenever the file does. It is empty if there is no such file. */
export function stateOf(file: string): string {
  const stat = statOf(file);
  return stat?.isFile() ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : '';
}

/** A string that changes if another folder replaces this one, or its permissions change. */
export function folderIdOf(folder: string): string {
  const stat = statOf(folder);
  // Linux soon gives an inode to another folder. Windows does not, and there a creation time can be edited.
  const created = process.platform === 'win32' ? '' : stat?.birthtimeMs;
  return `${stat?.ino} ${created} ${stat?.mode}`;
}
